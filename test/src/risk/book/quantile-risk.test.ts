import { expect, test } from "vitest";
import { fitCaviar } from "../../../../src/models/quantiles/fit-caviar.js";
import { quantileRisk } from "../../../../src/risk/book/quantile-risk.js";
import { expectRelative } from "../../../support/numbers.js";
import { noise } from "../../../support/simulate.js";

test("a level that has crossed a milder one is put as far beyond it as a normal law's", () => {
  const returns = noise(500, 1).map((value) => 0.01 * value);
  const levelAt = (probability, fittedAt) => ({ probability, recursion: fitCaviar(returns, "symmetric", fittedAt) });
  const fits = [levelAt(0.01, 0.1), levelAt(0.05, 0.05)];
  const [far, near] = quantileRisk(fits, returns, [0.01, 0.05], false).tails;
  expect(near).toEqual(quantileRisk(fits, returns, [0.05], false).tails[0]);
  expectRelative(far.quantile / near.quantile, 2.326348 / 1.644854, 1e-6);
  expect(far.mean).toBeGreaterThan(Math.max(far.quantile, near.mean));
});
