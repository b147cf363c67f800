import { expect, test } from "vitest";
import { worstLoss } from "../../../../src/risk/losses/worst-loss.js";

const extremes = (count) => Array.from({ length: count }, () => [-1, 2]);

test("a loss that only joint moves bring is found", () => {
  expect(worstLoss(([x, y, z]) => -x * y * z, extremes(3))).toBe(4);
});

test("a loss that is largest when nothing moves is found", () => {
  expect(worstLoss(([x, y]) => 5 - x * x - y * y, extremes(2))).toBe(5);
});

test("over a whole curve no factor hedges another, and the cost is linear", () => {
  let revaluations = 0;
  const lossAt = (moves) => {
    revaluations++;
    return moves.reduce((sum, move, i) => sum + (i % 2 ? move : -move), 0);
  };
  expect(worstLoss(lossAt, extremes(14))).toBe(7 * 1 + 7 * 2);
  expect(revaluations).toBeLessThan(4 * 81);
});

test("a loss that cannot be worked out is not passed over", () => {
  expect(worstLoss(([x]) => Math.sqrt(x), extremes(1))).toBeNaN();
});
