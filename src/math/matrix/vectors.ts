/** total ← total + weight·terms. */
export function addScaled(total: Float64Array, weight: number, terms: Float64Array): void {
  for (let k = 0; k < total.length; k++) total[k] += weight * terms[k];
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

/** values ← factor × values. */
export function scaleInPlace(values: Float64Array, factor: number): void {
  if (factor !== 1) for (let i = 0; i < values.length; i++) values[i] *= factor;
}
