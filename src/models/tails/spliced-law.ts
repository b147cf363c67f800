import { type ParetoTail, paretoTailAt } from "./pareto-tail.js";

/** A sample's own law, with a Pareto tail in place of each end that has one. */
export interface SplicedLaw {
  readonly sorted: Float64Array;
  /** Of the negated values. */
  readonly lower: ParetoTail | undefined;
  readonly upper: ParetoTail | undefined;
}

/** The quantiles at the middle of `count` equally likely slices, rising. */
export function splicedQuantiles({ sorted, lower, upper }: SplicedLaw, count: number): Float64Array {
  return new Float64Array(count).map((_, slice) => {
    const probability = (slice + 0.5) / count;
    if (lower && probability < lower.share) return -paretoTailAt(lower, probability).quantile;
    if (upper && 1 - probability < upper.share) return paretoTailAt(upper, 1 - probability).quantile;
    return sorted[Math.floor(probability * sorted.length)];
  });
}
