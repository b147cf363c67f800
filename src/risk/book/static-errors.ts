import { normal } from "../../math/distributions/normal.js";
import { mean, meanSquare, sum } from "../../math/moments.js";
import { Random } from "../../math/sampling/random.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import { lossTails } from "../../math/tails/law-tails.js";
import { FitError } from "../../models/fit-error.js";

const SEED = 1;

/** Zivot's standard errors of a normal VaR and ES, in units of the volatility: √((1 + k²/2) / n) at k sigmas. */
export function normalErrors(count: number, probabilities: readonly number[]): Tail[] {
  const errorAt = (sigmas: number): number => Math.sqrt((1 + sigmas ** 2 / 2) / count);
  return lossTails(normal, probabilities).map((tail) => ({
    quantile: errorAt(tail.quantile),
    mean: errorAt(tail.mean),
  }));
}

/** One bar's errors hold that of the mean, 1 / √n, once. Over a horizon it counts by the sum of the scales. */
export function overHorizon(errors: readonly Tail[], scales: Float64Array, count: number): readonly Tail[] {
  if (scales.length === 1) return errors;
  const added = (error: number): number => Math.sqrt(error ** 2 + (sum(scales) ** 2 - 1) / count);
  return errors.map((error) => ({ quantile: added(error.quantile), mean: added(error.mean) }));
}

/** The spread of an estimate over resampled windows, by level. None if most of those cannot be fitted. */
export function bootstrapErrors(
  returns: Float64Array,
  draws: number,
  estimate: (returns: Float64Array) => readonly Tail[],
): Tail[] {
  const random = new Random(SEED);
  const estimates: (readonly Tail[])[] = [];
  for (let draw = 0; draw < draws; draw++) {
    try {
      estimates.push(estimate(returns.map(() => returns[random.index(returns.length)])));
    } catch (error) {
      if (!(error instanceof FitError)) throw error;
    }
  }
  if (estimates.length < draws / 2) return [];
  const spread = (level: number, key: keyof Tail): number => {
    const values = estimates.map((tails) => tails[level][key]);
    return Math.sqrt((meanSquare(values, mean(values)) * values.length) / (values.length - 1));
  };
  return estimates[0].map((_, level) => ({ quantile: spread(level, "quantile"), mean: spread(level, "mean") }));
}
