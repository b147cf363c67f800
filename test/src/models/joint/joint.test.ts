import { determinant, Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { calibrateJoint, fitJoint } from "../../../../src/models/joint/fit-joint.js";
import { reportJointFit } from "../../../../src/models/joint/fit-report.js";
import { initialJointState, JointFilter } from "../../../../src/models/joint/joint-filter.js";
import { forecastMoments } from "../../../../src/models/joint/joint-forecast.js";
import { jointLogLikelihood } from "../../../../src/models/joint/joint-likelihood.js";
import { rowsOf } from "../../../../src/models/sample.js";
import { unitSteps } from "../../../../src/models/steps.js";
import { ewmaParameters } from "../../../../src/models/volatility/forms/ewma.js";
import { expectAbsolute, expectBetween, expectRelative } from "../../../support/numbers.js";
import { equicorrelation, garchPath, noise, sampleOf, simulateDcc, simulateMarket } from "../../../support/simulate.js";
import { expectSame, flat, spectral, square } from "../../math/matrix/matrices.js";
import { sparse } from "../awkward-samples.js";

const MARGIN = { mu: 0, phi: 0, omega: 0.05, alpha: 0.04, gamma: 0.1, beta: 0.86 };
const market = (size, length) =>
  simulateMarket(MARGIN, { a: 0.04, b: 0.9, target: equicorrelation(size, 0.5) }, length, 1).sample;
const covarianceOf = (filter, steps = 1) => square(forecastMoments(filter, unitSteps(filter.size, steps)).covariance);
const riskMetrics = (sample) => calibrateJoint(sample, () => ewmaParameters(0.94), { a: 0.06, b: 0.94 }).model;

function filtered(model, sample) {
  const filter = new JointFilter(initialJointState(model, sample));
  for (const row of rowsOf(sample)) filter.update(row);
  return filter;
}

test.each([3, 12])("EWMA margins give the RiskMetrics recursion for %i assets, and the square root of time", (size) => {
  const sample = market(size, 200);
  const filter = new JointFilter(initialJointState(riskMetrics(sample), sample));
  const plain = covarianceOf(filter);
  for (const row of rowsOf(sample)) {
    const y = Matrix.columnVector([...row.values]);
    plain.mul(0.94).add(y.mmul(y.transpose()).mul(0.06));
    filter.update(row);
    expectSame(covarianceOf(filter), plain);
  }
  expectSame(covarianceOf(filter, 10), plain.mul(10));
});

test("the joint likelihood is the normal density of what was observed, even of 50 sigmas", () => {
  const sample = market(3, 60);
  sample[0].values[30] = -50;
  [sample[1].values[9], sample[1].observed[9]] = [0, 0];
  const start = () => new JointFilter(initialJointState(riskMetrics(sample), sample));
  const filter = start();
  let expected = 0;
  for (const row of rowsOf(sample)) {
    const seen = [0, 1, 2].filter((i) => row.observed[i]);
    const covariance = new Matrix(covarianceOf(filter).selection(seen, seen));
    const y = Matrix.columnVector(seen.map((i) => row.values[i]));
    expected -=
      (seen.length * Math.log(2 * Math.PI) + Math.log(determinant(covariance)) + y.dot(solve(covariance, y))) / 2;
    filter.update(row);
  }
  expectRelative(jointLogLikelihood(start(), sample, false), expected, 1e-10);
});

test("through a long gap a symbol keeps its variance and its correlation", () => {
  const sample = market(2, 600);
  const filter = filtered(fitJoint(sample).model, sample);
  const before = filter.volatility(1);
  let total = 0;
  for (const shock of noise(1000, 3)) {
    filter.update({ values: Float64Array.of(shock * filter.volatility(0), 0), observed: Uint8Array.of(1, 0) });
    total += filter.correlation()[1];
  }
  expect(filter.volatility(1)).toBe(before);
  expectAbsolute(total / 1000, filter.state.model.joint.target[1], 0.06);
});

test("moments over several scaled bars agree with simulated paths", () => {
  const margin = { ...MARGIN, mu: 0.1, phi: 0.3 };
  const joint = { a: 0.03, b: 0.8, target: equicorrelation(2, 0.2), corrected: true };
  const starts = [
    { mean: 0.8, variance: 3 },
    { mean: -0.5, variance: 0.4 },
  ];
  const scales = [Float64Array.of(2, 1, 1, 0.5, 1), Float64Array.of(1, 1, 3, 1, 1)];
  const q = equicorrelation(2, 0.8);
  const sums = new Matrix(
    Array.from({ length: 12_000 }, (_, seed) =>
      simulateDcc(joint, 5, seed, q).residuals.map((shocks, i) =>
        garchPath(margin, shocks, starts[i]).returns.reduce((total, value, k) => total + value * scales[i][k], 0),
      ),
    ),
  );
  const model = {
    margins: starts.map(() => ({ parameters: margin })),
    joint: { ...joint, target: flat(joint.target) },
  };
  const { mean, covariance } = forecastMoments(new JointFilter({ model, margins: starts, q: flat(q), bar: 0 }), {
    count: 5,
    scales,
  });
  expectSame(mean, sums.mean("column"), 0.16);
  const centred = sums.center("column");
  for (const [k, value] of flat(centred.transpose().mmul(centred).div(sums.rows)).entries())
    expectRelative(covariance[k], value, 0.05);
});

describe.each(["cdcc", "dcc", "ccc"])("degenerate samples under %s", (correlation) => {
  test.each([2, 3, 12])("among %i assets, long one twin and short the other has no variance", (size) => {
    const columns = market(size - 1, 200).map(({ values }) => values);
    const sample = sampleOf([columns[0], ...columns]);
    const { model, notes, faults } = fitJoint(sample, { correlation });
    const h = covarianceOf(filtered(model, sample));
    expectAbsolute(h.get(0, 0) + h.get(1, 1) - 2 * h.get(0, 1), 0, 1e-12);
    expectBetween(h.get(0, 0), 0.1, 10);
    expect(notes.join()).toContain("move as one");
    expect(faults).toEqual([]);
  });

  test("more assets than bars give a definite covariance, and the repair is reported", () => {
    const sample = market(30, 25);
    const { model, notes, faults } = fitJoint(sample, { correlation });
    const covariance = covarianceOf(filtered(model, sample));
    expectSame(
      spectral(covariance, (value) => Number(value > 1e-4)),
      Matrix.eye(30),
    );
    expect(notes.join()).toContain("shrunk by");
    expect(faults).toEqual([]);
  });

  test.each([1, 2, 11])("500 zeros beside %i assets are named, and leave the others' covariance alone", (size) => {
    const others = market(size, 500);
    const sample = sampleOf([new Float64Array(500), ...others.map(({ values }) => values)]);
    const { model, faults } = fitJoint(sample, { correlation });
    expect(faults).toEqual([expect.stringMatching(/^S0: no variance/)]);
    const covariance = covarianceOf(filtered(model, sample));
    expectSame(covariance.getRow(0), Array(size + 1).fill(0));
    expectSame(
      covariance.subMatrix(1, size, 1, size),
      covarianceOf(filtered(fitJoint(others, { correlation }).model, others)),
    );
  });
});

test("90% zeros do not collapse the joint t", () => {
  const { model, notes } = fitJoint(sampleOf([sparse(500, 1), sparse(500, 2)]), { distribution: "t" });
  expectRelative(model.joint.nu, 3, 1e-9);
  expect(notes.join()).toContain("floor of 3");
});

test("a report follows the order of its sample, and the figures do not depend on it", () => {
  const sample = market(3, 300);
  const [forward, backward] = [sample, sample.toReversed()].map((series) => reportJointFit(series, {}));
  expectSame(forward.nextCovariance.flat(), covarianceOf(filtered(fitJoint(sample).model, sample)));
  expect(backward.nextCovariance.flat()).toEqual(forward.nextCovariance.flat().toReversed());
});

test("a symbol that was never observed is named, and puts no NaN in the covariance", () => {
  const sample = [...market(2, 200), { symbol: "NEW", values: new Float64Array(200), observed: new Uint8Array(200) }];
  const { model, faults } = fitJoint(sample);
  expect(faults).toEqual([expect.stringMatching(/^NEW: too few returns/)]);
  expectSame(covarianceOf(filtered(model, sample)).getRow(2), [0, 0, 0]);
});

test("RiskMetrics on fewer bars than assets gives a semi-definite covariance", () => {
  const sample = market(8, 3);
  const covariance = covarianceOf(filtered(riskMetrics(sample), sample));
  expectSame(spectral(covariance, Math.abs), covariance);
});
