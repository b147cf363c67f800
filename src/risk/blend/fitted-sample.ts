import { meanSquare } from "../../math/moments.js";
import { observedValues, type Sample, type Series } from "../../models/sample.js";

/** A return is a jump if it is so many times the root mean square of those before it, over the window or lately. */
const JUMP = 5;
const RECENT_BARS = 60;

/** A large DCC is fitted on neighbouring pairs and gaps are drawn in turn, so the order must owe nothing to the names. */
export function inOrderOfVariance(sample: Sample): Sample {
  return sample
    .map((series) => ({ series, variance: meanSquare(observedValues(series)) }))
    .sort((a, b) => a.variance - b.variance)
    .map(({ series }) => series);
}

/**
 * A likelihood gains by foreseeing a jump on the last bar, and loses nothing by not answering it. So the fit does not see
 * that return, and the filter then meets it with parameters from before it, as a running monitor would.
 */
export function withoutLastJump(series: Series): Series {
  const last = series.values.length - 1;
  const before = observedValues(series).subarray(0, -1);
  const variance = Math.min(meanSquare(before), meanSquare(before.subarray(-RECENT_BARS)));
  const isJump = variance > 0 && series.values[last] ** 2 > JUMP ** 2 * variance;
  return isJump ? { ...series, values: series.values.with(last, 0), observed: series.observed.with(last, 0) } : series;
}
