import { describe, expect, test } from "vitest";
import { normal } from "../../src/math/distributions/normal.js";
import { studentT } from "../../src/math/distributions/student-t.js";
import { bekkData, bekkLikelihood } from "../../src/models/bekk/bekk-likelihood.js";
import { advanceEquation } from "../../src/models/dynamics/equation-filter.js";
import { fitDynamics, withBekk } from "../../src/models/dynamics/fit-dynamics.js";
import { fitSeriesDynamics } from "../../src/models/dynamics/fit-equation.js";
import { expectations } from "../../src/models/dynamics/forecast.js";
import { reportFit } from "../../src/models/dynamics/report.js";
import { initialJointState, JointFilter } from "../../src/models/joint/joint-filter.js";
import { jointLogLikelihood } from "../../src/models/joint/joint-likelihood.js";
import { completeSeries } from "../../src/models/sample.js";
import { referenceValues } from "../support/market-data.js";
import { expectAbsolute, expectRelative } from "../support/numbers.js";
import { percentReturns } from "./daily-returns.js";

const centred = (values) => values.map((value) => value - values.reduce((total, x) => total + x) / values.length);
const pair = ["DAX", "FTSE"].map((index) => completeSeries(index, centred(percentReturns(index))));

/** The peer writes Aᵀ·e·eᵀ·A, and its scalars are squares. */
function matricesOf({ C, A, G, a, g }) {
  const flipped = (matrix, scalar) =>
    matrix
      ? Float64Array.of(matrix[0][0], matrix[1][0], matrix[0][1], matrix[1][1])
      : Float64Array.of(1, 0, 0, 1).map((x) => x * Math.sqrt(scalar));
  const omega = Float64Array.from(C.flatMap((x) => C.map((y) => x[0] * y[0] + x[1] * y[1])));
  return { omega, a: flipped(A, a), b: flipped(G, g) };
}

describe.each([
  ["scalar", "scalar-bekk"],
  ["diagonal", "diagonal-bekk"],
  ["full", "bekk"],
])("%s BEKK on DAX and FTSE against BEKKs", (name, correlation) => {
  const peer = referenceValues("dcc.json").bekk.fits[name];
  const expected = matricesOf(peer);
  const nextCovariance = peer.numpy_check.H_next.flat();

  test("the filter and likelihood at the peer's parameters", () => {
    const data = bekkData(pair.map(({ values }) => values));
    expectAbsolute(bekkLikelihood(data)(expected).value, peer.loglik, 1e-6);
    const { model } = fitDynamics(pair, { correlation: "scalar-bekk" });
    const filter = new JointFilter(initialJointState(withBekk(model, { ...model.bekk, ...expected }), pair));
    expectAbsolute(jointLogLikelihood(filter, pair, false), peer.loglik, 1e-6);
    for (const [k, entry] of nextCovariance.entries()) expectRelative(filter.state.q[k], entry, 1e-9);
  });

  test("the fit", () => {
    const { bekk } = fitDynamics(pair, { correlation }).model;
    for (const matrix of ["omega", "a", "b"])
      for (const [k, entry] of expected[matrix].entries()) expectAbsolute(bekk[matrix][k], entry, 0.01, matrix);
    const report = reportFit(pair, { correlation });
    expect(report.logLikelihood).toBeGreaterThan(peer.loglik);
    expectAbsolute(report.logLikelihood, peer.numpy_check.loglik_after_further_BFGS, 1e-4);
    for (const [k, entry] of report.nextCovariance.flat().entries()) expectRelative(entry, nextCovariance[k], 0.02);
    expect(Object.keys(report.standardErrors.bekk)).toEqual(Object.keys(report.parameters.bekk));
  });
});

const dax = percentReturns("DAX");
const { models } = referenceValues("garch.json").dax;

function expectForecasts(equation, next, peer, tolerance) {
  const steps = expectations([equation], [next]);
  for (const [k, variance] of peer.variance_forecast.entries()) {
    const { means, variances } = steps.next().value;
    expectRelative(variances[0], variance, tolerance, `variance ${k + 1} bars ahead`);
    if (peer.mean_forecast) expectAbsolute(means[0], peer.mean_forecast[k], tolerance, `mean ${k + 1} bars ahead`);
  }
}

describe.each(["normal", "t"])("DAX ARMA(1,1)-GJR under the %s against rugarch", (distribution) => {
  const peer = models[`ARMA11-GJR-${distribution}`].rugarch;

  test("the filter and forecasts at the peer's parameters and start", () => {
    const { mu, ar1, ma1, omega, alpha1, gamma1, beta1 } = peer.params;
    const equation = {
      mu,
      phi: ar1,
      omega,
      alpha: alpha1,
      gamma: gamma1,
      beta: beta1,
      terms: { theta: ma1, lags: [], links: [] },
    };
    const state = { mean: mu, variance: peer.sigma_first3[0] ** 2 };
    for (const value of dax) advanceEquation(equation, state, value);
    expectForecasts(equation, state, peer, 1e-9);
  });

  test("the fit, whose two roots nearly cancel", () => {
    const { parameters, logLikelihood, next } = fitSeriesDynamics(dax, { mean: "arma", distribution });
    expectAbsolute(logLikelihood, peer.loglik, 2);
    for (const name of ["alpha", "beta", "gamma"])
      expectAbsolute(parameters[name], peer.params[`${name}1`], 0.01, name);
    const law = distribution === "t" ? studentT(parameters.nu) : normal;
    for (const { alpha, VaR, ES } of peer.next_day) {
      expectRelative(-next.mean - Math.sqrt(next.variance) * law.quantile(alpha), VaR, 0.015, "VaR");
      expectRelative(-next.mean - Math.sqrt(next.variance) * law.tailMean(alpha), ES, 0.015, "ES");
    }
  });
});

test("DAX GARCH(2,1) against fGarch", () => {
  const peer = models["constant-GARCH21-normal"].fGarch;
  const choices = { mean: "constant", volatility: "garch", p: 2 };
  const { parameters, standardErrors, logLikelihood } = reportFit([completeSeries("DAX", dax)], choices);
  expectAbsolute(logLikelihood, peer.loglik, 0.01);
  for (const [name, theirs] of Object.entries({
    mu: "mu",
    omega: "omega",
    alpha: "alpha1",
    alpha2: "alpha2",
    beta: "beta1",
  })) {
    expectAbsolute(parameters[name], peer.params[theirs], 1e-3, name);
    expectRelative(standardErrors[name], peer.se_qmle[theirs], 0.05, `standard error of ${name}`);
  }
  const fit = fitSeriesDynamics(dax, choices);
  expectForecasts(fit.parameters, fit.next, peer, 1e-3);
});
