import { expect, test } from "vitest";
import { betOnCaution, emptyCaution } from "../../../src/backtest/caution.js";
import { bet, emptySequential, esEValue, isFiring, varEValue } from "../../../src/backtest/sequential.js";
import { normal } from "../../../src/math/distributions/normal.js";
import { Random } from "../../../src/math/sampling/random.js";
import { normalOutcomes } from "./forecasts.js";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each law is its quantile function, which gives both the draws and the true VaR. */
const LAWS = {
  normal: (u) => normal.quantile(u),
  "t(4)": (u) => {
    const root = Math.sqrt(4 * u * (1 - u));
    return Math.sign(u - 0.5) * 2 * Math.sqrt(Math.cos(Math.acos(root) / 3) / root - 1);
  },
  "t(2)": (u) => (2 * u - 1) / Math.sqrt(2 * u * (1 - u)),
  "85% zeros": (u) => (u < 0.075 ? normal.quantile(u / 0.15) : u > 0.925 ? normal.quantile((u - 0.85) / 0.15) : 0),
  "whole ticks": (u) => Math.round(normal.quantile(u) / 2),
  "a short option": (u) => Math.exp(2) - Math.exp(-2 * normal.quantile(u)),
};
const cauchy = (u) => Math.tan(Math.PI * (u - 0.5));

/** Bets until `isDone` or for `outcomes`, on a VaR of `factor` times the truth, and returns how many that took. */
function run(state, random, { law, a = 0.01, factor = 1, threshold, outcomes = 20_000, isDone = () => false }) {
  const [valueAtRisk, shortVar] = [-factor * law(a), factor * law(1 - a)];
  let timeMs = 0;
  for (; timeMs < outcomes && !isDone(state); timeMs++)
    betOnCaution(state, { timeMs, pnl: law(random.uniform()), var: valueAtRisk, shortVar }, a, threshold);
  return timeMs;
}

test.each(Object.keys(LAWS))("a right VaR of %s does not set it off, even at one daily book's threshold", (name) => {
  for (const a of [0.001, 0.01, 0.05]) {
    const state = emptyCaution();
    run(state, new Random(1), { law: LAWS[name], a, threshold: 731, outcomes: 100_000 });
    expect(state.alarms).toBe(0);
    expect(state.peakLogWealth).toBeLessThan(Math.log(20));
  }
});

test.each([100, 731, 2500])("at worst the three detectors together keep the budget of two, at %i", (threshold) => {
  const outcomes = 300_000;
  const [ofVar, ofEs, caution] = [emptySequential(), emptySequential(), emptyCaution()];
  for (const outcome of normalOutcomes(outcomes, 0.01, 1)) {
    bet(ofVar, varEValue(outcome, 0.01), 0.01, threshold, 0);
    bet(ofEs, esEValue(outcome, 0.01), 0.01, threshold, 0);
  }
  run(caution, new Random(2), { law: cauchy, threshold, outcomes });
  process.stdout.write(`Cauchy, threshold ${threshold}: ${caution.alarms} false alarms of caution in 300,000\n`);
  // The bound is on the mean count, and Cauchy's law all but attains it.
  const promised = outcomes / threshold / 4;
  expect(caution.alarms).toBeGreaterThan(0);
  expect(caution.alarms).toBeLessThanOrEqual(promised + 3 * Math.sqrt(promised));
  expect(ofVar.alarms + ofEs.alarms + caution.alarms).toBeLessThanOrEqual((2 * outcomes) / threshold);
});

test.each([
  [3, 731, 300],
  [5, 731, 150],
  [20, 731, 75],
  [3, 100_000, 600],
  [5, 100_000, 300],
  [20, 100_000, 150],
])("a VaR %i times too high is caught at threshold %i within %i, and clears once mended", (factor, threshold, most) => {
  const setting = { law: LAWS["t(4)"], threshold };
  const hasCleared = (state) => !isFiring(state);
  const runs = Array.from({ length: 101 }, (_, seed) => {
    const [state, random] = [emptyCaution(), new Random(seed)];
    run(state, random, { ...setting, outcomes: 1000 });
    const delay = run(state, random, { ...setting, factor, isDone: isFiring });
    const lasts = run(state, random, { ...setting, factor, outcomes: 1000, isDone: hasCleared });
    return { delay, lasts, mended: run(state, random, { ...setting, isDone: hasCleared }) };
  });
  const [delay, mended] = ["delay", "mended"].map((key) => median(runs.map((one) => one[key])));
  process.stdout.write(`${factor} times too high, threshold ${threshold}: caught in ${delay}, clears in ${mended}\n`);
  expect(delay).toBeLessThanOrEqual(most);
  expect(runs.filter(({ lasts }) => lasts < 1000).length).toBeLessThanOrEqual(5);
  expect(mended).toBeLessThanOrEqual(50);
});

test("no bet is made on no change, on a VaR that is no loss, or on an inconclusive outcome", () => {
  const state = emptyCaution();
  for (const outcome of [{ pnl: 0 }, { var: 0 }, { var: -1 }, { isInconclusive: true }])
    betOnCaution(state, { timeMs: 0, pnl: 0.01, var: 1, ...outcome }, 0.01, 100);
  expect(state).toEqual(emptyCaution());
});
