import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import type { MsfParameters } from "./parameters.js";

/** Shocks in coordinates in which A is the identity. */
export interface WhiteShocks {
  readonly size: number;
  /** A row for each bar. */
  readonly rows: Float64Array;
  /** For each bar, `size`; or 0 where it says nothing about g. */
  readonly dimensions: Float64Array;
}

/** All that the likelihood of the latent path needs of the shocks and of H. */
export interface ShockForms {
  /** eᵀH⁻¹e for each bar. */
  readonly squares: Float64Array;
  readonly dimensions: Float64Array;
  /** Σ ln det H. */
  readonly logDeterminant: number;
}

/** From this size the SIMD kernel repays the copying: at 50 it takes less than half the time. */
const MIN_SIZE_FOR_KERNEL = 26;

/** It factors H for each bar, which is nearly all of the sampler's cost for many symbols. */
export function shockForms({ size, rows, dimensions }: WhiteShocks, { beta, gamma, h0 }: MsfParameters): ShockForms {
  const level = 1 - beta - gamma;
  const h = new Float64Array(size * size);
  for (let i = 0; i < size; i++) h[i * size + i] = level + gamma * h0;
  // With e as a last row beneath H, the factor's last row is L⁻¹·e.
  const work = new Float64Array((size + 2) * size);
  const squares = new Float64Array(dimensions.length);
  const factor = size < MIN_SIZE_FOR_KERNEL ? factorBordered : factorByKernel;
  let logDeterminant = 0;
  for (let t = 0; t < dimensions.length; t++) {
    const start = t * size;
    for (let i = 0; i < size; i++) {
      const row = i * size;
      const impact = beta * rows[start + i];
      for (let j = 0; j <= i; j++) {
        work[row + j] = h[row + j];
        h[row + j] = gamma * h[row + j] + impact * rows[start + j];
      }
      h[row + i] += level;
      work[size * size + i] = rows[start + i];
    }
    if (dimensions[t] === 0) continue;
    logDeterminant += factor(work, size);
    for (let i = 0; i < size; i++) squares[t] += work[size * size + i] ** 2;
  }
  return { squares, dimensions, logDeterminant };
}

/** Cholesky in place, by columns and two rows at a time, over `size + 1` rows and a spare one. Returns ln det. */
function factorBordered(work: Float64Array, size: number): number {
  let rootOfDeterminant = 1;
  for (let j = 0; j < size; j++) {
    const pivotRow = j * size;
    let remainder = work[pivotRow + j];
    for (let k = 0; k < j; k++) remainder -= work[pivotRow + k] * work[pivotRow + k];
    const pivot = Math.sqrt(remainder);
    const inverse = 1 / pivot;
    rootOfDeterminant *= pivot;
    for (let row = pivotRow + size; row <= size * size; row += 2 * size) {
      const next = row + size;
      let first = work[row + j];
      let second = work[next + j];
      for (let k = 0; k < j; k++) {
        const shared = work[pivotRow + k];
        first -= work[row + k] * shared;
        second -= work[next + k] * shared;
      }
      work[row + j] = first * inverse;
      work[next + j] = second * inverse;
    }
  }
  return 2 * Math.log(rootOfDeterminant);
}

/** As `factorBordered`. An H that is singular to rounding gives NaN, so that its parameters are refused. */
function factorByKernel(work: Float64Array, size: number): number {
  const lower = work.subarray(0, size * size);
  if (!cholesky(lower, size, lower)) return Number.NaN;
  solveLower(lower, size, work.subarray(size * size));
  let rootOfDeterminant = 1;
  for (let i = 0; i < size; i++) rootOfDeterminant *= lower[i * size + i];
  return 2 * Math.log(rootOfDeterminant);
}
