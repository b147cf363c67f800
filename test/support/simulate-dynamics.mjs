// Processes beyond AR(1)-GJR(1,1), written as in the textbooks. They share no code with src/.
import { CholeskyDecomposition, Matrix } from "ml-matrix";

/** H′ = Ω + A·e·eᵀ·Aᵀ + B·H·Bᵀ from H = `start`, where e = chol(H)·shock. Gives a row of returns for each shock. */
export function bekkPath({ omega, a, b }, shocks, start) {
  const [A, B] = [new Matrix(a), new Matrix(b)];
  let h = new Matrix(start);
  const rows = shocks.map((shock) => {
    const e = new CholeskyDecomposition(h).lowerTriangularMatrix.mmul(Matrix.columnVector([...shock]));
    const impact = A.mmul(e);
    const next = impact.mmul(impact.transpose()).add(B.mmul(h).mmul(B.transpose())).add(omega);
    h = Matrix.add(next, next.transpose()).div(2);
    return e.to1DArray();
  });
  return { rows, next: h.to2DArray() };
}

/** h′ = ω + A·e² + B·h with a diagonal B, and y′ = Φ·y + e. Gives a row of returns for each row of residuals. */
export function spilloverPath({ omega, a, beta, phi = undefined }, residuals, start) {
  const times = (matrix, vector) => matrix.map((row) => row.reduce((total, x, j) => total + x * vector[j], 0));
  let [variances, means] = [start.variances, start.means ?? omega.map(() => 0)];
  const rows = residuals.map((z) => {
    const errors = variances.map((variance, i) => Math.sqrt(variance) * z[i]);
    const returns = errors.map((error, i) => means[i] + error);
    const impacts = times(
      a,
      errors.map((error) => error ** 2),
    );
    variances = variances.map((variance, i) => omega[i] + impacts[i] + beta[i] * variance);
    if (phi) means = times(phi, returns);
    return returns;
  });
  return { rows, variances, means };
}

/** An ARMA(1,1) mean with a GJR(p, q) variance, or with an EGARCH(1,1). `alphas`, `gammas` and `betas` go by lag. */
export function seriesPath(
  { mu = 0, phi = 0, theta = 0, omega, alphas, gammas = [], betas, isLogarithmic = false },
  shocks,
  start,
) {
  const [errors, variances, returns] = [[], [], []];
  const lagged = (weights, term) =>
    weights.reduce((total, weight, k) => total + weight * term(errors.length - 1 - k), 0);
  let [mean, variance] = [start.mean ?? mu, start.variance];
  for (const z of shocks) {
    errors.push(Math.sqrt(variance) * z);
    variances.push(variance);
    returns.push(mean + errors.at(-1));
    mean = mu * (1 - phi) + phi * returns.at(-1) + theta * errors.at(-1);
    variance = isLogarithmic
      ? variance ** betas[0] * Math.exp(omega + alphas[0] * (Math.abs(z) - 0.7978845608028654) + gammas[0] * z)
      : omega +
        lagged(alphas, (t) => (errors[t] ?? 0) ** 2) +
        lagged(gammas, (t) => Math.min(errors[t] ?? 0, 0) ** 2) +
        lagged(betas, (t) => variances[t] ?? start.variance);
  }
  return { returns, mean, variance };
}

export function transposed(rows) {
  return Array.from(rows[0], (_, i) => rows.map((row) => row[i]));
}
