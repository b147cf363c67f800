import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import { expect, test } from "vitest";
import { lookUp } from "../../src/math/tabulated.js";
import { residualTable, scoreTable, toNormalScore } from "../../src/models/copula/scores.js";
import { fitMethod, outlookOf, tailOf } from "../support/forecasts.js";
import { expectAbsolute, expectBetween, expectRelative } from "../support/numbers.js";
import { equicorrelation } from "../support/simulate.js";
import { copulaResiduals, hansenQuantile, simulateCopula } from "../support/simulate-skewed.js";

const GJR = { omega: 0.05, alpha: 0.04, gamma: 0.08, beta: 0.87 };
const MARGINS = [
  { ...GJR, nu: 5, lambda: -0.3 },
  { ...GJR, nu: 12, lambda: 0.2 },
  { ...GJR, nu: 7, lambda: 0 },
];

test.each([undefined, 4])("with nu %s the tables keep a residual's rank, there and back", (nu) => {
  const [toScore, scores, residuals] = [toNormalScore(MARGINS[0]), scoreTable(nu), residualTable(nu, MARGINS[0])];
  for (const p of [1e-4, 0.01, 0.3, 0.62, 0.99, 0.9999]) {
    const residual = hansenQuantile(MARGINS[0], p);
    expectRelative(normalCdf(toScore(residual), 0, 1), p, 1e-8);
    expectRelative(lookUp(residuals, lookUp(scores, toScore(residual))), residual, 2e-3);
  }
  for (const jump of [-1e6, 1e6]) expectBetween(Math.sign(jump) * lookUp(scores, toScore(jump)), 5, 25);
});

test.each([
  ["t", 5],
  ["normal", undefined],
])("a %s copula's parameters are recovered, across gaps", (family, nu) => {
  const sample = simulateCopula(MARGINS, { a: 0.05, b: 0.9, target: equicorrelation(3, 0.5), nu }, 5000, 1);
  for (let t = 3; t < 5000; t += 50) sample[1].observed[t] = sample[1].values[t] = 0;
  const { state, faults } = fitMethod({ method: "copula", family }, sample);
  expect(faults).toEqual([]);
  for (const [i, { parameters }] of state.margins.model.margins.entries()) {
    expectAbsolute(1 / parameters.nu, 1 / MARGINS[i].nu, 0.04);
    expectAbsolute(parameters.lambda, MARGINS[i].lambda, 0.05);
  }
  const { a, b, target } = state.copula.scores.joint;
  expectAbsolute(a, 0.05, 0.015);
  expectAbsolute(b, 0.9, 0.03);
  expectAbsolute(target[1], 0.5, 0.06);
  expectAbsolute(1 / (state.copula.nu ?? Number.POSITIVE_INFINITY), nu ? 1 / nu : 0, 0.03);
});

test.each([
  [3, undefined, 0],
  [12, 6, 1 / 6],
])("the copula's nu is not the margins': %i symbols with nu %s", (size, nu, inverse) => {
  const margins = Array.from({ length: size }, () => MARGINS[0]);
  const sample = simulateCopula(margins, { a: 0, b: 0, target: equicorrelation(size, 0.5), nu }, 1500, 2);
  expectAbsolute(1 / fitMethod({ method: "copula", correlation: "ccc" }, sample).state.copula.nu, inverse, 0.04);
});

test("VaR and ES are those of the fitted law, simulated plainly", () => {
  const sample = simulateCopula(MARGINS.slice(0, 2), { a: 0, b: 0, target: equicorrelation(2, 0.6), nu: 4 }, 1500, 3);
  const fit = fitMethod({ method: "copula", correlation: "ccc", paths: 50_000 }, sample);
  const { state } = fit;
  const shapes = state.margins.model.margins.map(({ parameters }) => parameters);
  const { target } = state.copula.scores.joint;
  const joint = { a: 0, b: 0, target: equicorrelation(2, target[1] / Math.sqrt(target[0] * target[3])) };
  const plain = copulaResiduals(shapes, { ...joint, nu: Math.round(state.copula.nu) }, 50_000, 4).map((z, i) =>
    z.map((value) => value * fit.forecaster.volatility(i)),
  );
  const { moves } = fit.forecaster.forecast(outlookOf([[1], [1]]));
  for (const amounts of [
    [1, 0],
    [1, 1],
    [1, -1],
    [-1, -1],
  ]) {
    const [actual, expected] = [moves, plain].map((columns) => tailOf(columns, amounts));
    expectRelative(actual.var, expected.var, 0.05);
    expectRelative(actual.es, expected.es, 0.07);
  }
  expectRelative(tailOf(moves, [1, 0]).var, -fit.forecaster.volatility(0) * hansenQuantile(shapes[0], 0.01), 0.03);
});
