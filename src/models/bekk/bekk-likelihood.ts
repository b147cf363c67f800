import { LOG_SQRT_2PI } from "../../math/distributions/normal.js";
import { cholesky, invertFactored } from "../../math/matrix/cholesky.js";
import { crossProducts, dot, multiplyVector } from "../../math/matrix/products.js";
import { type BekkMatrices, BekkRecursion, timesTransposed } from "./bekk.js";

/** A window's shocks, a vector for each bar, and their mean outer product, at which H starts. */
export interface BekkData {
  readonly rows: readonly Float64Array[];
  readonly start: Float64Array;
}

export function bekkData(columns: readonly Float64Array[]): BekkData {
  const rows = Array.from(columns[0], (_, t) => Float64Array.from(columns, (column) => column[t]));
  return { rows, start: crossProducts(columns).map((total) => total / rows.length) };
}

export function zeroMatrices(size: number): BekkMatrices {
  const [omega, a, b] = Array.from({ length: 3 }, () => new Float64Array(size * size));
  return { omega, a, b };
}

/**
 * The normal log-likelihood, NaN where some H is not positive definite, and its derivative in every entry of Ω, A and B.
 * Those come from one backward pass, Λₜ = ∂ℓₜ/∂Hₜ + Bᵀ·Λₜ₊₁·B, whose cost does not grow with the parameters.
 */
export function bekkLikelihood({
  rows,
  start,
}: BekkData): (at: BekkMatrices) => { value: number; slopes: BekkMatrices } {
  const size = rows[0].length;
  const square = (): Float64Array => new Float64Array(size * size);
  const [covariances, ownSlopes] = [rows.map(square), rows.map(square)];
  const [factor, half, whole] = [square(), square(), square()];
  const [vector, image] = [new Float64Array(size), new Float64Array(size)];

  const forward = (at: BekkMatrices): number => {
    const recursion = new BekkRecursion(at, size);
    const covariance = start.slice();
    let total = 0;
    for (let t = 0; t < rows.length; t++) {
      covariances[t].set(covariance);
      if (!cholesky(covariance, size, factor)) return Number.NaN;
      let rootDeterminant = 1;
      for (let k = 0; k < factor.length; k += size + 1) rootDeterminant *= factor[k];
      const slope = invertFactored(factor, size, ownSlopes[t]);
      multiplyVector(slope, rows[t], vector);
      total -= size * LOG_SQRT_2PI + Math.log(rootDeterminant) + dot(vector, 0, rows[t], 0, size) / 2;
      for (let i = 0, k = 0; i < size; i++)
        for (let j = 0; j < size; j++, k++) slope[k] = (vector[i] * vector[j] - slope[k]) / 2;
      recursion.advance(covariance, rows[t]);
    }
    return total;
  };

  const backward = ({ a, b }: BekkMatrices): BekkMatrices => {
    const slopes = zeroMatrices(size);
    const transposed = b.map((_, k) => b[(k % size) * size + Math.floor(k / size)]);
    const adjoint = ownSlopes[rows.length - 1].slice();
    for (let t = rows.length - 2; t >= 0; t--) {
      const shocks = rows[t];
      multiplyVector(a, shocks, vector);
      multiplyVector(adjoint, vector, image);
      timesTransposed(transposed, adjoint, size, half);
      // H·Bᵀ·Λ is the transpose of Λ·B·H.
      const covariance = covariances[t];
      for (let i = 0, k = 0; i < size; i++) {
        for (let j = 0; j < size; j++, k++) {
          let total = 0;
          for (let m = 0; m < size; m++) total += covariance[j * size + m] * half[m * size + i];
          slopes.omega[k] += adjoint[k];
          slopes.a[k] += 2 * image[i] * shocks[j];
          slopes.b[k] += 2 * total;
        }
      }
      timesTransposed(transposed, half, size, whole);
      const own = ownSlopes[t];
      for (let k = 0; k < adjoint.length; k++) adjoint[k] = own[k] + whole[k];
    }
    return slopes;
  };

  return (at) => {
    const value = forward(at);
    return { value, slopes: Number.isFinite(value) ? backward(at) : zeroMatrices(size) };
  };
}
