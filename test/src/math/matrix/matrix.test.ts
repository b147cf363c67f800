import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { multiplyTransposed } from "../../../../src/math/kernels/panels.js";
import {
  cholesky,
  invertFactored,
  isPositiveDefinite,
  solveLower,
  solveUpper,
} from "../../../../src/math/matrix/cholesky.js";
import { crossProducts, multiplyVector, toCorrelation } from "../../../../src/math/matrix/products.js";
import { createRoot, ROOTS } from "../../../../src/math/matrix/roots.js";
import { SymmetricEigen } from "../../../../src/math/matrix/symmetric-eigen.js";
import { equicorrelation, noise } from "../../../support/simulate.js";
import { expectSame, flat, randomCorrelation, randomMatrix, spectral, square, unitDiagonal } from "./matrices.js";

const SIZES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 33];
const DEFINITE = [
  ...SIZES.map((size) => [`random, size ${size}`, randomCorrelation(size, 2 * size + 2, size)]),
  ["the identity", Matrix.eye(5)],
  ["a repeated eigenvalue", new Matrix(equicorrelation(9, 0.6))],
];
const SINGULAR = [
  ["all ones", Matrix.ones(6, 6)],
  [
    "twins first",
    new Matrix([
      [1, 1, 0.3],
      [1, 1, 0.3],
      [0.3, 0.3, 1],
    ]),
  ],
  ["rank 3 of 12", randomCorrelation(12, 3, 1)],
  ["rank 20 of 40", randomCorrelation(40, 20, 2)],
];

test.each(SIZES)("products with %i rows", (size) => {
  const [a, b] = [randomMatrix(size, size, 1), randomMatrix(11, size, 2)];
  const out = new Float64Array(size * 11);
  multiplyTransposed(flat(a), flat(b), size, out);
  expectSame(out, a.mmul(b.transpose()));
  const lower = new Matrix(a.to2DArray().map((row, i) => row.map((value, j) => (j <= i ? value : 0))));
  multiplyTransposed(flat(lower), flat(b), size, out, true);
  expectSame(out, lower.mmul(b.transpose()));

  const image = new Float64Array(size);
  multiplyVector(flat(a), Float64Array.from(b.getRow(0)), image);
  expectSame(image, a.mmul(Matrix.columnVector(b.getRow(0))));

  const products = crossProducts(b.transpose().to2DArray());
  expectSame(products, b.transpose().mmul(b));
  expectSame(toCorrelation(products, size, products), unitDiagonal(b.transpose().mmul(b)));
});

test("an asset without variance is uncorrelated", () => {
  expectSame(toCorrelation(Float64Array.of(0, 0, 0, 4), 2, new Float64Array(4)), [1, 0, 0, 1], 0);
});

test.each(DEFINITE)("Cholesky factor, solution and inverse: %s", (_, matrix) => {
  const size = matrix.rows;
  const lower = flat(matrix);
  expect(cholesky(lower, size, lower)).toBe(true);
  expectSame(
    lower,
    new CholeskyDecomposition(square(flat(matrix)).add(matrix.transpose()).div(2)).lowerTriangularMatrix,
  );
  expectSame(invertFactored(lower, size, new Float64Array(size * size)), inverse(matrix));
  const x = noise(size, 3);
  const expected = inverse(matrix).mmul(Matrix.columnVector([...x]));
  solveLower(lower, size, x);
  solveUpper(lower, size, x);
  expectSame(x, expected);
});

test.each([...SINGULAR, ["indefinite", new Matrix(equicorrelation(3, -0.9))]])("not definite: %s", (_, matrix) => {
  expect(isPositiveDefinite(flat(matrix), matrix.rows)).toBe(false);
});

test.each([
  ...DEFINITE,
  ...SINGULAR,
  ["zero", Matrix.zeros(4, 4)],
  ["indefinite, with a zero diagonal", Matrix.ones(5, 5).sub(Matrix.eye(5))],
  ["tiny", randomCorrelation(6, 9, 1).mul(1e-30)],
])("eigenvalues and eigenvectors: %s", (_, matrix) => {
  const eigen = new SymmetricEigen(matrix.rows);
  eigen.decompose(flat(randomCorrelation(matrix.rows, 50, 9)));
  eigen.decompose(flat(matrix));
  const tolerance = 1e-12 * matrix.norm();
  const vectors = square(eigen.vectors);
  expectSame(
    eigen.values.toSorted(),
    new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues,
    tolerance,
  );
  expectSame(vectors.mmul(vectors.transpose()), Matrix.eye(matrix.rows), 1e-12);
  expectSame(
    vectors
      .transpose()
      .mmul(Matrix.diag([...eigen.values]))
      .mmul(vectors),
    matrix,
    tolerance,
  );
});

describe.each([...DEFINITE, ...SINGULAR])("roots: %s", (_, matrix) => {
  test.each(ROOTS)("the %s root rebuilds the matrix, and undoes its own whitening", (kind) => {
    const root = createRoot(kind, matrix.rows);
    root.factor(flat(matrix));
    const factor = square(root.matrix);
    expectSame(factor.mmul(factor.transpose()), matrix, 1e-8);
    if (kind === "symmetric")
      expectSame(
        factor,
        spectral(matrix, (value) => (value > 1e-10 ? Math.sqrt(value) : 0)),
      );
    const inRange = matrix.mmul(randomMatrix(matrix.rows, 1, 4));
    const whitened = flat(inRange);
    root.whiten(whitened);
    expectSame(factor.mmul(Matrix.columnVector([...whitened])), inRange, 1e-7);
  });
});
