import fc from "fast-check";
import { expect, test } from "vitest";
import { addDifference, dieboldMariano, emptyDifferences } from "../../../src/backtest/diebold-mariano.js";
import { RunningBacktest } from "../../../src/backtest/running-backtest.js";
import { pearson } from "../../../src/backtest/var/pearson.js";
import { OPENING_BAR } from "../../../src/backtest/var/time-of-day.js";
import { trafficLight } from "../../../src/backtest/var/traffic-light.js";
import { Random } from "../../../src/math/sampling/random.js";
import { normalOutcomes, RULES } from "./forecasts.js";

function backtestOf(outcomes, a, rules = RULES) {
  const backtest = new RunningBacktest(a, rules);
  for (const outcome of outcomes) backtest.add(outcome);
  return backtest;
}

test("each test rejects a correct model about as seldom as it says, and most catch a wrong one", () => {
  const rates = (runs, understated) => {
    const reports = Array.from({ length: runs }, (_, seed) => {
      const outcomes = normalOutcomes(1000, 0.025, seed, understated);
      return backtestOf(outcomes, 0.025, { ...RULES, window: 20 }).report({ outcomes, effort: 5200 }).tests;
    });
    const rateOf = (name) => reports.filter((tests) => tests[name].result === "rejected").length / runs;
    return Object.fromEntries(Object.keys(reports[0]).map((name) => [name, rateOf(name)]));
  };
  const [sizes, powers] = [rates(400, 1), rates(40, 1.3)];
  process.stdout.write(`${JSON.stringify({ sizes, powers })}\n`);
  for (const [name, size] of Object.entries(sizes)) expect(size, name).toBeLessThan(0.11);
  for (const name of [
    "kupiec",
    "duration",
    "dynamicQuantile",
    "berkowitz",
    "berkowitzTail",
    "duEscanciano",
    "acerbiSzekelyZ2",
  ])
    expect(powers[name], name).toBeGreaterThan(0.9);
});

test("scores and ES errors match a calculation by hand", () => {
  const rows = [
    [-5, 2, 4],
    [1, 2, 3],
    [-3, 2, 6],
    [0, 2, 3],
  ];
  const outcomes = rows.map(([pnl, valueAtRisk, es], timeMs) => ({ timeMs, pnl, var: valueAtRisk, es }));
  const { scores, esErrors, rolling } = backtestOf(outcomes, 0.25).report();
  const fz0 = (14 / 4 + 2 / 3 + 6 / 6 + 2 / 3 + Math.log(4 * 3 * 6 * 3)) / 4 - 1;
  expect(scores).toEqual({ tick: 4.25 / 4, lopez: 3, opportunityCost: 4.5 / 4, fz0: expect.closeTo(fz0, 12) });
  expect(rolling.esErrors).toEqual({ me: 1, v1: 1, mae: 1, mape: 0.25, v2: -1, v: 1 });
  expect(esErrors).toEqual({ me: 1, v1: 1, note: expect.stringContaining("rolling window only") });
});

test("the rolling window is the backtest of the last outcomes alone, also after it is resized", () => {
  const outcomes = normalOutcomes(777, 0.05, 3);
  const backtest = backtestOf(outcomes, 0.05);
  for (const window of [250, 100]) {
    const restored = new RunningBacktest(0.05, { ...RULES, window }, structuredClone(backtest.state));
    const last = outcomes.slice(-window);
    const { unscored, fromHistory, rolling, sequential, ...expected } = backtestOf(last, 0.05).report({
      outcomes: last,
    });
    expect(restored.report().rolling).toEqual(expected);
    expect(restored.inWindow).toMatchObject({ observations: window, violations: expected.violations });
  }
});

test("the short side is the long side of the reversed book", () => {
  const outcomes = normalOutcomes(250, 0.05, 4);
  const reversed = outcomes.map((outcome) => ({ ...outcome, pnl: -outcome.pnl }));
  expect(backtestOf(reversed, 0.05).report().rolling).toMatchObject(backtestOf(outcomes, 0.05).report().rolling.short);
});

test("what is undefined says why, and is no pass", () => {
  const calm = Array.from({ length: 250 }, (_, timeMs) => ({ timeMs, pnl: 0, var: 1 }));
  const { kupiec, ...others } = backtestOf(calm, 0.01).report().tests;
  expect(kupiec).toMatchObject({ result: "rejected", verdict: "Rejected: violations are too rare" });
  for (const [name, { result }] of Object.entries(others)) expect(result, name).toBe("not testable");
  expect(others.berkowitz.verdict).toContain("no CDF");
});

test("no report holds a number that is not finite", () => {
  const amount = fc.oneof(fc.constantFrom(0, 1, -1), fc.double({ min: -1e9, max: 1e9, noNaN: true }).map(Math.fround));
  const pit = fc.option(fc.constantFrom(0, 0.01, 0.5, 1), { nil: undefined });
  const outcome = fc.record({ timeMs: fc.nat(), pnl: amount, var: amount, es: amount, volatility: amount, pit });
  const property = fc.property(fc.array(outcome, { maxLength: 60, size: "max" }), (outcomes) => {
    expect(JSON.stringify(backtestOf(outcomes, 0.05).report({ outcomes, effort: 1000 }))).not.toContain("null");
  });
  fc.assert(property);
});

test("the traffic light has Basel's zones", () => {
  expect([4, 5, 9, 10].map((count) => trafficLight(250, count, 0.01).zone)).toEqual([
    "green",
    "yellow",
    "yellow",
    "red",
  ]);
  expect(trafficLight(249, 0, 0.01).zone).toBeUndefined();
});

test("Pearson's test bins the losses between the levels", () => {
  const levels = [
    [0.05, 60],
    [0.01, 20],
  ].map(([tailProbability, violations]) => ({ tailProbability, violations, observations: 1000 }));
  expect(pearson(levels, 1000).pValue).toBeCloseTo(Math.exp(-(100 / 10 + 100 / 950) / 2), 12);
});

test("violations at the open are found although the overall rate is right", () => {
  const outcomes = Array.from({ length: 2000 }, (_, t) => ({
    timeMs: t,
    pnl: t % 100 ? 0 : -2,
    var: 1,
    slot: t % 20 ? 1 : OPENING_BAR,
  }));
  const { tests, byTimeOfDay } = backtestOf(outcomes, 0.01).report();
  expect([tests.kupiec.result, tests.timeOfDay.result]).toEqual(["not rejected", "rejected"]);
  expect(byTimeOfDay).toMatchObject([{ slot: "opening bar", observations: 100, violations: 20 }, { slot: "00:30" }]);
});

test("clustered tail losses fail the tests of independence", () => {
  const outcomes = normalOutcomes(500, 0.05, 5).flatMap((outcome) => [outcome, outcome]);
  const { tests } = backtestOf(outcomes, 0.05).report();
  for (const name of ["independence", "duration", "duEscancianoIndependence"])
    expect(tests[name].result, name).toBe("rejected");
});

test("the Diebold-Mariano statistic allows for autocorrelation", () => {
  const [differences, random] = [emptyDifferences(), new Random(1)];
  for (let t = 0, last = 0; t < 100_000; t++) {
    const shock = random.normal();
    addDifference(differences, 1 + shock + last);
    last = shock;
  }
  // The variance is 2 and the first autocovariance 1, which Bartlett's weights count as 2 · 0.9.
  expect(dieboldMariano(differences).statistic / Math.sqrt(100_000 / 3.8)).toBeCloseTo(1, 1);
});
