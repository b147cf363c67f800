import { normal } from "../../math/distributions/normal.js";
import { upperTails } from "../../math/tails/empirical-tail.js";
import type { Interval } from "./band.js";

/** A tail's decay is read from at least this many losses. */
const MIN_TAIL = 10;

/**
 * For each probability, the two losses between which the true quantile lies at the given confidence. The number of
 * losses beyond it is binomial whatever their law, so no density has to be estimated.
 */
export function quantileIntervals(
  losses: Float64Array,
  probabilities: readonly number[],
  confidence: number,
): Interval[] {
  const count = losses.length;
  const missed = (1 - confidence) / 2;
  const z = -normal.quantile(missed);
  const ranks = probabilities.flatMap((p) => {
    // The binomial's quantiles, corrected for continuity and skew.
    const centre = count * p + 0.5 + ((z * z - 1) * (1 - 2 * p)) / 6;
    const reach = z * Math.sqrt(count * p * (1 - p));
    return [centre + reach, centre - reach];
  });
  const tails = upperTails(
    losses,
    [...ranks, MIN_TAIL].map((rank) => Math.min(1, rank / count)),
  );
  const decay = tails[ranks.length].mean - tails[ranks.length].quantile;
  return probabilities.map((p, level) => ({
    low: tails[2 * level].quantile,
    // In a short window even the worst loss is too low a bound, and an exponential tail carries on from it.
    high: tails[2 * level + 1].quantile + decay * Math.max(0, Math.log(-Math.log(missed) / (count * p))),
  }));
}
