import { describe, expect, test } from "vitest";
import { withBekk } from "../../../../src/models/dynamics/fit-dynamics.js";
import { seriesMoments } from "../../../../src/models/dynamics/forecast.js";
import { JointFilter } from "../../../../src/models/joint/joint-filter.js";
import { forecastMoments } from "../../../../src/models/joint/joint-forecast.js";
import { momentsAhead } from "../../../../src/risk/book/garch-series.js";
import { simulatePaths } from "../../../../src/risk/scenarios/paths.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { draws, noise } from "../../../support/simulate.js";
import { bekkPath, seriesPath, spilloverPath } from "../../../support/simulate-dynamics.mjs";
import { hansenQuantile } from "../../../support/simulate-skewed.js";

const PATHS = 20_000;
const scales = Float64Array.of(1, 0.5, 2, 1, 1.5, 1);
const request = (size) => ({
  count: scales.length,
  scales: Array(size).fill(scales),
  differences: Array(size).fill(true),
});
const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const covarianceOf = (x, y) => average(x.map((value, k) => value * y[k])) - average(x) * average(y);
const scaledSum = (returns) => returns.reduce((total, value, k) => total + scales[k] * value, 0);
const plain = { mu: 0, phi: 0, omega: 0, alpha: 0, gamma: 0, beta: 0 };

/** To within the error of the simulation. */
function expectMoments({ mean, covariance }, totals) {
  const size = totals.length;
  for (const [i, x] of totals.entries()) {
    expectAbsolute(mean[i], average(x), 0.03 * Math.sqrt(covariance[i * (size + 1)]), `mean ${i}`);
    for (const [j, y] of totals.entries()) {
      const unit = Math.sqrt(covariance[i * (size + 1)] * covariance[j * (size + 1)]);
      expectAbsolute(covariance[i * size + j], covarianceOf(x, y), 0.04 * unit, `covariance ${i}, ${j}`);
    }
  }
}

function filterOf(equations, margins, q, bekk = undefined) {
  const model = {
    margins: equations.map((parameters, i) => ({ symbol: `S${i}`, parameters, minVariance: 0 })),
    joint: { a: 0, b: 0, corrected: false, target: q.slice() },
    gaps: { precision: Float64Array.of(1, 0, 0, 1), sizes: Float64Array.of(1) },
  };
  return new JointFilter({ model: bekk ? withBekk(model, bekk) : model, margins, q, bar: 0 });
}

function pathsOf({ state }, residuals) {
  const sources = state.model.margins.map(({ parameters }, i) => ({
    parameters,
    start: state.margins[i],
    residuals: residuals[i],
  }));
  return simulatePaths(sources, request(residuals.length), new Float64Array(residuals.length * PATHS), state).moves;
}

test.each([
  [
    "ARMA-GJR(2, 2)",
    { mu: 0.3, phi: 0.6, theta: -0.3, omega: 0.1, alphas: [0.05, 0.1], gammas: [0.1, 0.05], betas: [0.2, 0.4] },
    { lags: [{ alpha: 0.1, gamma: 0.05, beta: 0.4 }] },
  ],
  [
    "ARMA-EGARCH",
    { mu: 0.3, phi: -0.4, theta: 0.7, omega: -0.1, alphas: [0.3], gammas: [-0.2], betas: [0.9], isLogarithmic: true },
    { lags: [], logarithmic: { meanNews: 0, newsVariance: 0.3 ** 2 * (1 - 2 / Math.PI) + 0.2 ** 2 } },
  ],
])("%s: closed form and scenarios agree with the textbook process", (_, truth, terms) => {
  const {
    mu,
    phi,
    theta,
    omega,
    alphas: [alpha],
    gammas: [gamma],
    betas: [beta],
  } = truth;
  const equation = { mu, phi, omega, alpha, gamma, beta, terms: { theta, links: [], ...terms } };
  const start = { mean: 1, variance: 3, past: terms.lags.length > 0 ? Float64Array.of(0, 0, 3) : undefined };
  const { shocks } = draws(1);
  const { mean, volatility } = seriesMoments(equation, start, scales);
  const moments = { mean: [mean], covariance: [volatility ** 2] };
  expectMoments(moments, [
    Array.from({ length: PATHS }, () => scaledSum(seriesPath(truth, shocks(scales.length), start).returns)),
  ]);
  expectMoments(moments, pathsOf(filterOf([equation], [start], Float64Array.of(1)), [noise(PATHS, 2)]));
});

