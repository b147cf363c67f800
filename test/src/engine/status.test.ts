import { describe, expect, test } from "vitest";
import { served } from "../../connectors/http/served.js";
import { replay, tailwatchJson } from "../../support/cli.js";
import { randomPrices, START_MS, select, TestDesk } from "../../support/desk.js";
import { asCsv, ticksOf } from "../../support/feed.js";
import { scratchFolder } from "../../support/scratch.js";

const DAY_MS = 86_400_000;
const rows = randomPrices(["A", "B"], 260);
const TOO_FEW = { status: "incomplete", reason: "99.9% needs 1000 scenarios and has 250, so the worst stands in" };
const config = {
  confidence: [0.99, 0.999],
  models: { main: { method: "historical", window: 250 } },
  portfolios: { book: { positions: { A: 10 } }, flat: {} },
  limits: [0.99, 0.999].map((confidence) => ({ portfolio: "book", measure: "var", confidence, max: 1e9 })),
};

describe("a confidence beyond the model's scenarios", () => {
  test("makes its own figures, outcomes, limits and what-ifs incomplete, and no others", async () => {
    const desk = new TestDesk(config);
    await desk.bars(rows.slice(0, -1));
    desk.restart();
    const last = await desk.bar(rows.at(-1));
    const { queries } = desk;
    expect(select(last, { type: "risk", portfolio: "book" })).toMatchObject([{ status: "ok" }, TOO_FEW]);
    expect(select(last, { type: "outcome" })).toMatchObject([{ status: "ok" }, { status: "incomplete" }]);
    expect(queries.limits()).toMatchObject([{ level: "ok" }, { ...TOO_FEW, level: "unknown" }]);
    expect([0.99, 0.999].map((confidence) => queries.budget("book", { confidence }))).toMatchObject([
      { status: "ok" },
      TOO_FEW,
    ]);
    expect(queries.whatIf([{ portfolio: "book", symbol: "A", quantity: 1 }])).toMatchObject({ fits: false });
    expect(queries.statuses()).toMatchObject([
      { portfolio: "book", status: "incomplete" },
      { portfolio: "flat", status: "ok" },
    ]);
  });

  test("hides no stale price, from the status or from the alerts", async () => {
    const desk = new TestDesk({ ...config, confidence: [0.999, 0.99], instruments: { B: {} } });
    await desk.bars(rows);
    expect(select(desk.events, { type: "alert", kind: "data" })).toEqual([]);
    await desk.bars(Array.from({ length: 5 }, () => ({ B: 100 })));
    expect(desk.risk({ portfolio: "book", confidence: 0.999 }).status).toBe("stale");
    expect(select(desk.events, { type: "alert", kind: "data", portfolio: "book" })).toMatchObject([
      { message: "book is stale: no recent price for A" },
    ]);
  });

  test("is told alike by risk and by replay", async () => {
    const folder = scratchFolder();
    const prices = folder.write("prices.csv", asCsv(ticksOf(rows, START_MS + 500, DAY_MS)));
    const flags = "--positions A=10 --method historical --window 250 --confidence 0.999 --bar 1d".split(" ");
    const once = await tailwatchJson(["risk", prices, ...flags]);
    const { summary } = await replay(folder, { ...config, bar: "1d" }, [prices]);
    expect(once).toMatchObject(TOO_FEW);
    expect(select(summary.risk, { portfolio: "book", confidence: 0.999 })).toMatchObject([
      { ...TOO_FEW, var: once.var },
    ]);
  });

  test("shows in the metric of a book whose first figure is ok", async () => {
    const api = await served({ confidence: [0.9, 0.999], models: { main: { method: "historical", window: 20 } } });
    for (let bar = 0; bar < 25; bar++) await api.tick(100 + (bar % 2) / 10, 50 + (bar % 3) / 10);
    const { figures } = (await api.get("risk")).body;
    const { portfolio } = figures.find(({ status }) => status === "incomplete");
    expect(select(figures, { portfolio, confidence: 0.9 })).toMatchObject([{ status: "ok" }]);
    expect(await api.metrics.render()).toContain(
      `risk_status{portfolio="${portfolio}",model="main",status="incomplete"} 1`,
    );
  });
});

test("files that go on after the held symbols have stopped make the last figures stale, in risk and in replay", async () => {
  const folder = scratchFolder();
  const ticks = ticksOf(rows, START_MS + 500, DAY_MS).filter(({ symbol }, i) => symbol === "B" || i < 2 * 252);
  const prices = folder.write("prices.csv", asCsv(ticks));
  const once = await tailwatchJson([
    "risk",
    prices,
    ..."--positions A=10 --method historical --window 250 --bar 1d".split(" "),
  ]);
  const { summary } = await replay(folder, { ...config, bar: "1d" }, [prices]);
  expect(once).toMatchObject({ status: "stale", reason: expect.stringContaining("while B goes on to") });
  expect(summary.risk[0]).toMatchObject({ status: "stale", reason: once.reason });
});
