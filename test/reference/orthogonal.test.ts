import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { fitSeriesDynamics } from "../../src/models/dynamics/fit-equation.js";
import { DEFAULT_DYNAMICS } from "../../src/models/dynamics/specification.js";
import { fitByMoments } from "../../src/models/orthogonal/fit-by-moments.js";
import { principalComponents } from "../../src/models/orthogonal/principal-components.js";
import { fitMethod, outlookOf, tailOf } from "../support/forecasts.js";
import { expectAbsolute, expectRelative } from "../support/numbers.js";
import { draws, garchPath, noise, sampleOf } from "../support/simulate.js";

const GJR = { omega: 0.08, alpha: 0.06, gamma: 0.1, beta: 0.81 };
const mix = (matrix, series) =>
  matrix.map((row) => series[0].map((_, t) => row.reduce((sum, w, k) => sum + w * series[k][t], 0)));

/** Negated χ²(4) of unit variance, with a skew of −1.4. */
function skewedNoise(length, seed) {
  const { uniform } = draws(seed);
  return Float64Array.from({ length }, () => (2 + Math.log((1 - uniform()) * (1 - uniform()))) / Math.SQRT2);
}

/** ARMA(1, 1) returns with GJR shocks. */
function armaGjr({ phi, theta }, residuals) {
  const shocks = garchPath(GJR, residuals).returns;
  const returns = shocks.slice();
  for (let t = 1; t < returns.length; t++) returns[t] += phi * returns[t - 1] + theta * shocks[t - 1];
  return returns;
}

describe("principal components", () => {
  const columns = mix(
    [
      [3, 1, 0],
      [2, -1, 0.5],
      [0.1, 0.2, 0.3],
    ],
    [1, 2, 3].map((seed) => noise(300, seed)),
  );

  test("have the covariance's eigenvalues, and add up to the returns", () => {
    const centred = new Matrix(columns).center("row");
    const { realEigenvalues } = new EigenvalueDecomposition(centred.mmul(centred.transpose()).div(300));
    const found = principalComponents(columns, "covariance");
    for (const [k, value] of realEigenvalues.toSorted((a, b) => b - a).entries())
      expectRelative(Math.hypot(...found[k].loadings) ** 2, value, 1e-9);
    const series = mix(
      found.map(({ weights }) => [...weights]),
      columns,
    );
    const rebuilt = mix(
      columns.map((_, i) => found.map(({ loadings }) => loadings[i])),
      series,
    );
    for (const [i, column] of columns.entries()) expectAbsolute(rebuilt[i][7], column[7], 1e-9);
  });

  test("of the correlation keep a symbol in tiny units, which those of the covariance own up to losing", () => {
    const sample = sampleOf(
      columns.with(
        2,
        columns[2].map((value) => 1e-7 * value),
      ),
    );
    const volatility = (basis) =>
      fitMethod({ method: "orthogonal-evt", mean: "zero", basis }, sample).forecaster.volatility(2);
    expect(volatility("correlation")).toBeGreaterThan(0);
    expect(volatility("covariance")).toBe(0);
  });
});

test.each([
  ["qml", "normal", noise],
  ["gmm", "skewed", skewedNoise],
])("%s recovers the ARMA-GJR of each component from %s residuals", (estimator, _, residualsOf) => {
  const means = [
    { phi: 0.5, theta: -0.2 },
    { phi: -0.4, theta: 0.1 },
  ];
  const series = means.map((mean, k) => armaGjr(mean, residualsOf(8000, k + 1)));
  const sample = sampleOf(
    mix(
      [
        [3, 1],
        [1.5, -2],
      ],
      series.with(
        1,
        series[1].map((value) => 0.3 * value),
      ),
    ),
  );
  const { state, faults } = fitMethod({ method: "orthogonal-evt", basis: "covariance", estimator }, sample);
  expect(faults).toEqual([]);
  for (const [k, { dynamics, loadings }] of state.own.model.components.entries()) {
    expectAbsolute(dynamics.phi, means[k].phi, 0.1);
    expectAbsolute(dynamics.terms.theta, means[k].theta, 0.1);
    expectAbsolute(dynamics.beta, GJR.beta, 0.05);
    // The second component comes out negated, and its asymmetry with it.
    expectAbsolute(Math.sign(loadings[0]) * dynamics.gamma, GJR.gamma, 0.05);
  }
});

