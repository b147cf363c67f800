import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import { dot } from "../../math/matrix/products.js";
import { type BekkMatrices, BekkRecursion, timesTransposed } from "./bekk.js";
import type { BekkData } from "./bekk-likelihood.js";

/**
 * Each bar's scores and the expected information, by differences of the recursion. With H = L·Lᵀ, η = L⁻¹·e and
 * W = L⁻¹·∂H·L⁻ᵀ, a score is ½ tr(W·(η·ηᵀ − I)), and the information of two parameters is ½ Σ tr(W₁·W₂).
 * @param shifted The matrices with each parameter in turn raised by `step`.
 */
export function bekkScores(
  { rows, start }: BekkData,
  at: BekkMatrices,
  shifted: readonly BekkMatrices[],
  step: number,
): { byBar: Float64Array[]; information: Float64Array } {
  const [size, count] = [rows[0].length, shifted.length];
  const square = (): Float64Array => new Float64Array(size * size);
  const follow = (matrices: BekkMatrices): { recursion: BekkRecursion; covariance: Float64Array } => ({
    recursion: new BekkRecursion(matrices, size),
    covariance: start.slice(),
  });
  const [centre, ...others] = [at, ...shifted].map(follow);
  const [factor, whitener, slope, half, surprise] = Array.from({ length: 5 }, square);
  const whitened = shifted.map(square);
  const byBar = shifted.map(() => new Float64Array(rows.length));
  const information = new Float64Array(count * count);
  for (const [t, shocks] of rows.entries()) {
    cholesky(centre.covariance, size, factor);
    invertLower(factor, size, whitener);
    const eta = shocks.slice();
    solveLower(factor, size, eta);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) surprise[i * size + j] = eta[i] * eta[j] - Number(i === j);
    for (const [p, { recursion, covariance }] of others.entries()) {
      for (let k = 0; k < slope.length; k++) slope[k] = (covariance[k] - centre.covariance[k]) / step;
      timesTransposed(whitener, slope, size, half);
      timesTransposed(whitener, half, size, whitened[p]);
      byBar[p][t] = dot(whitened[p], 0, surprise, 0, slope.length) / 2;
      for (let r = 0; r <= p; r++) information[p * count + r] += dot(whitened[p], 0, whitened[r], 0, slope.length) / 2;
      recursion.advance(covariance, shocks);
    }
    centre.recursion.advance(centre.covariance, shocks);
  }
  return { byBar, information };
}

function invertLower(lower: Float64Array, size: number, out: Float64Array): void {
  const column = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    column.fill(0)[j] = 1;
    solveLower(lower, size, column);
    for (let i = 0; i < size; i++) out[i * size + j] = column[i];
  }
}
