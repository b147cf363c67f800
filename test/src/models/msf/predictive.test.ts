import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { MsfFilter } from "../../../../src/models/msf/msf-filter.js";
import { simulateMsf } from "../../../../src/models/msf/predictive.js";
import { unitSteps } from "../../../../src/models/steps.js";
import { sortedTail } from "../../../support/desk.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { draws, equicorrelation } from "../../../support/simulate.js";
import { columnsOf, simulateHybrid } from "../../../support/simulate-msf.js";

const TRUTH = { phi: 0.8, sigma: 0.3, beta: 0.15, gamma: 0.75, h0: 1 };
const target = new Matrix(equicorrelation(2, 0.5));
const modelOf = (posterior, mean = { intercepts: new Float64Array(2) }) => ({
  mean,
  target: Float64Array.from(target.to1DArray()),
  draws: posterior,
});
const simulate = (state, steps, paths) => simulateMsf(state, steps, paths, new Float64Array(2 * paths));

test("the belief about ln g is that of an exact filter on a grid", () => {
  const { shocks } = simulateHybrid(TRUTH, target, 60, draws(4));
  const grid = Array.from({ length: 241 }, (_, k) => (k - 120) / 30);
  const transition = (x, from) => Math.exp(-(((x - TRUTH.phi * from) / TRUTH.sigma) ** 2) / 2);
  let weights = grid.map((x) => transition(x, 0));
  let h = Matrix.mul(target, 0.85);
  for (const [a, b] of shocks) {
    const [p, q, , r] = h.to1DArray();
    const square = (r * a * a - 2 * q * a * b + p * b * b) / (p * r - q * q);
    const seen = weights.map((weight, k) => weight * Math.exp(-grid[k] - (square * Math.exp(-grid[k])) / 2));
    weights = grid.map((x) => seen.reduce((total, weight, k) => total + weight * transition(x, grid[k]), 0));
    h = Matrix.mul(target, 0.1)
      .add(
        Matrix.columnVector([a, b])
          .mmul(Matrix.rowVector([a, b]))
          .mul(0.15),
      )
      .add(h.mul(0.75));
  }
  const moment = (power) => weights.reduce((total, weight, k) => total + weight * grid[k] ** power, 0);
  const [filter] = MsfFilter.after(modelOf([TRUTH]), columnsOf(shocks)).state.filters;
  expectAbsolute(filter.belief.mean, moment(1) / moment(0), 0.02);
  expectRelative(filter.belief.variance, moment(2) / moment(0) - (moment(1) / moment(0)) ** 2, 0.05);
  expectRelative(filter.h[2], h.get(1, 0), 1e-10);
});

test("a filter that is built at the end of the returns is the one that followed them all", () => {
  const mean = { intercepts: Float64Array.of(0.05, 0), slopes: Float64Array.of(0.2, 0.1, -0.3, 0) };
  const posterior = [0, -0.5, 0.8, 0.97].map((phi) => ({ ...TRUTH, phi }));
  const { shocks } = simulateHybrid(TRUTH, target, 400, draws(7));
  const followed = MsfFilter.after(modelOf(posterior, mean), columnsOf(shocks.slice(0, 1)));
  for (const row of shocks.slice(1)) followed.update(Float64Array.from(row));
  const { state } = MsfFilter.after(modelOf(posterior, mean), columnsOf(shocks));
  expect(state.mean).toEqual(followed.state.mean);
  for (const [k, { h, belief }] of followed.state.filters.entries()) {
    for (const at of [0, 2, 3]) expectRelative(state.filters[k].h[at], h[at], 1e-12);
    expectAbsolute(state.filters[k].belief.mean, belief.mean, 1e-4);
    expectRelative(state.filters[k].belief.variance, belief.variance, 1e-4);
  }
});

test.each([1, 10, 16])("paths over %i bars have the law of the model, simulated plainly over two draws", (count) => {
  const posterior = [TRUTH, { ...TRUTH, sigma: 0.1, beta: 0.05, gamma: 0.9 }];
  const slopes = Float64Array.of(0.2, 0.1, -0.3, 0);
  const h = new Matrix([
    [3, -1],
    [-1, 2],
  ]);
  const source = draws(5);
  const plain = Array.from({ length: 16_000 }, (_, path) => {
    const { shocks } = simulateHybrid(posterior[path % 2], target, count, source, {
      h,
      x: 0.3 + 0.4 * source.normal(),
    });
    let [mean, total] = [[0.2, -0.1], 0];
    for (const shock of shocks) {
      const [a, b] = [mean[0] + shock[0], mean[1] + shock[1]];
      total += a - 0.5 * b;
      mean = [0.05 + slopes[0] * a + slopes[1] * b, slopes[2] * a + slopes[3] * b];
    }
    return total;
  });
  const state = {
    model: modelOf(posterior, { intercepts: [0.05, 0], slopes }),
    mean: Float64Array.of(0.2, -0.1),
    filters: posterior.map(() => ({ h: Float64Array.from(h.to1DArray()), belief: { mean: 0.3, variance: 0.16 } })),
  };
  const [a, b] = simulate(state, unitSteps(2, count), 40_000);
  const [found, expected] = [[...a.map((value, p) => value - 0.5 * b[p])], plain].map((all) => sortedTail(all, 0.05));
  // About three standard errors of the two simulations together.
  expectRelative(found.var, expected.var, 0.045);
  expectRelative(found.es, expected.es, 0.055);
});

test("a symbol that is shut does not move, and a scale multiplies the other", () => {
  const { state } = MsfFilter.after(modelOf([TRUTH]), columnsOf(simulateHybrid(TRUTH, target, 20, draws(6)).shocks));
  const [plain] = simulate(state, unitSteps(2, 2), 200);
  const [doubled, shut] = simulate(state, { count: 2, scales: [Float64Array.of(2, 2), new Float64Array(2)] }, 200);
  expect(doubled).toEqual(plain.map((value) => 2 * value));
  expect(shut.every((value) => value === 0)).toBe(true);
});
