import { multiplyTransposed } from "../math/kernels/panels.js";
import { cholesky } from "../math/matrix/cholesky.js";
import { dot, multiplyVector } from "../math/matrix/products.js";
import { SymmetricEigen } from "../math/matrix/symmetric-eigen.js";
import type { QuadraticForm } from "../math/tails/quadratic-form.js";
import type { Moments } from "../models/steps.js";

/** Profit = theta + deltaᵀ·x + xᵀ·gamma·x / 2. Either matrix may be singular. */
export interface DeltaGammaBook {
  readonly theta: number;
  readonly delta: Float64Array;
  readonly gamma: Float64Array;
}

/** The book's loss in uncorrelated factors: with x = mean + L·z, the eigenvectors of Lᵀ·gamma·L make it a sum. */
export function deltaGammaLoss(
  { theta, delta, gamma }: DeltaGammaBook,
  { mean, covariance }: Moments,
  nu?: number,
): QuadraticForm {
  const size = delta.length;
  const lower = new Float64Array(size * size);
  cholesky(covariance, size, lower);
  const upper = lower.map((_, k) => lower[(k % size) * size + Math.floor(k / size)]);
  const [half, curvature] = [new Float64Array(size * size), new Float64Array(size * size)];
  multiplyTransposed(upper, gamma, size, half);
  multiplyTransposed(half, upper, size, curvature);
  const eigen = new SymmetricEigen(size);
  eigen.decompose(curvature);

  const [drift, loadings, linear] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
  multiplyVector(gamma, mean, drift);
  multiplyVector(
    upper,
    delta.map((value, i) => value + drift[i]),
    loadings,
  );
  multiplyVector(eigen.vectors, loadings, linear);
  const constant = theta + dot(delta, 0, mean, 0, size) + dot(drift, 0, mean, 0, size) / 2;
  return {
    constant: -constant,
    linear: linear.map((value) => -value),
    square: eigen.values.map((value) => -value),
    nu,
  };
}
