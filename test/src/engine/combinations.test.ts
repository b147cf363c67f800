import { expect, test } from "vitest";
import { select, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";
import { last, ready } from "./warm-desk.js";

test("a stand-in, which nothing hedges, does not change the other positions' best hedges", async () => {
  const desk = await ready({ portfolios: { book: { positions: { A: 100, B: 50 } } } });
  const hedges = () => desk.queries.budget("book").contributions.map(({ bestHedge }) => bestHedge.quantity);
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
  for (let hour = 0; hour < 152; hour++)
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
  expect(desk.queries.limits()).toMatchObject([{ level: "critical", status: "incomplete" }]);
  await desk.trade({ portfolio: "book", symbol: "A", quantity: -1000 });
  await desk.bar({ ...last, NEW: 1 });
  expect(desk.queries.limits()).toMatchObject([{ level: "ok", incident: undefined }]);
});

test("a symbol that was not followed is no fresher than its last price", async () => {
  const desk = new TestDesk({
    bar: "1h",
    portfolios: { book: { positions: { A: 1 } } },
    limits: [{ portfolio: "book", measure: "gross", max: 5000 }],
  });
  const fits = (symbol) => desk.queries.whatIf([{ portfolio: "book", symbol, quantity: 1 }]).fits;
  await desk.bars([{ A: 100, OLD: 100 }, { A: 100, RECENT: 100 }, { A: 100 }]);
  desk.restart();
  expect([fits("OLD"), fits("RECENT")]).toEqual([false, true]);
  await desk.trade({ portfolio: "book", symbol: "RECENT", quantity: 1 });
  await desk.bar({ A: 100 });
  expect(desk.queries.limits()).toMatchObject([{ status: "stale", level: "unknown" }]);
});

test("a limit that is raised during an outage resolves its breach only on the next bar", async () => {
  const config = (max) => ({
    portfolios: { book: { positions: { A: 1 } } },
    limits: [{ portfolio: "book", measure: "gross", max }],
  });
  const desk = new TestDesk(config(50));
  await desk.bar({ A: 100 });
  await desk.give({ kind: "feed", notices: [], outage: "the feed is down" });
  expect(select(await desk.reconfigure(config(200)), { kind: "limit" })).toEqual([]);
  expect(select(await desk.bar({ A: 100 }), { kind: "limit" })).toMatchObject([{ state: "resolved" }]);
});

test("naive is never ok for a price in differences, whose gross exposure can pass through zero", async () => {
  const desk = await ready({
    models: { main: { method: "naive", window: 200 } },
    instruments: { A: { differences: true } },
    portfolios: { spread: { positions: { A: 1 } }, share: { positions: { B: 1 } } },
  });
  expect(["spread", "share"].map((portfolio) => desk.risk({ portfolio }).status)).toEqual(["incomplete", "ok"]);
});

test("a price in differences cannot split, as its past moves would keep their old size", () => {
  const instruments = { A: { differences: true, splits: { "2024-01-03": 0.1 } } };
  expect(() => new TestDesk({ instruments, portfolios: { book: {} } })).toThrow(/cannot split/);
});
