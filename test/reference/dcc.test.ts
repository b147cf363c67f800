import { describe, test } from "vitest";
import { fitDcc } from "../../src/models/correlation/fit-dcc.js";
import { fitJoint } from "../../src/models/joint/fit-joint.js";
import { initialJointState, JointFilter } from "../../src/models/joint/joint-filter.js";
import { forecastMoments } from "../../src/models/joint/joint-forecast.js";
import { jointLogLikelihood } from "../../src/models/joint/joint-likelihood.js";
import { completeSeries } from "../../src/models/sample.js";
import { unitSteps } from "../../src/models/steps.js";
import { referenceValues } from "../support/market-data.js";
import { expectAbsolute, expectRelative } from "../support/numbers.js";
import { percentReturns } from "./daily-returns.js";

const { fits } = referenceValues("dcc.json").dcc;
const sample = fits.mvnorm.series.map((index) => completeSeries(index, percentReturns(index)));

function expectMatrix(actual, expectedRows, tolerance) {
  for (const [k, expected] of expectedRows.flat().entries())
    expectRelative(actual[k], expected, tolerance, `entry ${k}`);
}

const nextCovariance = (filter) => forecastMoments(filter, unitSteps(4, 1)).covariance;

describe.each(Object.keys(fits))("rmgarch's %s", (name) => {
  const peer = fits[name];
  const studentT = peer.shape !== null;

  test("the filter at the peer's parameters", () => {
    const margins = sample.map(({ symbol }) => {
      const { mu, omega, alpha1, beta1 } = peer.univariate[symbol].params;
      return { symbol, parameters: { mu, phi: 0, omega, alpha: alpha1, gamma: 0, beta: beta1 }, minVariance: 0 };
    });
    const joint = {
      a: peer.a,
      b: peer.b,
      nu: peer.shape,
      corrected: false,
      target: Float64Array.from(peer.Qbar.flat()),
    };
    const state = initialJointState({ margins, joint, gaps: {} }, sample);
    for (const [i, { values }] of sample.entries()) {
      // rugarch's start: h₁ = mean(e²).
      state.margins[i].variance =
        values.reduce((sum, y) => sum + (y - margins[i].parameters.mu) ** 2, 0) / values.length;
    }
    const filter = new JointFilter(state);
    expectAbsolute(
      jointLogLikelihood(filter, sample, studentT),
      peer.numpy_check.loglik_at_these_params.Q1_equals_Qbar,
      1e-6,
    );
    expectMatrix(nextCovariance(filter), peer.H_next, 1e-9);
    const [nine, ten] = [9, 10].map((days) => forecastMoments(filter, unitSteps(4, days)).covariance);
    const tenthDay = ten.map((total, k) => total - nine[k]);
    expectMatrix(tenthDay, peer.H_step10, 1e-9);
  });

  test("the fit", () => {
    const distribution = name === "mvt_t_margins" ? "t" : "normal";
    const fit = fitJoint(sample, { mean: "constant", volatility: "garch", distribution, correlation: "dcc" });
    const residuals = fit.marginFits.map((margin) => margin.residuals);
    const joint = name === "mvt" ? fitDcc(residuals, { correlation: "dcc", studentT }).parameters : fit.model.joint;
    expectAbsolute(joint.a, peer.a, 1e-3);
    expectAbsolute(joint.b, peer.b, 3e-3);
    if (studentT) expectRelative(joint.nu, peer.shape, 0.02);
    const filter = new JointFilter(initialJointState({ ...fit.model, joint }, sample));
    expectAbsolute(jointLogLikelihood(filter, sample, studentT), peer.loglik, 0.5);
    expectMatrix(nextCovariance(filter), peer.H_next, 0.005);
  });
});
