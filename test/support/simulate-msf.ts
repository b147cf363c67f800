// The hybrid model written out with whole matrices. It shares no code with src/, so that it can be its judge.
import { CholeskyDecomposition, Matrix } from "ml-matrix";

/** Shocks with the long-run matrix `target`, from the model's own start unless `start` gives the first H and ln g. */
export function simulateHybrid({ phi, sigma, beta, gamma, h0 }, target, length, { normal }, start = undefined) {
  let h = start?.h ?? Matrix.mul(target, 1 - beta - gamma + gamma * h0);
  let x = start?.x ?? sigma * normal();
  const [shocks, path] = [[], []];
  for (let t = 0; t < length; t++) {
    const z = Matrix.columnVector(Array.from({ length: target.rows }, normal));
    const e = new CholeskyDecomposition(h).lowerTriangularMatrix.mmul(z).mul(Math.exp(x / 2));
    shocks.push(e.to1DArray());
    path.push(x);
    h = Matrix.mul(target, 1 - beta - gamma)
      .add(e.mmul(e.transpose()).mul(beta))
      .add(Matrix.mul(h, gamma));
    x = phi * x + sigma * normal();
  }
  return { shocks, path };
}

export function columnsOf(rows) {
  return rows[0].map((_, i) => Float64Array.from(rows, (row) => row[i]));
}
