import { expect, test } from "vitest";
import { fitJointSkewedT, jointSkewedTLikelihood } from "../../../../src/models/static/joint-skewed-t.js";
import { fitMethod, outlookOf, tailOf } from "../../../support/forecasts.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { garchPath, noise, sampleOf } from "../../../support/simulate.js";
import { jointSkewedT } from "../../../support/simulate-skewed.js";

const TRUTH = { nu: 6, lambdas: [-0.4, 0.25, 0] };

test("the gradient is that of central differences", () => {
  const likelihood = jointSkewedTLikelihood(jointSkewedT(TRUTH, 200, 1), ["x", "y", "z"]);
  const at = { nu: 5, x: -0.2, y: 0.4, z: 0.1 };
  const blank = () => ({ nu: 0, x: 0, y: 0, z: 0 });
  const gradient = blank();
  likelihood(at, gradient);
  for (const name of Object.keys(at)) {
    const [below, above] = [-1e-6, 1e-6].map((step) => likelihood({ ...at, [name]: at[name] + step }, blank()));
    expectRelative(gradient[name], (above - below) / 2e-6, 1e-5);
  }
});

test("known parameters are recovered, beside a series that never moves", () => {
  const { nu, lambdas } = fitJointSkewedT([...jointSkewedT(TRUTH, 8000, 2), new Float64Array(8000)]);
  expectAbsolute(nu, 6, 0.6);
  for (const [i, lambda] of TRUTH.lambdas.entries()) expectAbsolute(lambdas[i], lambda, 0.04);
  expect(lambdas[3]).toBe(0);
});

test("parametric finds the true VaR and ES of long and short books", () => {
  // The symmetric root of a correlation of sin(2·angle).
  const [own, other] = [Math.cos(0.3), Math.sin(0.3)];
  const residuals = (length, seed) => {
    const [x, y] = jointSkewedT({ nu: 6, lambdas: [-0.4, -0.2] }, length, seed);
    return [x.map((value, t) => own * value + other * y[t]), y.map((value, t) => own * value + other * x[t])];
  };
  const paths = residuals(6001, 3).map((z) => garchPath({ omega: 0.05, alpha: 0.08, beta: 0.87 }, z));
  const sample = sampleOf(paths.map(({ returns }) => returns.subarray(0, 6000)));
  const model = {
    method: "parametric",
    distribution: "skew-t",
    volatility: "garch",
    correlation: "ccc",
    paths: 40_000,
  };
  const { moves } = fitMethod(model, sample).forecaster.forecast(outlookOf([[1], [1]]));
  const truth = residuals(60_000, 4).map((z, i) => z.map((value) => value * Math.sqrt(paths[i].variances[6000])));
  for (const amounts of [
    [1, 1],
    [-1, -1],
    [1, -1],
  ]) {
    expectRelative(tailOf(moves, amounts).var, tailOf(truth, amounts).var, 0.07);
    expectRelative(tailOf(moves, amounts).es, tailOf(truth, amounts).es, 0.09);
  }
  expect(tailOf(moves, [1, 1]).var).toBeGreaterThan(1.3 * tailOf(moves, [-1, -1]).var);
});

test("parametric gives a diversified book the skew of the market that it holds", () => {
  const size = 12;
  const returnsOf = (length, seed) => {
    const [market] = jointSkewedT({ nu: 6, lambdas: [-0.4] }, length, seed);
    return Array.from({ length: size }, (_, i) => noise(length, 100 * seed + i).map((own, t) => own + market[t]));
  };
  const model = { method: "parametric", distribution: "skew-t", correlation: "ccc" };
  const { moves } = fitMethod(model, sampleOf(returnsOf(3000, 5))).forecaster.forecast(
    outlookOf(Array(size).fill([1])),
  );
  const truth = returnsOf(30_000, 6);
  for (const amounts of [Array(size).fill(1), Array(size).fill(-1)])
    expectRelative(tailOf(moves, amounts).var, tailOf(truth, amounts).var, 0.1);
});
