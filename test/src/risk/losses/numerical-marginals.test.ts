import { expect, test } from "vitest";
import { marginalsByChanges } from "../../../../src/risk/losses/numerical-marginals.js";

test("a jump just beside the book is no part of any slope", () => {
  const holdings = [1, 2].map((quantity) => ({ contract: { exposure: 1 }, quantity }));
  const measuresAfter = (i, change) => {
    const loss = 13 + [3, 5][i] * change + (i === 0 && change > 1e-5 ? 0.01 : 0);
    return { volatility: loss, var: loss, es: loss };
  };
  const slopes = marginalsByChanges(holdings, measuresAfter(0, 0), measuresAfter, true);
  expect(slopes.map((slope) => slope.var)).toEqual([expect.closeTo(3, 6), expect.closeTo(5, 6)]);
});
