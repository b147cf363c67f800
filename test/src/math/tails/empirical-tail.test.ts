import fc from "fast-check";
import { expect, test } from "vitest";
import { upperTails } from "../../../../src/math/tails/empirical-tail.js";
import { expectAbsolute } from "../../../support/numbers.js";

test("losses 1 to 10 at 75% have VaR 8.5 and ES 9.2", () => {
  expect(upperTails(Float64Array.of(3, 10, 1, 7, 5, 9, 2, 8, 6, 4), [0.25])).toEqual([{ quantile: 8.5, mean: 9.2 }]);
});

test("a gain of 1 in every scenario is a VaR of −1", () => {
  expect(upperTails(new Float64Array(250).fill(-1), [0.01])).toEqual([{ quantile: -1, mean: -1 }]);
});

test("the tails are those of a full sort, and the sample is left as it was", () => {
  const losses = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: -100, max: 100, noNaN: true })), {
    minLength: 1,
    maxLength: 200,
    size: "max",
  });
  const levels = fc.array(
    fc.integer({ min: 1, max: 500 }).map((n) => n / 1000),
    { minLength: 1, maxLength: 3 },
  );
  fc.assert(
    fc.property(losses, levels, (values, probabilities) => {
      const sample = Float64Array.from(values);
      const sorted = values.toSorted((a, b) => b - a);
      for (const [level, { quantile, mean }] of upperTails(sample, probabilities).entries()) {
        const rank = Math.max(1, values.length * probabilities[level]);
        const [above, below] = [sorted[Math.floor(rank) - 1], sorted[Math.ceil(rank) - 1]];
        expectAbsolute(quantile, above + (rank % 1) * (below - above), 1e-10);
        const weighted = sorted.reduce((total, loss, i) => total + loss * Math.min(1, Math.max(0, rank - i)), 0);
        expectAbsolute(mean, weighted / rank, 1e-10);
        expect(mean).toBeGreaterThanOrEqual(quantile);
      }
      expect([...sample]).toEqual(values);
    }),
  );
});
