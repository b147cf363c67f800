import { describe, expect, test } from "vitest";
import { normal } from "../../../../src/math/distributions/normal.js";
import { skewedT } from "../../../../src/math/distributions/skewed-t.js";
import { fitGarch } from "../../../../src/models/volatility/fit-garch.js";
import { forecastVariances } from "../../../../src/models/volatility/garch.js";
import { expectAbsolute, expectBetween, expectRelative } from "../../../support/numbers.js";
import { noise, simulateGarch } from "../../../support/simulate.js";
import { AWKWARD, sparse } from "../awkward-samples.js";
import { plainLogLikelihood } from "./plain-garch.js";

const LAWS = ["normal", "t", "skew-t"];
const TRUTH = { mu: 0.05, phi: 0.2, omega: 0.05, alpha: 0.04, gamma: 0.12, beta: 0.85, nu: 7, lambda: 0 };
const { returns: RETURNS } = simulateGarch(TRUTH, 600, 1);

describe.each(LAWS)("under the %s law", (distribution) => {
  const lawOf = ({ nu, lambda }) => (distribution === "normal" ? normal : skewedT(nu, lambda));

  test("known parameters are recovered", () => {
    const fit = fitGarch(simulateGarch(TRUTH, 5000, 2).returns, { mean: "ar1", distribution });
    const errors = fit.standardErrors();
    for (const name of fit.estimated) {
      expectAbsolute(fit.parameters[name], TRUTH[name], 3.5 * errors[name], name);
      expect(errors[name], name).toBeLessThan(name === "nu" ? 1 : 0.03);
    }
  });

  test.each([100, 0.0001])("returns times %f give the same fit in other units", (factor) => {
    const [base, scaled] = [1, factor].map((by) =>
      fitGarch(
        RETURNS.map((value) => value * by),
        { mean: "ar1", distribution },
      ),
    );
    for (const name of base.estimated) {
      const unit = factor ** ({ mu: 1, omega: 2 }[name] ?? 0);
      expectAbsolute(scaled.parameters[name] / unit, base.parameters[name], 1e-6, name);
      expectRelative(scaled.standardErrors()[name] / unit, base.standardErrors()[name], 1e-4, name);
    }
    expectRelative(scaled.next.variance, base.next.variance * factor ** 2, 1e-6);
  });

  test("500 zeros have no variance", () => {
    expect(() => fitGarch(new Float64Array(500), { distribution })).toThrow(/^no variance/);
  });

  test.each([0.6, 0.9])("a share %f of zeros collapses neither the variance nor the tail", (share) => {
    const { next, parameters } = fitGarch(sparse(500, 1, share), { distribution });
    expectBetween(next.variance / (1 - share), 0.5, 2);
    expect(lawOf(parameters).quantile(0.01)).toBeLessThan(-2.3);
  });

  test("a 50-sigma return has its exact likelihood, and leaves usable figures", () => {
    const returns = RETURNS.with(400, -50);
    const { parameters, logLikelihood, next, residuals } = fitGarch(returns, { distribution });
    expectRelative(logLikelihood, plainLogLikelihood(parameters, returns, lawOf(parameters)), 1e-10);
    expect(residuals[400]).toBeLessThan(-10);
    expectBetween(next.variance, 0.2, 10);
  });

  test.each(AWKWARD)("no small sample of %s is refused", (_, make) => {
    for (let seed = 0; seed < (distribution === "normal" ? 24 : 6); seed++) {
      const choices = {
        distribution,
        mean: ["zero", "constant", "ar1"][seed % 3],
        volatility: seed % 5 ? "gjr" : "garch",
      };
      const { omega, alpha, gamma, beta } = fitGarch(make([20, 40, 100, 300][seed % 4], seed), choices).parameters;
      expect(Math.min(omega, alpha, alpha + gamma, beta)).toBeGreaterThanOrEqual(0);
      expect(alpha + gamma / 2 + beta).toBeLessThan(1);
    }
  });
});

test("robust standard errors match the spread of the estimates, though the law is wrong", () => {
  const truth = { mu: 0, omega: 0.1, alpha: 0.15, beta: 0.75, nu: 7 };
  const fits = Array.from({ length: 60 }, (_, seed) =>
    fitGarch(simulateGarch(truth, 2000, seed).returns, { mean: "constant", volatility: "garch" }),
  );
  const errors = fits.map((fit) => fit.standardErrors());
  for (const name of fits[0].estimated) {
    const spread = Math.hypot(...fits.map(({ parameters }) => parameters[name] - truth[name]));
    expectBetween(Math.hypot(...errors.map((error) => error[name])) / spread, 0.75, 1.3, name);
  }
});

test("a poor earlier fit does not hold back the next", () => {
  const poor = { mu: 0, phi: 0, omega: 1e6, alpha: 0, gamma: 0, beta: 0, nu: 500, lambda: 0 };
  expectAbsolute(fitGarch(RETURNS, {}, poor).logLikelihood, fitGarch(RETURNS).logLikelihood, 1e-6);
});

test("too few returns, and returns that are not numbers, are refused", () => {
  expect(() => fitGarch(noise(19, 1))).toThrow("19 given, and a fit needs at least 20");
  expect(() => fitGarch(RETURNS.with(5, Number.NaN))).toThrow("finite");
});

test("with alpha 0.06 and beta 0.94 the variance forecast grows by omega a bar", () => {
  const parameters = { mu: 0, phi: 0, omega: 0.01, alpha: 0.06, gamma: 0, beta: 0.94 };
  expectRelative(forecastVariances(parameters, { mean: 0, variance: 2 }, 10)[9], 2.09, 1e-12);
});
