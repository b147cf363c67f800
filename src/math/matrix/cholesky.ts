import { blockedCholesky } from "../kernels/panels.js";
import { dot } from "./products.js";

/** A pivot below this share of its diagonal entry is rounding error. */
export const RANK_TOLERANCE = 1e-10;
/** Below this size, copying to the kernel and back costs more than it saves. */
const MIN_BLOCKED_SIZE = 16;

/**
 * Writes the lower factor L of A = L·Lᵀ and returns whether A is positive definite. A row that depends on earlier ones
 * gets a zero column, so that a semi-definite A is still factored. `lower` may be A itself.
 */
export function cholesky(a: Float64Array, size: number, lower: Float64Array): boolean {
  if (size >= MIN_BLOCKED_SIZE) return blockedCholesky(a, size, lower, RANK_TOLERANCE);
  let definite = true;
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j < i; j++) {
      const pivot = lower[j * size + j];
      lower[row + j] = pivot === 0 ? 0 : (a[row + j] - dot(lower, row, lower, j * size, j)) / pivot;
    }
    const remainder = a[row + i] - dot(lower, row, lower, row, i);
    const independent = remainder > RANK_TOLERANCE * Math.abs(a[row + i]);
    lower[row + i] = independent ? Math.sqrt(remainder) : 0;
    for (let j = i + 1; j < size; j++) lower[row + j] = 0;
    definite &&= independent;
  }
  return definite;
}

export function isPositiveDefinite(a: Float64Array, size: number): boolean {
  return cholesky(a, size, new Float64Array(size * size));
}

/** x ← L⁻¹·x, with 0 where L has a zero column. */
export function solveLower(lower: Float64Array, size: number, x: Float64Array): void {
  for (let i = 0; i < size; i++) {
    const pivot = lower[i * size + i];
    x[i] = pivot === 0 ? 0 : (x[i] - dot(lower, i * size, x, 0, i)) / pivot;
  }
}

/** x ← L⁻ᵀ·x, with 0 where L has a zero column. */
export function solveUpper(lower: Float64Array, size: number, x: Float64Array): void {
  for (let i = size - 1; i >= 0; i--) {
    const pivot = lower[i * size + i];
    const value = pivot === 0 ? 0 : x[i] / pivot;
    x[i] = value;
    for (let j = 0; j < i; j++) x[j] -= lower[i * size + j] * value;
  }
}

/** Writes (L·Lᵀ)⁻¹ for a factor of full rank. */
export function invertFactored(lower: Float64Array, size: number, out: Float64Array): Float64Array {
  // The upper triangle first holds L⁻ᵀ, whose rows are then multiplied pairwise into the lower one.
  for (let i = 0; i < size; i++) {
    const row = i * size;
    out[row + i] = 1 / lower[row + i];
    for (let j = i + 1; j < size; j++)
      out[row + j] = -dot(lower, j * size + i, out, row + i, j - i) / lower[j * size + j];
  }
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) out[i * size + j] = dot(out, i * size + i, out, j * size + i, size - i);
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) out[j * size + i] = out[i * size + j];
  return out;
}