test("under skewed residuals GMM is closer to the truth than QML", () => {
  const specification = { ...DEFAULT_DYNAMICS, mean: "ar1" };
  const squares = { qml: 0, gmm: 0 };
  for (let seed = 1; seed <= 40; seed++) {
    const { returns } = garchPath({ ...GJR, phi: 0.2 }, skewedNoise(1500, seed));
    const qml = fitSeriesDynamics(returns, specification).parameters;
    const gmm = fitByMoments(returns, specification, qml);
    for (const [name, { phi, alpha, gamma }] of Object.entries({ qml, gmm }))
      squares[name] += (phi - 0.2) ** 2 + (alpha - GJR.alpha) ** 2 + (gamma - GJR.gamma) ** 2;
  }
  expect(squares.gmm).toBeLessThan(0.8 * squares.qml);
});

test.each(["ml", "hill"])("%s recovers the shape of each tail", (tail) => {
  const { uniform } = draws(5);
  const returns = Float64Array.from({ length: 20_000 }, () =>
    uniform() < 0.5 ? -((1 - uniform()) ** -0.3) : (1 - uniform()) ** -0.1,
  );
  const { state } = fitMethod({ method: "orthogonal-evt", mean: "zero", tail }, sampleOf([returns]));
  const { lower, upper } = state.own.model.components[0].law;
  expectAbsolute(lower.xi, 0.3, 0.07);
  expectAbsolute(upper.xi, 0.1, 0.07);
});

describe("on normal returns", () => {
  const LOADINGS = [
    [2, 0.6],
    [2, -0.6],
  ];
  const sample = sampleOf(mix(LOADINGS, [noise(10_000, 6), noise(10_000, 7)]));
  const forecasterWith = (choices) =>
    fitMethod({ method: "orthogonal-evt", mean: "zero", ...choices }, sample).forecaster;
  const Z = 2.3263;

  test("simulation gives a book's quantile, also from a component without dynamics", () => {
    const { moves } = forecasterWith({ components: 1 }).forecast(outlookOf([[1], [1]]));
    expectRelative(tailOf(moves, [1, 0]).var, Z * Math.hypot(2, 0.6), 0.06);
    expectRelative(tailOf(moves, [1, -1]).var, Z * 1.2, 0.06);
  });

  test("symbols with different hours share only the bars on which both move", () => {
    const { moves } = forecasterWith({}).forecast(
      outlookOf([
        [1, 1, 2],
        [0, 3, 0],
      ]),
    );
    const [variance, covariance] = [4.36, 3.64];
    expectRelative(tailOf(moves, [1, -1]).var, Z * Math.sqrt(15 * variance - 6 * covariance), 0.06);
  });

  test("the sum adds each component's adverse quantile, whatever its sign", () => {
    const forecast = forecasterWith({ aggregate: "sum" }).forecast(outlookOf([[1], [1]]));
    for (const asset of [0, 1]) {
      const { risk } = forecast.riskOf([{ asset, amount: -1 }], 1);
      expectRelative(risk.tails[0].quantile, Z * 2.6, 0.05);
      expectRelative(risk.tails[0].mean, 2.6652 * 2.6, 0.05);
      expectRelative(tailOf([risk.law().scenarios], [1]).var, risk.tails[0].quantile, 0.005);
    }
  });
});

test("the sum takes the lower tail for a long book and the upper for a short one", () => {
  const returns = skewedNoise(10_000, 8);
  const { forecaster } = fitMethod({ method: "orthogonal-evt", mean: "zero", aggregate: "sum" }, sampleOf([returns]));
  const riskOf = (amount) => forecaster.forecast(outlookOf([[1]])).riskOf([{ asset: 0, amount }], 1).risk;
  for (const amount of [1, -1]) expectRelative(riskOf(amount).tails[0].quantile, tailOf([returns], [amount]).var, 0.06);
  expect(riskOf(1).law().shortTails).toEqual(riskOf(-1).tails);
});
