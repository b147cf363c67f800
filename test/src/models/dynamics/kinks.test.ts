import { expect, test } from "vitest";
import { Random } from "../../../../src/math/sampling/random.js";
import { fitEquation } from "../../../../src/models/dynamics/fit-equation.js";
import { standardErrorsOf } from "../../../../src/models/dynamics/sandwich.js";
import { DEFAULT_DYNAMICS } from "../../../../src/models/dynamics/specification.js";
import { shocksOf } from "../../../../src/models/mean/recursion.js";
import { expectAbsolute, expectBetween } from "../../../support/numbers.js";
import { seriesPath } from "../../../support/simulate-dynamics.mjs";

const TRUTH = { mu: 0.1, phi: 0.6, theta: -0.3, omega: 0, alphas: [0.2], gammas: [-0.1], betas: [0.9] };

const BARS = 300;

// These seeds put the peak where one shock is zero. Under the second the search stalls there.
test.each([5, 263])("an EGARCH whose peak is on a kink is accepted, with a true standard error (seed %i)", (seed) => {
  const random = new Random(seed);
  const shocks = Array.from({ length: BARS }, () => random.normal());
  const returns = Float64Array.from(seriesPath({ ...TRUTH, isLogarithmic: true }, shocks, { variance: 1 }).returns);
  const fit = fitEquation({ returns, links: [] }, { ...DEFAULT_DYNAMICS, mean: "ar1", volatility: "egarch" });
  expect(Math.min(...shocksOf(fit.parameters, returns).map(Math.abs))).toBeLessThan(1e-6);
  // That of an ARMA's sample mean, for shocks of unit variance.
  const expected = (1 + TRUTH.theta) / (1 - TRUTH.phi) / Math.sqrt(BARS);
  expectBetween(standardErrorsOf(fit.errors("observed")).mu, 0.6 * expected, 1.4 * expected);
  expectAbsolute(fit.parameters.mu, TRUTH.mu, 3 * expected);
});
