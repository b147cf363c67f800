import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect } from "vitest";
import { noise } from "../../../support/simulate.js";

export const flat = (matrix) => Float64Array.from(Matrix.checkMatrix(matrix).to1DArray());
export const square = (values) => Matrix.from1DArray(Math.sqrt(values.length), Math.sqrt(values.length), [...values]);
export const randomMatrix = (rows, columns, seed) =>
  Matrix.from1DArray(rows, columns, [...noise(rows * columns, seed)]);

export function unitDiagonal(covariance) {
  const scales = Matrix.diag(covariance.diag().map((variance) => variance ** -0.5));
  return scales.mmul(covariance).mmul(scales);
}

export function randomCorrelation(size, rank, seed) {
  const loadings = randomMatrix(size, rank, seed);
  return unitDiagonal(loadings.mmul(loadings.transpose()));
}

/** Applies `f` to the eigenvalues. */
export function spectral(matrix, f) {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return eigenvectorMatrix.mmul(Matrix.diag(realEigenvalues.map(f))).mmul(eigenvectorMatrix.transpose());
}

/** Entry by entry, for arrays or matrices. NaN fails. */
export function expectSame(actual, expected, tolerance = 1e-10) {
  const [left, right] = [actual, expected].map((values) =>
    Matrix.isMatrix(values) ? values.to1DArray() : [...values],
  );
  expect(left.length).toBe(right.length);
  expect(left.reduce((worst, value, k) => Math.max(worst, Math.abs(value - right[k])), 0)).toBeLessThanOrEqual(
    tolerance,
  );
}
