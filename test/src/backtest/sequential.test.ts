import { expect, test } from "vitest";
import { bet, emptySequential, esEValue, isFiring } from "../../../src/backtest/sequential.js";
import { DEFAULT_BACKTEST, rulesOf } from "../../../src/backtest/settings.js";
import { Random } from "../../../src/math/sampling/random.js";
import { normalOutcomes } from "./forecasts.js";

const A = 0.01;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Bets on violations at the given rate until `isDone` or for `bars`, and returns how many bars that took. */
function run(state, random, rate, threshold, bars, isDone = () => false) {
  let t = 0;
  for (; t < bars && !isDone(); t++) bet(state, random.uniform() < rate ? 1 / A : 0, A, threshold, t);
  return t;
}

test.each([731, 2500, 100_000])("a correct VaR raises at most one alarm in %i outcomes", (threshold) => {
  const state = emptySequential();
  run(state, new Random(threshold), A, threshold, 10_000_000);
  process.stdout.write(`VaR, threshold ${threshold}: ${state.alarms} false alarms in 10,000,000\n`);
  expect(state.alarms).toBeGreaterThan(0);
  expect(state.alarms).toBeLessThanOrEqual(10_000_000 / threshold);
});

test("a correct ES raises no more alarms than promised, and one that is too low raises more", () => {
  const alarms = (factor) => {
    const state = emptySequential();
    for (const outcome of outcomes) bet(state, esEValue({ ...outcome, es: factor * outcome.es }, A), A, 2500, 0);
    return state.alarms;
  };
  const outcomes = normalOutcomes(500_000, A, 1);
  process.stdout.write(`ES, threshold 2500: ${alarms(1)} false alarms in 500,000\n`);
  expect(alarms(1)).toBeLessThanOrEqual(200);
  expect(alarms(0.92)).toBeGreaterThan(400);
});

test("a rate that triples after 50,000 calm bars is caught within 600, and the alarm lasts as the fault does", () => {
  const runs = Array.from({ length: 201 }, (_, seed) => {
    const [state, random] = [emptySequential(), new Random(seed)];
    run(state, random, A, 100_000, 50_000);
    const { alarms } = state;
    const delay = run(state, random, 3 * A, 100_000, 50_000, () => state.alarms > alarms);
    const [broken, mended] = [structuredClone(state), structuredClone(state)];
    const toClear = (copy, rate) => run(copy, random, rate, 100_000, 50_000, () => !isFiring(copy));
    return { delay, mended: toClear(mended, A), broken: toClear(broken, 3 * A) };
  });
  const [delay, mended, broken] = ["delay", "mended", "broken"].map((key) => median(runs.map((one) => one[key])));
  process.stdout.write(`Median delay ${delay}; clears in ${mended} if mended, ${broken} if not\n`);
  expect(delay).toBeLessThanOrEqual(600);
  expect(broken).toBeGreaterThan(4 * mended);
});

test("the anytime p-value of a correct model ever falls below 5% in at most 5% of runs", () => {
  const rejections = Array.from({ length: 400 }, (_, seed) => {
    const state = emptySequential();
    run(state, new Random(seed), A, 100_000, 5000);
    return state.peakLogWealth > Math.log(20);
  });
  expect(rejections.filter(Boolean).length).toBeLessThanOrEqual(20);
});

test("calm outcomes alone never raise an alarm, however rare violations should be", () => {
  const state = emptySequential();
  for (let t = 0; t < 5000; t++) bet(state, 0, 0.001, 100, t);
  expect(state.alarms).toBe(0);
});

test("the year's false alarms are shared among both detectors of every series", () => {
  expect(rulesOf({ ...DEFAULT_BACKTEST, falseAlarmsPerYear: 0.5 }, 250, 10).threshold).toBe(10_000);
  expect(rulesOf({ ...DEFAULT_BACKTEST, threshold: 2500 }, 250, 10).threshold).toBe(2500);
});