test.each([
  [12, -0.4],
  [20, 0.3],
])("under a skewed t (%d, %d) a GJR's forecast counts falls by their share of the variance", (nu, lambda) => {
  const ranks = 4000;
  const law = Array.from({ length: ranks }, (_, k) => hansenQuantile({ nu, lambda }, (k + 0.5) / ranks));
  const gjr = { ...plain, omega: 0.1, alpha: 0.02, gamma: 0.3, beta: 0.6, nu, lambda };
  const start = { mean: 0, variance: 2 };
  const second = average(law.map((z) => 0.1 + (z < 0 ? 0.32 : 0.02) * 2 * z * z + 0.6 * 2));
  const two = Float64Array.of(1, 1);
  for (const equation of [gjr, { ...gjr, terms: { theta: 0, lags: [], links: [] } }]) {
    const filter = filterOf([equation], [start], Float64Array.of(1));
    expectRelative(forecastMoments(filter, { count: 2, scales: [two] }).covariance[0] - 2, second, 1e-3);
    expectRelative(momentsAhead(equation, start, two).volatility ** 2 - 2, second, 1e-3);
  }
});

const bySymbol = (paths) => [0, 1].map((i) => paths.map((rows) => scaledSum(rows.map((row) => row[i]))));

// The closed form takes E(σ₁·σ₂) as √(E h₁·E h₂), which is exact only in these two cases.
describe.each([
  [
    "spillover and no correlation",
    [
      [0.05, 0.15],
      [0.02, 0.1],
    ],
    0,
  ],
  [
    "correlation and variances that shocks do not move",
    [
      [0, 0],
      [0, 0],
    ],
    0.6,
  ],
])("a VAR(1) with %s", (_, a, rho) => {
  const truth = {
    omega: [0.1, 0.2],
    a,
    beta: [0.6, 0.8],
    phi: [
      [0.2, -0.4],
      [0.3, 0.5],
    ],
  };
  const equations = [0, 1].map((i) => {
    const link = { asset: 1 - i, lead: truth.phi[i][1 - i], spillover: truth.a[i][1 - i], typicalSquare: 7 };
    const own = { phi: truth.phi[i][i], omega: truth.omega[i], alpha: truth.a[i][i], beta: truth.beta[i] };
    return { ...plain, ...own, terms: { theta: 0, lags: [], links: [link] } };
  });
  const start = { means: [0.5, -1], variances: [1, 4] };
  const fresh = () =>
    filterOf(
      equations,
      [0, 1].map((i) => ({ mean: start.means[i], variance: start.variances[i] })),
      Float64Array.of(1, rho, rho, 1),
    );
  const tied = ([x, y]) => [x, rho * x + Math.sqrt(1 - rho ** 2) * y];

  test("closed form and scenarios agree with the textbook process", () => {
    const { shocks } = draws(3);
    const moments = forecastMoments(fresh(), request(2));
    const paths = Array.from(
      { length: PATHS },
      () =>
        spilloverPath(
          truth,
          [...scales].map(() => tied(shocks(2))),
          start,
        ).rows,
    );
    expectMoments(moments, bySymbol(paths));
    const residuals = Array.from({ length: PATHS }, () => tied(shocks(2)));
    expectMoments(
      moments,
      pathsOf(
        fresh(),
        [0, 1].map((i) => Float64Array.from(residuals, (row) => row[i])),
      ),
    );
  });

  test("a symbol without a return keeps its state, and spills its typical square", () => {
    const filter = fresh();
    filter.update({ values: Float64Array.of(2.5, 0), observed: Uint8Array.of(1, 0) });
    expect(filter.state.margins[1]).toEqual({ mean: -1, variance: 4 });
    expectRelative(filter.state.margins[0].variance, 0.1 + a[0][0] * 2 ** 2 + a[0][1] * 7 + 0.6, 1e-12);
  });
});

