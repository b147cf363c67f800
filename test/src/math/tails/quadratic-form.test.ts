import gammainc from "@stdlib/math-base-special-gammainc";
import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { describe, expect, test } from "vitest";
import { studentT } from "../../../../src/math/distributions/student-t.js";
import { quadraticTail } from "../../../../src/math/tails/quadratic-form.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { draws } from "../../../support/simulate.js";

const form = (linear, square, nu = undefined, constant = 0) => ({
  constant,
  linear: Float64Array.from(linear),
  square: Float64Array.from(square),
  nu,
});
const density = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

describe.each([0.5, 0.1, 0.01, 0.001, 0.00001])("at a tail probability of %f", (p) => {
  test.each([0, 1e-12, -1e-12, 1e-200])("a normal loss, with eigenvalues of %f", (tiny) => {
    const { quantile, mean } = quadraticTail(form([3e6, -4e6], [tiny * 1e6, 0], undefined, 7), p);
    const z = -normalQuantile(p, 0, 1);
    expectAbsolute(quantile, 7 + 5e6 * z, 0.01);
    expectAbsolute(mean, 7 + (5e6 * density(z)) / p, 0.01);
  });

  test.each([2.1, 3, 8, 500])("a t loss with nu = %f", (nu) => {
    const { quantile, mean } = quadraticTail(form([0.6, 0.8], [0, 0], nu), p);
    const expected = -tQuantile(p, nu) * Math.sqrt((nu - 2) / nu);
    expectAbsolute(quantile, expected, 1e-7 * Math.max(1, expected));
    expectRelative(mean, -studentT(nu).tailMean(p), 1e-7);
  });

  test.each([1, 2, 5, 50])("short gamma is chi-square with %i degrees of freedom", (count) => {
    const { quantile, mean } = quadraticTail(form(Array(count).fill(0), Array(count).fill(2)), p);
    expectRelative(gammainc(quantile / 2, count / 2, true, true), p, 1e-7);
    expectRelative(mean, (count * gammainc(quantile / 2, count / 2 + 1, true, true)) / p, 1e-7);
  });

  test("short gamma under a t is the square of a t", () => {
    expectRelative(quadraticTail(form([0], [2], 5), p).quantile, 0.6 * tQuantile(p / 2, 5) ** 2, 1e-7);
  });

  test("long gamma: x − x²/2 = ½ − (x − 1)²/2 never exceeds ½", () => {
    const { quantile, mean } = quadraticTail(form([1], [-1]), p);
    const radius = Math.sqrt(1 - 2 * quantile);
    const [low, high] = [1 - radius, 1 + radius];
    expectRelative(normalCdf(high, 0, 1) - normalCdf(low, 0, 1), p, 1e-4);
    const partial = (x) => -density(x) - (normalCdf(x, 0, 1) - x * density(x)) / 2;
    expectAbsolute(mean, (partial(high) - partial(low)) / (normalCdf(high, 0, 1) - normalCdf(low, 0, 1)), 1e-8);
    expect(mean).toBeLessThanOrEqual(0.5);
  });
});

test("a book without risk loses its constant", () => {
  expect(quadraticTail(form([0], [0], 4, -3), 0.01)).toEqual({ quantile: -3, mean: -3 });
});

test("the median of long gamma in very many directions is that of the t's mixing variable", () => {
  const MEDIAN_OF_CHI_SQUARE_4 = 3.356694;
  const { quantile } = quadraticTail(form(Array(1200).fill(0), Array(1200).fill(-1), 4), 0.5);
  expectRelative(quantile, -1200 / MEDIAN_OF_CHI_SQUARE_4, 1e-3);
});

test.each([
  ["mixed", [1, -0.5, 0.2], [0.4, -0.7, 0]],
  ["long gamma", [1, 0.5, 0], [-0.3, -1, -0.1]],
  ["short gamma", [0.1, 2, 0], [1, 0.2, 1e-9]],
])("%s under a joint t agrees with simulation", (_, linear, square) => {
  const { shocks } = draws(5);
  const count = 60_000;
  const losses = Float64Array.from({ length: count }, () =>
    shocks(3, 6).reduce((total, x, j) => total + linear[j] * x + (square[j] * x * x) / 2, 0),
  );
  for (const p of [0.5, 0.05, 0.01]) {
    const { quantile, mean } = quadraticTail(form(linear, square, 6), p);
    const excesses = losses.filter((loss) => loss > quantile).map((loss) => loss - quantile);
    expectAbsolute(excesses.length, count * p, 4 * Math.sqrt(count * p * (1 - p)));
    const error = Math.sqrt(excesses.reduce((total, x) => total + x * x, 0));
    expectAbsolute(
      excesses.reduce((total, x) => total + x),
      count * p * (mean - quantile),
      4 * error,
    );
  }
});
