import { studentT } from "../../math/distributions/student-t.js";
import { mean, meanSquare } from "../../math/moments.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import { type Band, intervalAround } from "./band.js";

/** How many times its draws' root mean square deviation a bootstrap's half-width is. */
export function spreadFactor(draws: number, confidence: number): number {
  const freedom = draws - 1;
  // `studentT` has unit variance.
  return studentT(freedom).quantile((1 + confidence) / 2) * Math.sqrt(draws / (freedom - 2));
}

/** From the draws' standard deviation, which needs far fewer of them than their percentiles would. */
export function bandsFromDraws(tails: readonly Tail[], draws: readonly (readonly Tail[])[], factor: number): Band[] {
  return tails.map((tail, level) => {
    const [valueAtRisk, es] = (["quantile", "mean"] as const).map((measure) => {
      const values = draws.map((draw) => draw[level][measure] - draws[0][level][measure]);
      return intervalAround(tail[measure], factor * Math.sqrt(meanSquare(values, mean(values))));
    });
    return { ...valueAtRisk, es };
  });
}
