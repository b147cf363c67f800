import { expect, test } from "vitest";
import { Random } from "../../../src/math/sampling/random.js";
import { randomPrices, select, TestDesk } from "../../support/desk.js";

const cautionsOf = ({ events }) =>
  select(events, { type: "alert" }).filter(({ incident }) => /^caution/.test(incident));

test("fhs on a tight hedge raises one warning, which outlasts a restart and clears when the hedge is lifted", async () => {
  const random = new Random(3);
  const symbols = ["A", "B", "C", "D"];
  let index = 100;
  const rows = randomPrices(symbols, 560).map((row, t, all) => {
    const mean = symbols.reduce((sum, symbol) => sum + row[symbol] / (all[t - 1] ?? row)[symbol], 0) / symbols.length;
    index *= mean + 2e-5 * random.normal();
    return { ...row, INDEX: index };
  });
  const long = { A: 0.25, B: 0.25, C: 0.25, D: 0.25 };
  const configOf = (weights) => ({
    portfolios: { hedge: { capital: 1e6, weights }, long: { capital: 1e6, weights: long } },
    models: { main: { method: "fhs", window: 250, refitEvery: 1000 } },
  });
  const desk = new TestDesk(configOf({ ...long, INDEX: -1 }));
  await desk.bars(rows.slice(0, 400));
  desk.restart();
  await desk.bars(rows.slice(400, 480));
  expect(cautionsOf(desk)).toMatchObject([
    {
      kind: "model",
      severity: "warning",
      state: "firing",
      portfolio: "hedge",
      message: expect.stringContaining("too cautious"),
    },
  ]);
  expect(desk.queries.lights({}).lights).toMatchObject([{ firing: true, tooCautious: true }, { tooCautious: false }]);
  expect(desk.queries.backtestCounts()[0].cautionRatio).toBe(1);
  expect(desk.queries.backtests()[0].sequential.caution).toMatchObject({ alarms: 1, evidence: { result: "rejected" } });

  await desk.reconfigure(configOf({ ...long, INDEX: -0.01 }));
  await desk.bars(rows.slice(480));
  expect(cautionsOf(desk).map(({ state }) => state)).toEqual(["firing", "resolved"]);
});

test.each(["has no price", "repeats its price"])("a thin symbol that mostly %s sets nothing off", async (between) => {
  const random = new Random(4);
  let last = 100;
  const rows = randomPrices(["THIN", "LIQUID"], 3000).map(({ THIN, LIQUID }) => {
    const trades = random.uniform() < 0.05;
    if (trades) last = THIN;
    return { LIQUID, THIN: trades || between === "repeats its price" ? last : undefined };
  });
  const desk = new TestDesk({
    portfolios: { alone: { positions: { THIN: 1000 } }, mixed: { positions: { THIN: 1000, LIQUID: 1 } } },
    models: { main: { method: "historical", window: 500, refitEvery: 10_000 } },
    backtest: { threshold: 100 },
  });
  await desk.bars(rows);
  expect(desk.queries.backtests({ portfolio: "mixed" })[0].observations).toBeGreaterThan(2000);
  expect(cautionsOf(desk)).toEqual([]);
});
