import { selectLargest } from "../kernels/selection.js";

/** The quantile that leaves a given probability above it, and the mean of what lies there. */
export interface Tail {
  readonly quantile: number;
  readonly mean: number;
}

/**
 * The upper tails of a sample. At probability p the quantile is the value at rank n·p from the largest, interpolated
 * between ranks, and the mean is that of the largest n·p values, the last with fractional weight.
 */
export function upperTails(sample: Float64Array, probabilities: readonly number[]): Tail[] {
  const count = Math.min(sample.length, Math.floor(sample.length * Math.max(...probabilities)) + 1);
  const largest = selectLargest(sample, count);
  return probabilities.map((probability) => {
    const rank = Math.max(1, sample.length * probability);
    const whole = Math.floor(rank);
    const fraction = rank - whole;
    const last = largest[whole - 1];
    const next = largest[Math.min(whole, count - 1)];
    const quantile = last + fraction * (next - last);
    // Summed as excesses, so that rounding cannot put the mean below the quantile.
    let excess = fraction * (next - quantile);
    for (let i = 0; i < whole; i++) excess += largest[i] - quantile;
    return { quantile, mean: quantile + Math.max(0, excess) / rank };
  });
}
