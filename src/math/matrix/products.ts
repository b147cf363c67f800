import { multiplyTransposed } from "../kernels/panels.js";

// A matrix is a Float64Array in row-major order, with its size passed beside it.

/** Four terms are added up before they join the sum, so that fewer additions wait for the last. */
export function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, length: number): number {
  const end = aStart + length;
  let sum = 0;
  let i = aStart;
  let j = bStart;
  for (; i + 4 <= end; i += 4, j += 4)
    sum += a[i] * b[j] + a[i + 1] * b[j + 1] + (a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3]);
  for (; i < end; i++, j++) sum += a[i] * b[j];
  return sum;
}

/** out = A·x for a square A. */
export function multiplyVector(a: Float64Array, x: Float64Array, out: Float64Array): void {
  const size = x.length;
  for (let i = 0; i < size; i++) out[i] = dot(a, i * size, x, 0, size);
}

/** Σₜ xᵢₜ·xⱼₜ for every pair of equally long series. */
export function crossProducts(series: readonly ArrayLike<number>[]): Float64Array {
  const length = series[0].length;
  const stacked = new Float64Array(series.length * length);
  for (const [i, values] of series.entries()) stacked.set(values, i * length);
  const out = new Float64Array(series.length ** 2);
  multiplyTransposed(stacked, stacked, length, out);
  return out;
}

/** Scales a covariance matrix to a unit diagonal. `out` may be the matrix itself. */
export function toCorrelation(covariance: Float64Array, size: number, out: Float64Array): Float64Array {
  for (let k = 0; k < size * size; k += size + 1) out[k] = covariance[k] > 0 ? 1 / Math.sqrt(covariance[k]) : 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const correlation = covariance[i * size + j] * out[i * size + i] * out[j * size + j];
      out[i * size + j] = correlation;
      out[j * size + i] = correlation;
    }
  }
  for (let i = 0; i < size; i++) out[i * size + i] = 1;
  return out;
}

export function toRows(matrix: Float64Array, size: number): number[][] {
  return Array.from({ length: size }, (_, i) => Array.from(matrix.subarray(i * size, (i + 1) * size)));
}
