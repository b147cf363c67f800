import { expect, test } from "vitest";
import { randomPrices, select, TestDesk } from "../../support/desk.js";

const rows = randomPrices(["A", "B"], 300);
const portfolios = { book: { positions: { A: 100, B: -40 } } };
const model = (method, window) => ({ method, window, refitEvery: 1000 });
const models = { main: model("riskmetrics", 30), past: model("historical", 101) };

test("a restart on any bar changes no backtest, ranking or history", async () => {
  const config = { portfolios, models, confidence: [0.9, 0.95], horizons: [1, 3], backtest: { window: 50 } };
  const [steady, restarted] = [new TestDesk(config), new TestDesk(config)];
  await steady.bars(rows);
  for (const row of rows) {
    await restarted.bar(row);
    restarted.restart();
  }
  const viewOf = ({ engine }) => [
    engine.queries.backtests(),
    engine.queries.rankings(),
    engine.queries.history("book", {}),
  ];
  expect(viewOf(restarted)).toEqual(viewOf(steady));
  const outcomes = select(steady.events, { type: "outcome", model: "main", confidence: 0.9, horizon: "1" });
  expect(steady.queries.history("book", {}).outcomes).toMatchObject(
    outcomes
      .slice(-50)
      .map(({ time, pnl, var: valueAtRisk, es, violation }) => ({ time, pnl, var: valueAtRisk, es, violation })),
  );
  expect(steady.queries.backtests()[0].tests.pearson.degreesOfFreedom).toBe(2);
});

test.each(["riskmetrics", "historical", "spherical"])(
  "%s knows its short side, and its CDF if it has one",
  async (method) => {
    const books = { ...portfolios, reversed: { positions: { A: -100, B: 40 } } };
    const desk = new TestDesk({ portfolios: books, models: { main: model(method, 250) }, confidence: 0.9 });
    await desk.bars(rows);
    const [own, reversed] = desk.parts.allSeries.map(({ backtests }) => backtests[0].history.entries());
    expect(own).toHaveLength(49);
    for (const [t, entry] of own.entries()) {
      expect(entry.shortVar).toBeCloseTo(reversed[t].var, 9);
      expect(entry.shortEs).toBeCloseTo(reversed[t].es, 9);
      if (method === "spherical") expect(entry.pit).toBeUndefined();
      else if (Math.abs(entry.pit - 0.1) > 0.005) expect(entry.pit < 0.1).toBe(-entry.pnl > entry.var);
    }
  },
);

test("models that warm up out of step are ranked on the outcomes that they share", async () => {
  const desk = new TestDesk({ portfolios, models, confidence: 0.9, horizons: [3] });
  await desk.bars(rows);
  const [main, past] = ["main", "past"].map((name) => select(desk.events, { type: "outcome", model: name }));
  const shared = main.filter(({ forecastTime }) => past.some((other) => other.forecastTime === forecastTime));
  expect(shared).toHaveLength(past.length);
  const fz0 = (one) => (one.var + Math.max(-one.pnl - one.var, 0) / 0.1) / one.es + Math.log(one.es) - 1;
  const [ranking] = desk.queries.rankings();
  expect(ranking.observations).toBe(past.length);
  for (const [name, outcomes] of [
    ["main", shared],
    ["past", past],
  ]) {
    const mean = outcomes.reduce((sum, one) => sum + fz0(one), 0) / outcomes.length;
    expect(ranking.models.find((placing) => placing.model === name).fz0).toBeCloseTo(mean, 10);
  }
  expect(ranking.models[0].fz0).toBeLessThan(ranking.models[1].fz0);
});

test("a run of violations is one incident, which outlasts a restart and clears once the model has recovered", async () => {
  const config = {
    portfolios: { book: { positions: { A: 1 } } },
    models: { main: model("historical", 100) },
    confidence: 0.95,
    backtest: { threshold: 1000 },
  };
  const desk = new TestDesk(config);
  const alarms = () => select(desk.events, { type: "alert", kind: "model" });
  await desk.bars(rows.slice(0, 120));
  expect(alarms()).toEqual([]);
  let price = rows[119].A;
  for (let fall = 0.04; fall < 0.15; fall += 0.01) {
    price *= 1 - fall;
    await desk.bar({ A: price });
  }
  expect(alarms().length).toBeGreaterThan(1);
  desk.restart();
  await desk.bars(rows.slice(120, 200).map(({ A }) => ({ A: (A * price) / rows[119].A })));
  expect(
    alarms()
      .map(({ state }) => state)
      .join(),
  ).toMatch(/^(firing,)+resolved$/);
  expect(new Set(alarms().map(({ incident }) => incident)).size).toBe(1);
  expect(alarms()[0]).toMatchObject({ portfolio: "book", model: "main" });
});

test("the threshold follows from the bars in a year and the number of series", () => {
  const desk = new TestDesk({ bar: "5m", session: "XNYS", portfolios, models, horizons: [1, "close"] });
  const days = (365.25 * 5) / 7;
  const thresholds = desk.queries.backtests({ model: "main" }).map(({ sequential }) => sequential.threshold);
  expect(thresholds).toEqual([Math.ceil(8 * 78 * days), Math.ceil(8 * days)]);
  expect(() => new TestDesk({ portfolios, backtest: { threshold: 500, falseAlarmsPerYear: 1 } })).toThrow(
    "only one of",
  );
});

test("the opening bar and each half-hour of the session are counted apart", async () => {
  const desk = new TestDesk({ bar: "30m", session: "XNYS", portfolios, models: { main: models.main } });
  await desk.bars(rows.slice(0, 70));
  const { byTimeOfDay } = desk.queries.backtests()[0];
  expect(byTimeOfDay.map(({ slot }) => slot).join()).toMatch(/^opening bar,00:30,01:00,.*,06:00$/);
  expect(byTimeOfDay.map(({ observations }) => observations)).toEqual(Array(13).fill(3));
});

test("a forecast with a stand-in is scored, but has no CDF", async () => {
  const desk = new TestDesk({ portfolios, models: { main: models.main } });
  await desk.bars(rows.slice(0, 80).map(({ A }) => ({ A, B: 100 })));
  const [{ observations, tests, short }] = desk.queries.backtests();
  expect([observations, short.observations]).toEqual([49, 0]);
  expect(tests.berkowitz).toEqual({ result: "not testable", verdict: "Not testable: the forecasts have no CDF" });
});

test("a live request for too many windows leaves them out and says so", () => {
  const { engine } = new TestDesk({ portfolios, models, confidence: [0.9, 0.95, 0.99], backtest: { window: 10_000 } });
  const [all, some] = [{}, { model: "main" }].map((filter) => engine.queries.liveBacktests(filter, false));
  expect([all.backtests.length, all.backtests[0].rolling, all.note]).toEqual([
    6,
    undefined,
    expect.stringContaining("left out"),
  ]);
  expect([some.backtests[0].rolling.observations, some.note]).toEqual([0, undefined]);
});
