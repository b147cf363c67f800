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

/** total ← total + weight·terms. */
export function addScaled(total: Float64Array, weight: number, terms: Float64Array): void {
  for (let k = 0; k < total.length; k++) total[k] += weight * terms[k];
}

/** With entry t at `firstBar + t` modulo the length. */
export function inRingOrder(series: Float64Array, firstBar: number): Float64Array {
  const ring = new Float64Array(series.length);
  for (let t = 0; t < series.length; t++) ring[(firstBar + t) % series.length] = series[t];
  return ring;
}

/** total ← total + Σ weights[k]·series[k]. Four series at a time spare most of the writes. */
export function addCombination(total: Float64Array, weights: ArrayLike<number>, series: readonly Float64Array[]): void {
  let k = 0;
  for (; k + 4 <= series.length; k += 4) {
    const x0 = series[k];
    const x1 = series[k + 1];
    const x2 = series[k + 2];
    const x3 = series[k + 3];
    const w0 = weights[k];
    const w1 = weights[k + 1];
    const w2 = weights[k + 2];
    const w3 = weights[k + 3];
    for (let t = 0; t < total.length; t++) total[t] += w0 * x0[t] + w1 * x1[t] + (w2 * x2[t] + w3 * x3[t]);
  }
  for (; k < series.length; k++) addScaled(total, weights[k], series[k]);
}
