import { from, lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { Follower } from "../../../src/cluster/follower.js";
import { settingsOf } from "../../../src/config/load.js";
import { setUpMarket } from "../../../src/definition/market-setup.js";
import { runFit } from "../../../src/figures/refit.js";
import { toEvents } from "../../../src/library/operators.js";
import { pulled } from "../../../src/pipeline/acknowledged.js";
import { historyInputs } from "../../../src/pipeline/recovery/history-tail.js";
import { warmUp } from "../../../src/pipeline/recovery/warm-up.js";
import { JOURNAL_RECORD } from "../../../src/storage/cluster.js";
import { randomPrices, START_MS, select, TestDesk } from "../../support/desk.js";

const WINDOW = 50;
const model = (method) => ({ method, window: 100, refitEvery: 40 });
const config = {
  version: 2,
  bar: "1d",
  confidence: 0.95,
  backtest: { window: WINDOW },
  models: { main: model("riskmetrics"), past: model("historical") },
  portfolios: {
    firm: {},
    units: { parent: "firm", positions: { A: 100, B: -40 } },
    weights: { parent: "firm", capital: 1e6, weights: { A: 0.7, C: 0.3 } },
    optimised: { capital: 1e6, optimise: "min-variance", symbols: ["A", "B", "C"] },
  },
};
const rows = randomPrices(["A", "B", "C"], 260);

/** A symbol has no price while its market is shut. */
function barsOf(settings, prices) {
  const { grid, quotings } = setUpMarket(settingsOf(settings).definition);
  let timeMs = START_MS;
  return prices.map((row) => {
    const span = grid.spanFrom(timeMs);
    timeMs = span.endMs;
    const symbols = Object.keys(row).filter(
      (symbol) => row[symbol] && quotings.get(symbol)?.calendar.isOpenDuring(span.startMs, span.endMs),
    );
    return { ...span, symbols, prices: symbols.map((symbol) => row[symbol]) };
  });
}

/** The first `count` rows are history, and the rest are live. */
async function deskAfter(settings, prices, count = prices.length, onInput = () => undefined) {
  const desk = new TestDesk(settings);
  const bars = barsOf(settings, prices);
  const past = count > 0 ? [...historyInputs(desk.queries.definition, bars.slice(0, count)), { kind: "start" }] : [];
  for (const input of [...past, ...bars.slice(count).map((bar) => ({ kind: "bar", bar, isHistory: false }))]) {
    onInput(desk, input);
    await desk.give(input);
  }
  return desk;
}

const outcomesOf = ({ queries }, book, choice = {}) =>
  queries.history(book, choice).outcomes.map(({ logWealth, esLogWealth, varLow, varHigh, ...outcome }) => outcome);

test("the history leaves the window that a live run of the same bars would, for every kind of book", async () => {
  const [warmed, live] = [await deskAfter(config, rows), await deskAfter(config, rows, 0)];
  for (const book of Object.keys(config.portfolios))
    for (const name of ["main", "past"])
      expect(outcomesOf(warmed, book, { model: name })).toEqual(outcomesOf(live, book, { model: name }));
  for (const [i, report] of warmed.queries.backtests().entries()) {
    const { rolling } = live.queries.backtests()[i];
    expect(report).toMatchObject({ observations: WINDOW, fromHistory: WINDOW, rolling, scores: rolling.scores });
    expect(report.tests.independence).toEqual(rolling.tests.independence);
    expect(report.rolling.trafficLight.zone).toBeDefined();
  }
  const move = (symbol) => rows[259][symbol] / rows[258][symbol] - 1;
  expect(outcomesOf(warmed, "weights").at(-1).pnl).toBeCloseTo(1e6 * (0.7 * move("A") + 0.3 * move("C")), 6);
  const [{ observations, models }] = warmed.queries.rankings({ portfolio: "units" });
  const [{ scores }] = warmed.queries.backtests({ portfolio: "units", model: models[0].model });
  expect([observations, models[0].fz0]).toEqual([WINDOW, expect.closeTo(scores.fz0, 10)]);
});

test("the events are those of version 1, whose history is not backtested", async () => {
  const intraday = { ...config, bar: "1h", horizons: [1, 7], backtest: { window: WINDOW, threshold: 100 } };
  // A history that ends in a run of violations, and goes on with one more.
  const falling = rows.map((row, t) => ({ ...row, A: row.A * 0.9 ** Math.max(0, Math.min(t, 230) - 222) }));
  const [before, after] = [
    await deskAfter({ ...intraday, version: 1 }, falling, 230),
    await deskAfter(intraday, falling, 230),
  ];
  expect(after.events).toEqual(before.events.map((event) => closeTo(event)));
  expect(after.risk({ portfolio: "weights", time: after.events[0].time }).dayPnl).toBe(0);
  expect(before.queries.backtests()[0]).toMatchObject({ observations: 30, fromHistory: 0 });
  expect(after.queries.backtests()[0].sequential).toEqual(before.queries.backtests()[0].sequential);
});

function closeTo(event) {
  const near = (value) => (typeof value === "number" ? expect.closeTo(value, 8) : value);
  return Object.fromEntries(Object.entries(event).map(([key, value]) => [key, near(value)]));
}

test("only the last bars are evaluated, and each horizon and market counts its own", async () => {
  const settings = {
    ...config,
    bar: "1h",
    horizons: [1, 2],
    backtest: { window: 20 },
    models: { main: model("riskmetrics") },
    instruments: { A: { session: "XNYS" } },
    portfolios: { stock: { positions: { A: 1 } }, coin: { positions: { B: 1 } } },
  };
  const prices = randomPrices(["A", "B"], 1000);
  const inputs = historyInputs(settingsOf(settings).definition, barsOf(settings, prices));
  expect(inputs.filter(({ backtest }) => backtest).length).toBeLessThan(300);
  const desk = await deskAfter(settings, prices);
  expect(desk.queries.backtests().map(({ observations }) => observations)).toEqual([20, 20, 20, 20]);
});

test("what blend learns from the history does not depend on a book in other hours", async () => {
  const coin = { coin: { positions: { B: 1 } } };
  const alone = { ...config, bar: "30m", backtest: { window: 20 }, models: { main: model("blend") }, portfolios: coin };
  const beside = {
    ...alone,
    instruments: { A: { session: "XNYS" } },
    portfolios: { ...coin, stock: { positions: { A: 1 } } },
  };
  const prices = randomPrices(["A", "B"], 300);
  const learnt = async (settings) => (await deskAfter(settings, prices)).engine.save().parts.corrections;
  const [[[id, own]], among] = [await learnt(alone), await learnt(beside)];
  expect(among.get(id).bias).toEqual(own.bias);
});

test("horizons in days fill their windows too", async () => {
  const settings = { ...config, bar: "1h", session: "XNYS", horizons: ["close", "2d"], backtest: { window: 20 } };
  const desk = await deskAfter(settings, randomPrices(["A", "B", "C"], 500));
  expect(desk.queries.backtests({ portfolio: "weights", model: "main" })).toMatchObject([
    { observations: 20 },
    { observations: 20 },
  ]);
});

test("a short history gives what it can, and holidays do not leave the window short", async () => {
  const short = await deskAfter(config, rows.slice(0, 111));
  expect(short.queries.backtests()[0].observations).toBe(10);
  const alone = { ...config, portfolios: { a: { positions: { A: 1 } }, b: { positions: { B: 1 } } } };
  const gappy = await deskAfter(
    alone,
    rows.map((row, t) => (t % 10 === 5 ? { B: row.B } : row)),
  );
  expect(gappy.queries.backtests()[0]).toMatchObject({ observations: WINDOW, unscored: 0 });
});

test("positions are in today's shares on the bars before a split too", async () => {
  const split = { ...config, instruments: { A: { splits: { "2024-08-28": 4 } } } };
  const unadjusted = rows.map((row, t) => ({ ...row, A: t < 240 ? 4 * row.A : row.A }));
  const [declared, adjusted] = [await deskAfter(split, unadjusted), await deskAfter(config, rows)];
  expect(outcomesOf(declared, "firm")).toEqual(outcomesOf(adjusted, "firm").map(closeTo));
  expect(declared.events).toEqual(adjusted.events.map(closeTo));
});

test("a restart within the history or just after it changes nothing", async () => {
  const restart = (desk, { kind, bar }) => (kind === "start" || bar.day % 25 === 0) && desk.restart();
  const [steady, restarted] = [await deskAfter(config, rows, 240), await deskAfter(config, rows, 240, restart)];
  expect(restarted.queries.backtests()).toEqual(steady.queries.backtests());
  expect(restarted.queries.rankings()).toEqual(steady.queries.rankings());
});

test("a monitor, the shards of a cluster and the library agree", async () => {
  const settings = settingsOf(config);
  const { definition, rules } = settings;
  const [bars, desk] = [barsOf(config, rows), await deskAfter(config, rows)];

  const { engine } = await warmUp(definition, pulled(bars), async (request) => runFit(request));
  engine.apply({ kind: "start" }, 0);
  expect(engine.queries.backtests()).toEqual(desk.queries.backtests());

  const past = historyInputs(definition, bars).map(({ bar, backtest }) => ({ kind: "history", bar, backtest }));
  const ofShards = [0, 1].flatMap((index) => {
    const follower = new Follower(
      { definition, rules, sources: { ticks: [], fills: [] } },
      { index, count: 2 },
      runFit,
    );
    for (const message of [...past, { kind: "start" }])
      for (const input of follower.inputsOf(JOURNAL_RECORD.decode(JOURNAL_RECORD.encode({ message, atMs: 0 }))))
        follower.step(input);
    return follower.engine.backtests();
  });
  expect(ofShards.toSorted((a, b) => a.portfolio.localeCompare(b.portfolio))).toEqual(desk.queries.backtests());

  const marked = bars.map((bar) => ({ ...bar, history: "earlier" }));
  const events = await lastValueFrom(from(marked).pipe(toEvents(settings), toArray()));
  expect(JSON.parse(JSON.stringify(events))).toEqual(desk.events);
  expect(select(events, { type: "outcome" })).toEqual([]);
});

test.each([0, 3, "2", 1.5])("version %j is refused", (version) => {
  expect(() => settingsOf({ ...config, version })).toThrow("version: must be 1 or 2");
});
