import { firstValueFrom, from, lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { fromSources, readSettings, toSinks } from "../../../connectors/index.js";
import {
  backtest,
  dccFilter,
  empiricalRisk,
  fitDcc,
  fitGarch,
  garchFilter,
  parametricRisk,
  settingsOf,
  studentT,
  toBars,
  toEvents,
} from "../../../src/index.js";
import { readJsonLines, replay, tailwatchJson } from "../../support/cli.js";
import { logReturns, randomPrices, START_MS, select } from "../../support/desk.js";
import { asCsv, startFeed, ticksOf } from "../../support/feed.js";
import { scratchFolder } from "../../support/scratch.js";

const all = (stream$) => lastValueFrom(stream$.pipe(toArray()));
const asJson = (value) => JSON.parse(JSON.stringify(value));
const rows = randomPrices(["A", "B"], 301);
const ticks = ticksOf(rows, START_MS + 500, 1000);
const returns = { B: logReturns(rows, "B"), A: logReturns(rows, "A") };
const config = {
  bar: "1s",
  offMarketMove: 1,
  models: { main: { window: 200, refitEvery: 50, refitDelay: 3 } },
  portfolios: { book: { positions: { A: 1, B: 2 } } },
};

test("the operators and the connectors give the events of the replay command, and the same backtest", async () => {
  const folder = scratchFolder();
  const { events, summary } = await replay(folder, config, [folder.write("ticks.csv", asCsv(ticks))]);
  const settings = settingsOf(config);
  expect(asJson(await all(from(ticks).pipe(toBars(settings), toEvents(settings))))).toEqual(events);

  folder.write("past.csv", asCsv(ticks.slice(0, 500)));
  const since = folder.write("since.csv", asCsv(ticks.slice(500)));
  const warm = await replay(folder, { ...config, history: "past.csv" }, [since]);
  const ends = {
    history: "past.csv",
    sources: [{ type: "file", path: "since.csv" }],
    sinks: [{ type: "file", path: "out.jsonl" }],
  };
  const filed = await readSettings(folder.write("desk.yaml", stringify({ ...config, ...ends })));
  await all(fromSources(filed).pipe(toEvents(filed), toSinks(filed)));
  expect(readJsonLines(folder.path("out.jsonl"))).toEqual(warm.events);

  const { observations, violations, tests } = summary.backtests[0];
  expect(observations).toBe(100);
  expect(backtest(select(events, { type: "outcome" }), 0.99)).toMatchObject({
    observations,
    violations,
    tests: { kupiec: tests.kupiec },
  });
});

test("positions are as stated at the end of the history, whatever splits it holds", async () => {
  const history = scratchFolder().write("past.csv", "date,A\n2024-01-02,100\n2024-01-03,110\n2024-01-04,12\n");
  const settings = settingsOf({
    bar: "1d",
    history,
    instruments: { A: { splits: { "2024-01-04": "10:1" } } },
    portfolios: { book: { positions: { A: 5 } } },
  });
  const figures = select(await all(fromSources(settings).pipe(toEvents(settings))), { type: "risk" });
  expect(figures.at(-1).value).toBeCloseTo(5 * 12, 9);
});

test("a live source's last bar closes when the feed goes quiet, and a bad tick is told of", async () => {
  const feed = await startFeed();
  const settings = settingsOf({ ...config, lateness: "0s", idleTimeout: "200ms", sources: [feed.source] });
  const reasons = [];
  const bar = firstValueFrom(fromSources(settings, { onRejection: ({ reason }) => reasons.push(reason) }));
  await feed.send("{", ticks[0]);
  expect(await bar).toMatchObject({ endMs: START_MS + 1000, symbols: ["A"], prices: [ticks[0].price] });
  expect(reasons).toEqual(["malformed"]);
});

test("the GARCH filter goes on from a fit, also from one that was stored as JSON", async () => {
  const fit = asJson(fitGarch(returns.A));
  const { omega, alpha, gamma, beta } = fit.parameters;
  const [{ variance }] = await all(from([-0.02]).pipe(garchFilter(fit)));
  expect(variance).toBeCloseTo(omega + (alpha + gamma) * 0.0004 + beta * fit.next.variance, 15);
});

test("the DCC fit is that of the fit command, and each subscriber's filter goes on from it", async () => {
  const fit = fitDcc(returns);
  const { nextCovariance } = await tailwatchJson([
    "fit",
    scratchFolder().write("ticks.csv", asCsv(ticks)),
    "--symbols",
    "A,B",
    "--bar",
    "1s",
  ]);
  for (const [i, j] of [
    [0, 0],
    [0, 1],
    [1, 1],
  ])
    expect(fit.next.covariance[i][j] / nextCovariance[i][j]).toBeCloseTo(1, 6);
  const forecasts$ = from([{ A: -0.05 }]).pipe(dccFilter(fit));
  const [{ covariance }] = await all(forecasts$);
  const [alone] = await all(from([-0.05]).pipe(garchFilter(fitGarch(returns.A))));
  expect(covariance[0][0] / alone.variance).toBeCloseTo(1, 10);
  expect(covariance[1][1]).toBe(fit.next.covariance[1][1]);
  expect((await all(forecasts$))[0].covariance).toEqual(covariance);
});

test("risk meets the tables of the normal and the t, and a count by hand", () => {
  const { var: quantile, es } = parametricRisk({ mean: 1, variance: 4 }, 0.99);
  expect(quantile).toBeCloseTo(2 * 2.326348 - 1, 5);
  expect(es).toBeCloseTo(2 * 2.665214 - 1, 5);
  expect(parametricRisk({ mean: 0, variance: 5 / 3 }, 0.99, studentT(5)).var).toBeCloseTo(3.36493, 5);
  expect(empiricalRisk([3, -8, 1, -2, 0, 5, -1, 2], 0.75)).toEqual({ var: 2, es: 5 });
});

const eventsOf = (bar) =>
  all(
    from([{ startMs: START_MS, endMs: START_MS + 1000, day: 19_723, symbols: ["A"], prices: [1], ...bar }]).pipe(
      toEvents(settingsOf(config)),
    ),
  );
const outcome = { time: "2025-01-06T00:00:00Z", pnl: 1, var: 2 };

test.each([
  [() => fitGarch(returns.A, { volatilty: "garch" }), "volatility"],
  [() => fitGarch(returns.A, { decay: 0.97 }), "choices.decay: applies only with volatility: ewma"],
  [() => fitDcc(returns, { decay: 0.97 }), "choices.decay: applies only with volatility: ewma"],
  [() => eventsOf({ prices: [Number.NaN] }), "price of A"],
  [() => eventsOf({ prices: [0] }), "price of A"],
  [() => eventsOf({ prices: [] }), "price of A"],
  [() => eventsOf({ endMs: START_MS + 500 }), "is not one of the config's bars"],
  [() => fitGarch([0.1, null]), "returns[1]: expected a finite number"],
  [() => fitDcc({ A: [1, 2], B: [1] }), "all of the same length"],
  [() => all(from([{ C: 0 }]).pipe(dccFilter(fitDcc(returns)))), "C is not among the symbols"],
  [() => parametricRisk({ mean: 0, variance: 1 }, 99), "did you mean 0.99?"],
  [() => empiricalRisk([], 0.99), "must not be empty"],
  [() => backtest([outcome, outcome], 0.99), "outcomes[1].time"],
  [() => backtest([{ ...outcome, var: -2 }], 0.99), "outcomes[0]: the VaR is negative in 1 of 1"],
  [() => backtest([{ ...outcome, es: 1 }], 0.99), "outcomes[0]: the ES of 1 is below the VaR of 2"],
  [() => fitGarch(rows.map(({ A }) => A)), "returns: all 301 are positive, as prices are"],
  [() => fitDcc({ A: returns.A.map(Math.exp) }), "returns.A: all 300 are positive"],
  [() => fitGarch(["0.1"]), 'returns[0]: expected a finite number, not "0.1"'],
  [() => fitGarch(undefined), "returns: expected an array of numbers"],
  [() => fitDcc(returns.A), "returns.0: expected an array of numbers"],
  [() => fitDcc({ A: [], B: [] }), "too few returns"],
  [() => fitDcc({ A: [0.01], B: [0.02] }), "too few returns"],
  [() => garchFilter({ ...fitGarch(returns.A), parameters: { omega: 1, alpha: 0.1, beta: 0.8 } }), "fit.parameters.mu"],
  [() => dccFilter(asJson(fitDcc(returns))), "cannot be stored as JSON"],
  [() => all(from([0.01]).pipe(dccFilter(fitDcc(returns)))), "expected an object of returns by symbol"],
  [() => all(from([new Map([["A", 0.01]])]).pipe(dccFilter(fitDcc(returns)))), "expected an object of returns"],
  [() => parametricRisk({ mean: 0, variance: 1 }, 0.99, "t"), "distribution: expected normal, studentT(nu)"],
  [() => studentT(Number.POSITIVE_INFINITY), "use the normal"],
  [() => studentT(1e15), "use the normal"],
  [() => toEvents(config), "settings: expected the result of settingsOf"],
  [() => toBars(config), "settings: expected the result of settingsOf"],
  [() => all(fromSources(settingsOf(config))), "neither history nor sources"],
])("bad input %# is named", async (call, cause) => {
  await expect((async () => call())()).rejects.toThrow(cause);
});
