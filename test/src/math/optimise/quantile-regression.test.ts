import fc from "fast-check";
import { expect, test } from "vitest";
import { quantileRegression } from "../../../../src/math/optimise/quantile-regression.js";
import { expectAbsolute } from "../../../support/numbers.js";

test("no line through two of the points does better, however many are tied", () => {
  const small = fc.integer({ min: -3, max: 3 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(small, small), { minLength: 1, maxLength: 20 }),
      fc.constantFrom(0.05, 0.5, 0.8),
      (points, tau) => {
        const cost = (a, b) =>
          points.reduce((sum, [x, y]) => sum + Math.max(tau * (y - a - b * x), (tau - 1) * (y - a - b * x)), 0);
        const costs = points.flatMap(([x, y]) =>
          points.map(([u, v]) => {
            const slope = u === x ? 0 : (v - y) / (u - x);
            return cost(y - slope * x, slope);
          }),
        );
        const { coefficients, objective } = quantileRegression(
          points.map(([x]) => [1, x]),
          points.map(([, y]) => y),
          tau,
        );
        expectAbsolute(objective, Math.min(...costs), 1e-9);
        expectAbsolute(cost(...coefficients), objective, 1e-9);
      },
    ),
    { numRuns: 300 },
  );
});

test("a regressor that is always zero gets no weight", () => {
  expect(
    quantileRegression(
      [
        [1, 0],
        [1, 0],
        [1, 0],
      ],
      [1, 2, 9],
      0.5,
    ).coefficients,
  ).toEqual([2, 0]);
});