describe("a full BEKK", () => {
  const truth = {
    omega: [
      [0.1, 0.05],
      [0.05, 0.2],
    ],
    a: [
      [0.3, -0.15],
      [0.1, 0.25],
    ],
    b: [
      [0.8, 0.15],
      [-0.1, 0.9],
    ],
  };
  const start = [
    [1, 1.2],
    [1.2, 4],
  ];
  const [omega, a, b, q] = [truth.omega, truth.a, truth.b, start].map((matrix) => Float64Array.from(matrix.flat()));
  const fresh = () =>
    filterOf(
      [plain, plain],
      [1, 4].map((variance) => ({ mean: 0, variance })),
      q.slice(),
      { omega, a, b, isDiagonal: false },
    );

  test("the closed form agrees with the textbook process, as do the variances of scenarios at today's correlation", () => {
    const { shocks } = draws(4);
    const moments = forecastMoments(fresh(), request(2));
    const paths = Array.from(
      { length: PATHS / 2 },
      () =>
        bekkPath(
          truth,
          [...scales].map(() => shocks(2)),
          start,
        ).rows,
    );
    expectMoments(moments, bySymbol(paths));
    const [x, y] = [5, 6].map((seed) => noise(PATHS, seed));
    for (const [i, totals] of pathsOf(fresh(), [x, x.map((value, k) => 0.6 * value + 0.8 * y[k])]).entries())
      expectRelative(covarianceOf(totals, totals), moments.covariance[3 * i], 0.05);
  });

  test("through a long gap a symbol keeps its variance, and H stays definite", () => {
    const filter = fresh();
    for (const value of noise(300, 7))
      filter.update({ values: Float64Array.of(value, 0), observed: Uint8Array.of(1, 0) });
    expect(filter.volatility(1)).toBe(2);
    expect(Math.abs(filter.correlation()[1])).toBeLessThan(1);
  });
});

describe("a symbol that is shut keeps its mean and variance until it opens", () => {
  const garch = { mu: 0, phi: 0.5, omega: 0.1, alpha: 0.1, gamma: 0, beta: 0.7 };
  const link = (asset) => ({ asset, lead: 0.3, spillover: 0.1, typicalSquare: 2 });
  const linked = [1, 0].map((other) => ({ ...garch, terms: { theta: 0.2, lags: [], links: [link(other)] } }));
  const diagonal = (value) => Float64Array.of(value, 0, 0, value);
  const bekk = { omega: diagonal(0.1), a: diagonal(0.3), b: diagonal(0.8), isDiagonal: true };
  const steps = { count: 6, scales: [scales, Float64Array.of(0, 0, 0, 0, 0, 2)], differences: [true, true] };
  const fresh = (equations, joint) =>
    filterOf(
      equations,
      [1, 9].map((variance) => ({ mean: 1, variance })),
      Float64Array.of(1, 0, 0, joint ? 9 : 1),
      joint,
    );

  test("a book's series", () => {
    const { mean, volatility } = momentsAhead(garch, { mean: 1, variance: 9 }, steps.scales[1]);
    expect([mean, volatility]).toEqual([2 * 1, 2 * 3]);
  });

  test.each([
    ["AR(1)-GARCH", [garch, garch]],
    ["links", linked],
    ["BEKK", [garch, garch], bekk],
  ])("%s", (_, equations, joint) => {
    const moments = forecastMoments(fresh(equations, joint), steps);
    expectRelative(moments.mean[1], 2 * 1, 1e-12);
    expectRelative(moments.covariance[3], 2 ** 2 * 9, 1e-12);
    const { state } = fresh(equations, joint);
    const sources = state.model.margins.map(({ parameters }, i) => ({
      parameters,
      start: state.margins[i],
      residuals: noise(PATHS, 5 + i),
    }));
    expectMoments(moments, simulatePaths(sources, steps, new Float64Array(2 * PATHS), state).moves);
  });
});
