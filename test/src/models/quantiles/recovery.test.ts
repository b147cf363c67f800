import { expect, test } from "vitest";
import { fitCare, shortfallRatio } from "../../../../src/models/quantiles/fit-care.js";
import { fitCaviar } from "../../../../src/models/quantiles/fit-caviar.js";
import { levelsOf } from "../../../../src/models/quantiles/recursion.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { noise, simulateGarch } from "../../../support/simulate.js";

const NORMAL_95 = { var: 1.6448536, es: 2.0627128 };
const LENGTH = 20_000;

/** Returns whose true 95% VaR follows the recursion. */
function simulate({ intercept, persistence, rise, fall }) {
  let level = 1;
  return noise(LENGTH, 1).map((shock) => {
    const value = (level / NORMAL_95.var) * shock;
    level = intercept + persistence * level + (value < 0 ? fall : rise) * Math.abs(value);
    return value;
  });
}

const ASYMMETRIC = { intercept: 0.1, persistence: 0.8, rise: 0.05, fall: 0.4 };

test.each([
  ["asymmetric", ASYMMETRIC],
  ["symmetric", { intercept: 0.1, persistence: 0.8, rise: 0.25, fall: 0.25 }],
  ["linear", { intercept: 0.7, persistence: 0, rise: 0.2, fall: 0.6 }],
])("CAViaR recovers its %s form", (form, truth) => {
  const fit = fitCaviar(simulate(truth), form, 0.05);
  for (const [name, value] of Object.entries(truth)) expectAbsolute(fit[name], value, 0.07);
});

test("the indirect form recovers a GARCH", () => {
  const { returns } = simulateGarch({ omega: 0.05, alpha: 0.1, beta: 0.85 }, LENGTH, 1);
  const fit = fitCaviar(returns, "indirect-garch", 0.05);
  expectAbsolute(fit.persistence, 0.85, 0.04);
  expectAbsolute(fit.fall, 0.1 * NORMAL_95.var ** 2, 0.07);
});

test("CARE recovers the recursion, the share of violations and the normal's ES", () => {
  const returns = simulate(ASYMMETRIC);
  const { recursion, tau } = fitCare(returns, "asymmetric", 0.05);
  for (const [name, value] of Object.entries(ASYMMETRIC)) expectAbsolute(recursion[name], value, 0.07);
  const levels = levelsOf(recursion, returns);
  expectAbsolute(returns.filter((value, t) => -value > levels[t]).length / LENGTH, 0.05, 0.0005);
  expectRelative(shortfallRatio(tau, 0.05), NORMAL_95.es / NORMAL_95.var, 0.02);
});

test("the scale of the returns changes only the intercept", () => {
  const returns = simulate(ASYMMETRIC).slice(0, 1000);
  const [plain, small] = [1, 1e-4].map((scale) =>
    fitCaviar(
      returns.map((value) => value * scale),
      "asymmetric",
      0.05,
    ),
  );
  expectRelative(small.intercept, 1e-4 * plain.intercept, 1e-6);
  expect(small.persistence).toBeCloseTo(plain.persistence, 6);
});
