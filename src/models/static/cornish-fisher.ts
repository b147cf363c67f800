import { normal } from "../../math/distributions/normal.js";
import { clamp } from "../../math/moments.js";
import type { Tail } from "../../math/tails/empirical-tail.js";

export interface HigherMoments {
  readonly skew: number;
  readonly excessKurtosis: number;
}

/** The expansion must rise at least this many sigmas out on both sides. Beyond lies 0.003% of a normal law. */
const REACH = 4;

/** Of returns with mean 0 and variance 1. */
export function higherMoments(standardised: Float64Array): HigherMoments {
  let [third, fourth] = [0, 0];
  for (const z of standardised) {
    third += z * z * z;
    fourth += z * z * z * z;
  }
  return { skew: third / standardised.length, excessKurtosis: fourth / standardised.length - 3 };
}

/**
 * The standardised loss's VaR, and as ES the mean of the same expansion over the tail. Undefined outside the domain,
 * where the expansion does not rise with the probability and so is the quantile of no law.
 */
export function cornishFisherTail({ skew, excessKurtosis }: HigherMoments, probability: number): Tail | undefined {
  // z + (z² − 1)·S/6 + (z³ − 3z)·K/24 − (2z³ − 5z)·S²/36, by powers of z.
  const square = skew / 6;
  const linear = 1 - excessKurtosis / 8 + (5 * skew ** 2) / 36;
  const cube = excessKurtosis / 24 - skew ** 2 / 18;
  const z = normal.quantile(probability);
  const reach = Math.max(REACH, 1 - z);
  const turn = clamp(-square / (3 * cube) || 0, -reach, reach);
  if ([-reach, turn, reach].some((x) => !(linear + 2 * square * x + 3 * cube * x * x > 0))) return undefined;
  const quantile = -(linear * z + square * (z * z - 1) + cube * z ** 3);
  const mean = -normal.tailMean(probability) * (linear + square * z + cube * (z * z + 2));
  return mean >= quantile ? { quantile, mean } : undefined;
}
