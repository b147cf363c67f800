import { clamp, mean } from "../../math/moments.js";

/**
 * An estimate's error is, to first order, a sum of uncorrelated terms, one for each bar. They are kept added up in this
 * many interleaved groups, whose squares sum to the same variance on average at a fraction of the cost.
 */
const MAX_GROUPS = 100;

export function groupCount(bars: number): number {
  return Math.min(bars, MAX_GROUPS);
}

const MAX_STRIDE = 8;
const MIN_AVERAGED_BARS = 250;

/** A filter's state differs little from bar to bar, so a costly average over a long window takes every so many. */
export function strideOver(bars: number): number {
  return clamp(Math.floor(bars / MIN_AVERAGED_BARS), 1, MAX_STRIDE);
}

/** The terms, less their mean, added up by group. */
export function sumByGroup(terms: Float64Array): Float64Array {
  const sums = new Float64Array(groupCount(terms.length));
  const centre = mean(terms);
  for (let start = 0; start < terms.length; start += sums.length) {
    const count = Math.min(sums.length, terms.length - start);
    for (let g = 0; g < count; g++) sums[g] += terms[start + g] - centre;
  }
  return sums;
}

/** With entry t at `firstBar + t` modulo the length. */
export function inRingOrder(series: Float64Array, firstBar: number): Float64Array {
  const ring = new Float64Array(series.length);
  for (let t = 0; t < series.length; t++) ring[(firstBar + t) % series.length] = series[t];
  return ring;
}
