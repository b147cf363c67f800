// A matrix is a Float64Array in row-major order, with its size passed beside it.

export function dot(a: Float64Array, aStart: number, b: Float64Array, bStart: number, length: number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += a[aStart + k] * b[bStart + k];
  return sum;
}

/** out = A·x for a square A. */
export function multiplyVector(a: Float64Array, x: Float64Array, out: Float64Array): void {
  const size = x.length;
  for (let i = 0; i < size; i++) out[i] = dot(a, i * size, x, 0, size);
}

/**
 * out = A·Bᵀ, where the rows of both have `width` entries. Two rows of A meet four of B at a time, which keeps the sums
 * in registers. For a lower-triangular A the zeros are skipped.
 */
export function multiplyTransposed(
  a: Float64Array,
  b: Float64Array,
  width: number,
  out: Float64Array,
  aIsLower: boolean = false,
): void {
  const rows = a.length / width;
  const columns = b.length / width;
  for (let i = 0; i < rows; i += 2) {
    const next = Math.min(i + 1, rows - 1);
    const length = aIsLower ? next + 1 : width;
    const a0 = i * width;
    const a1 = next * width;
    let j = 0;
    for (; j + 4 <= columns; j += 4) {
      const b0 = j * width;
      const b1 = b0 + width;
      const b2 = b1 + width;
      const b3 = b2 + width;
      let s00 = 0;
      let s01 = 0;
      let s02 = 0;
      let s03 = 0;
      let s10 = 0;
      let s11 = 0;
      let s12 = 0;
      let s13 = 0;
      for (let k = 0; k < length; k++) {
        const x0 = a[a0 + k];
        const x1 = a[a1 + k];
        const y0 = b[b0 + k];
        const y1 = b[b1 + k];
        const y2 = b[b2 + k];
        const y3 = b[b3 + k];
        s00 += x0 * y0;
        s01 += x0 * y1;
        s02 += x0 * y2;
        s03 += x0 * y3;
        s10 += x1 * y0;
        s11 += x1 * y1;
        s12 += x1 * y2;
        s13 += x1 * y3;
      }
      const o0 = i * columns + j;
      const o1 = next * columns + j;
      out[o0] = s00;
      out[o0 + 1] = s01;
      out[o0 + 2] = s02;
      out[o0 + 3] = s03;
      out[o1] = s10;
      out[o1 + 1] = s11;
      out[o1 + 2] = s12;
      out[o1 + 3] = s13;
    }
    for (; j < columns; j++) {
      out[i * columns + j] = dot(a, a0, b, j * width, length);
      out[next * columns + j] = dot(a, a1, b, j * width, length);
    }
  }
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
