import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { goldenSection } from "../../../../src/math/optimise/golden-section.js";
import { boundedParameter, maximise, robustStandardErrors } from "../../../../src/math/optimise/likelihood.js";
import { minimiseInBox } from "../../../../src/math/optimise/minimise.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";
import { noise } from "../../../support/simulate.js";
import { expectSame, randomCorrelation } from "../matrix/matrices.js";

function rosenbrock([x, y], gradient) {
  gradient.set([-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)]);
  return (1 - x) ** 2 + 100 * (y - x * x) ** 2;
}

test.each([
  [2, [1, 1]],
  [0.5, [0.5, 0.25]],
])("Rosenbrock's valley with x up to %f", (limit, expected) => {
  const { x, converged } = minimiseInBox(rosenbrock, [-1.2, 1], { lower: [-2, -2], upper: [limit, 2] });
  expect(converged).toBe(true);
  expectSame(x, expected, 1e-4);
});

test("a convex quadratic in a box ends where the Kuhn-Tucker conditions hold", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 7 }), fc.nat(), (size, seed) => {
      const hessian = randomCorrelation(size, size + 1, seed);
      const pull = noise(size, seed + 1);
      const objective = (x, gradient) => {
        const image = hessian.mmul(Matrix.columnVector([...x])).to1DArray();
        gradient.set(image.map((value, i) => value - pull[i]));
        return x.reduce((total, value, i) => total + value * (image[i] / 2 - pull[i]), 0);
      };
      const box = { lower: Array(size).fill(-1), upper: Array(size).fill(1) };
      const { x, converged } = minimiseInBox(objective, noise(size, seed + 2), box);
      const gradient = new Float64Array(size);
      objective(x, gradient);
      expect(converged).toBe(true);
      expectSame(
        x.map((value, i) => Math.max(-1, Math.min(1, value - gradient[i]))),
        x,
        1e-3,
      );
    }),
  );
});

test("a search steps back from points outside the domain, and fails if it starts at one", () => {
  const objective = ([x], gradient) => {
    gradient[0] = 1 - 1 / x;
    return x - Math.log(x);
  };
  const box = { lower: [-10], upper: [10] };
  expectSame(minimiseInBox(objective, [8], box).x, [1], 1e-4);
  expect(minimiseInBox(objective, [-1], box).converged).toBe(false);
});

test("a golden section finds a valley beside a region of NaN", () => {
  expectBetween(
    goldenSection((x) => -x - Math.log(2 - x), -20, 35, 1e-3),
    1 - 1e-3,
    1,
  );
});

const DATA = noise(200, 1).map((value) => 2 + 3 * value);

/** Observations taken as normal around m + k with variance 1, which is a ninth of the truth. */
function location(names) {
  const logLikelihood = ({ m, k }, gradient, scores) =>
    DATA.reduce((total, value, t) => {
      for (const name of names) {
        gradient[name] += value - m - k;
        if (scores) scores[name][t] += value - m - k;
      }
      return total - (value - m - k) ** 2 / 2;
    }, 0);
  const blocks = names.map((name) => boundedParameter(name, -9, 9, 0));
  return { logLikelihood, observations: DATA.length, blocks, fixed: { m: 0, k: 0 } };
}

test("under a wrong variance, the robust error of a mean is still s / √n", () => {
  const { parameters } = maximise(location(["m"]));
  const average = DATA.reduce((total, value) => total + value) / DATA.length;
  const squares = DATA.reduce((total, value) => total + (value - average) ** 2, 0);
  expectRelative(parameters.m, average, 1e-6);
  expectRelative(robustStandardErrors(location(["m"]), parameters).m, Math.sqrt(squares) / DATA.length, 1e-6);
});

test("a singular Hessian gives parameters without standard errors", () => {
  const { parameters, converged } = maximise(location(["m", "k"]));
  expect(converged).toBe(true);
  expectRelative(parameters.m + parameters.k, maximise(location(["m"])).parameters.m, 1e-6);
  expect(robustStandardErrors(location(["m", "k"]), parameters)).toBeUndefined();
});
