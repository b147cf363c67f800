import { expect, test } from "vitest";
import { budgetReport } from "../../../src/engine/reports/budget.js";
import { limitReports } from "../../../src/engine/reports/limits.js";
import { select, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";
import { last, ready } from "./warm-desk.js";

test("a stand-in, which nothing hedges, does not change the other positions' best hedges", async () => {
  const desk = await ready({ portfolios: { book: { positions: { A: 100, B: 50 } } } });
  const hedges = () => budgetReport(desk.desk, "book").contributions.map(({ bestHedge }) => bestHedge.quantity);
  const before = hedges();
  await desk.trade({ portfolio: "book", symbol: "NEW", quantity: 500, price: 100 });
  for (const [i, expected] of [...before, -500].entries()) expectRelative(hedges()[i], expected, 1e-12);
});

test("a child whose market is shut adds no diversification to a parent that trades through the night", async () => {
  const desk = new TestDesk({
    bar: "1h",
    session: { timezone: "UTC", hours: "00:00-04:00" },
    models: { main: { method: "historical", window: 20 } },
    instruments: { A: { session: "24/7" } },
    portfolios: {
      day: { parent: "firm", positions: { B: 1000 } },
      night: { parent: "firm", positions: { A: 1 } },
      firm: {},
    },
  });
  for (let hour = 0; hour < 80; hour++)
    await desk.bar({ A: 100 + (hour % 3), B: hour % 24 < 4 ? 100 + (hour % 5) : undefined });
  const firm = desk.risk({ portfolio: "firm" });
  expectRelative(firm.var, desk.risk({ portfolio: "night" }).var, 1e-12);
  expect(firm.diversification).toBeCloseTo(0, 9);
});

test("a fill's breach is not withdrawn by a bar whose figure is unknown", async () => {
  const desk = await ready({
    portfolios: { book: { positions: { A: 1 } } },
    limits: [{ portfolio: "book", measure: "gross", max: 5000 }],
  });
  const states = () => select(desk.events, { kind: "limit" }).map(({ state, provisional }) => [state, provisional]);
  await desk.trade({ portfolio: "book", symbol: "A", quantity: 1000 });
  await desk.trade({ portfolio: "book", symbol: "NEW", quantity: 1 });
  await desk.bar(last);
  await desk.bar(last);
  expect(states()).toEqual([["firing", true]]);
  expect(limitReports(desk.engine)).toMatchObject([{ level: "critical", status: "incomplete" }]);
  await desk.trade({ portfolio: "book", symbol: "A", quantity: -1000 });
  await desk.bar({ ...last, NEW: 1 });
  expect(limitReports(desk.engine)).toMatchObject([{ level: "ok", incident: undefined }]);
});
