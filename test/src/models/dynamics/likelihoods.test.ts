import { test } from "vitest";
import { bekkData, bekkLikelihood } from "../../../../src/models/bekk/bekk-likelihood.js";
import { bekkScores } from "../../../../src/models/bekk/bekk-scores.js";
import { fitTargetedBekk } from "../../../../src/models/bekk/targeted-bekk.js";
import { coefficientsOf } from "../../../../src/models/dynamics/coefficients.js";
import { equationLikelihood } from "../../../../src/models/dynamics/equation-likelihood.js";
import { INNOVATIONS } from "../../../../src/models/volatility/innovations.js";
import { expectAbsolute } from "../../../support/numbers.js";
import { noise } from "../../../support/simulate.js";
import { derivative, expectExactGradient } from "../../math/differences.js";

const BARS = 150;
const [returns, other, third] = [1, 2, 3].map((seed) => noise(BARS, seed, 5));
const base = { mu: 0.1, phi: 0.3, omega: 0.1, alpha: 0.15, gamma: 0.05, beta: 0.5, nu: 6, lambda: -0.1 };
const link = { symbol: "B", asset: 1, lead: 0.2, spillover: 0.07, typicalSquare: 1.1 };
const lags = [
  { alpha: 0.04, gamma: 0.03, beta: 0.1 },
  { alpha: 0.02, gamma: 0.01, beta: 0.05 },
];
const linked = { ...base, terms: { theta: -0.4, lags, links: [link] } };
const egarch = { ...base, terms: { theta: 0.2, lags: [], links: [], logarithmic: { meanNews: 0, newsVariance: 0 } } };

test.each([
  ["an ARMA-GJR(3, 3) with a link", linked, returns],
  ["an ARMA-EGARCH", egarch, returns],
  ["an ARMA-EGARCH through a jump that meets its ceiling", egarch, returns.with(70, 90)],
])("the gradient of %s is exact", (_, equation, series) => {
  const links = equation.terms.links.map(() => ({ returns: other, squares: other.map((x) => x * x) }));
  const at = coefficientsOf(equation);
  const likelihood = equationLikelihood(equation, { returns: series, links }, INNOVATIONS["skew-t"], Object.keys(at));
  expectExactGradient(
    (given, gradient, scores) => {
      const value = likelihood(given, gradient, scores);
      // The penalty on theta belongs to no bar.
      if (scores) scores.theta[0] -= given.theta / (1 - given.theta ** 2);
      return value;
    },
    at,
    BARS,
  );
});

test("a full BEKK's backward gradient and forward scores both equal the finite difference", () => {
  const at = {
    omega: Float64Array.of(0.1, 0.02, 0.01, 0.02, 0.2, 0, 0.01, 0, 0.1),
    a: Float64Array.of(0.3, -0.1, 0.05, 0.02, 0.2, 0, 0.1, 0.04, 0.25),
    b: Float64Array.of(0.9, 0.05, -0.03, -0.02, 0.85, 0.06, 0, 0.01, 0.92),
  };
  const data = bekkData([returns, other, third]);
  const likelihood = bekkLikelihood(data);
  const { slopes } = likelihood(at);
  for (const matrix of ["omega", "a", "b"]) {
    for (let k = 0; k < 9; k++) {
      const cells = [...new Set([k, matrix === "omega" ? 3 * (k % 3) + Math.floor(k / 3) : k])];
      const moved = (step) => ({ ...at, [matrix]: at[matrix].map((x, cell) => (cells.includes(cell) ? x + step : x)) });
      const slope = derivative((step) => likelihood(moved(step)).value, 0);
      expectAbsolute(
        cells.reduce((total, cell) => total + slopes[matrix][cell], 0),
        slope,
        1e-6,
        `${matrix} ${k}`,
      );
      const [scores] = bekkScores(data, at, [moved(1e-8)], 1e-8).byBar;
      expectAbsolute(
        scores.reduce((total, score) => total + score),
        slope,
        1e-3,
        `scores of ${matrix} ${k}`,
      );
    }
  }
});

test("the gradient of the composite scalar BEKK is exact, with twins too", () => {
  const unit = (x) => x.map((value) => value / Math.sqrt(x.reduce((total, y) => total + y * y, 0) / BARS));
  const { problem } = fitTargetedBekk([returns, other, other, third].map(unit));
  expectExactGradient(problem.logLikelihood, { A: 0.25, B: 0.9 }, BARS);
});
