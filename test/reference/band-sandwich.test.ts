import { describe, expect, test } from "vitest";
import { DEFAULT_JOINT } from "../../src/models/joint/fit-joint.js";
import { errorModelOf } from "../../src/risk/bands/estimation-risk.js";
import { residualSizeError } from "../../src/risk/bands/quantile-errors.js";
import { DEFAULT_BANDS } from "../../src/risk/bands/settings.js";
import { fhs } from "../../src/risk/methods/fhs.js";
import { factorOfThree, marginPath, numericalSandwich, pairPath } from "../support/numerical-sandwich.js";
import { equicorrelation, simulateMarket } from "../support/simulate.js";

const MARGIN = { mu: 0.05, phi: 0.2, omega: 0.1, alpha: 0.12, beta: 0.78 };
const ASSETS = [0, 1, 2];
const AMOUNTS = [1, -1.2, 0.3];
const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];

function fitted(sample, choices) {
  const methodSettings = { ...DEFAULT_JOINT, bands: DEFAULT_BANDS, root: "cholesky", ...choices };
  return fhs.forecaster(fhs.fit({ sample, methodSettings, firstBar: 0, previous: undefined }).state, methodSettings);
}

function study(size, bars, nu = undefined) {
  const { sample } = simulateMarket(MARGIN, { a: 0.08, b: 0.8, nu, target: equicorrelation(size, 0.6) }, bars, 3);
  const model = fitted(sample, { mean: "ar1", volatility: "garch", distribution: nu ? "t" : "normal" });
  const { margins, joint } = model.parameters;
  const pairs = [[0, 2], ...margins.slice(1).map((_, i) => [i, i + 1])];
  const estimate = Object.fromEntries([
    ...margins.flatMap(({ parameters }, i) => Object.keys(MARGIN).map((name) => [name + i, parameters[name]])),
    ...pairs.map(([i, j]) => [`s${i},${j}`, joint.target[i * size + j]]),
    ["a", joint.a],
    ["b", joint.b],
    ...(nu ? [["nu", joint.nu], ...margins.map(({ parameters }, i) => [`nu${i}`, parameters.nu])] : []),
  ]);
  const columns = sample.map(({ values }) => values);
  return { model, columns, estimate };
}

/** The book's next mean and volatility, those of its replayed scenarios, and the size of all whitened residuals. */
function figures(x, columns) {
  const paths = ASSETS.map((i) => marginPath(x, columns[i], i));
  const correlations = PAIRS.map(([i, j]) => pairPath(x, x[`s${i},${j}`], paths[i].z, paths[j].z).correlations);
  const factorAt = (t) => factorOfThree(correlations[0][t], correlations[1][t], correlations[2][t]);
  const bars = columns[0].length;
  const w = ASSETS.map((i) => AMOUNTS[i] * paths[i].sigmas[bars]);
  const m = factorAt(bars);
  const c = [w[0] + w[1] * m[0] + w[2] * m[2], w[1] * m[1] + w[2] * m[3], w[2] * m[4]];
  let [total, squares, pooled] = [0, 0, 0];
  for (let t = 0; t < bars; t++) {
    const l = factorAt(t);
    const e0 = paths[0].z[t];
    const e1 = (paths[1].z[t] - l[0] * e0) / l[1];
    const e2 = (paths[2].z[t] - l[2] * e0 - l[3] * e1) / l[4];
    const scenario = c[0] * e0 + c[1] * e1 + c[2] * e2;
    total += scenario;
    squares += scenario ** 2;
    pooled += e0 * e0 + e1 * e1 + e2 * e2;
  }
  const mean = ASSETS.reduce((sum, i) => sum + AMOUNTS[i] * paths[i].means[bars], 0);
  return {
    mean,
    logVolatility: Math.log(Math.hypot(...c)),
    replayedMean: mean + total / bars,
    replayedLogVolatility: Math.log(squares) / 2,
    logSize: Math.log(pooled) / 2,
  };
}

/**
 * Term by term. The judge takes the observed Hessian and the product the expected one, which differ by O(bars^−½).
 * Without the cross terms, a volatility's gap is 0.5 to 0.9.
 */
function expectSameTerms(actual, expected) {
  const gap = Math.hypot(...expected.map((value, g) => actual[g] - value)) / Math.hypot(...expected);
  expect(gap).toBeLessThan(0.15);
}

describe("against a sandwich of numerical derivatives", () => {
  test("three assets have the same errors in the forecast, its replay and the pooled residuals", () => {
    const { model, columns, estimate } = study(3, 10_000);
    const errorOf = numericalSandwich(estimate, columns);
    const expected = (name) => errorOf((x) => figures(x, columns)[name]);
    const direct = errorModelOf("law", model).of(ASSETS, AMOUNTS);
    expectSameTerms(direct.inMean, expected("mean"));
    expectSameTerms(direct.inLogVolatility, expected("logVolatility"));
    const replayed = errorModelOf("book", model).of(ASSETS, AMOUNTS);
    expectSameTerms(replayed.inMean, expected("replayedMean"));
    expectSameTerms(replayed.inLogVolatility, expected("replayedLogVolatility"));
    const { level, whitening, tangent } = model.state.errors.full;
    expectSameTerms(residualSizeError(level, whitening), expected("logSize"));
    for (const name of ["a", "b"])
      expectSameTerms(
        tangent.directions[name],
        errorOf((x) => x[name]),
      );
  });

  test("so have eleven, whose likelihood is composite", () => {
    const { model, columns, estimate } = study(11, 3000);
    const errorOf = numericalSandwich(estimate, columns);
    expectSameTerms(
      errorModelOf("law", model).of(ASSETS, AMOUNTS).inLogVolatility,
      errorOf((x) => figures(x, columns).logVolatility),
    );
    for (const name of ["a", "b"])
      expectSameTerms(
        model.tangent.state.directions[name],
        errorOf((x) => x[name]),
      );
  });

  test("and so has a joint t", () => {
    const { model, columns, estimate } = study(3, 10_000, 8);
    const errorOf = numericalSandwich(estimate, columns);
    const { nu, tangent } = model.state.errors.full;
    for (const [name, errors] of Object.entries({ nu, a: tangent.directions.a, b: tangent.directions.b }))
      expectSameTerms(
        errors,
        errorOf((x) => x[name]),
      );
  });
});
