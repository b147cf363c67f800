// Seeded processes with known truth. They share no code with src/, so that they can be its judge.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";

const BURN_IN = 300;

/** Random draws. `shocks` are uncorrelated with unit variance: normal, or jointly t for a whole number `nu`. */
export function draws(seed) {
  const generator = mersenne(seed);
  const uniform = () => uniformFloat64(generator);
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.sin(2 * Math.PI * uniform());
  const shocks = (count, nu = undefined) => {
    let chiSquare = 0;
    for (let k = 0; k < (nu ?? 0); k++) chiSquare += normal() ** 2;
    const mixing = nu === undefined ? 1 : Math.sqrt((nu - 2) / chiSquare);
    return Array.from({ length: count }, () => mixing * normal());
  };
  return { uniform, normal, shocks };
}

/** Independent returns of unit variance. */
export function noise(length, seed, nu = undefined) {
  const { shocks } = draws(seed);
  return Float64Array.from({ length }, () => shocks(1, nu)[0]);
}

/** The AR(1)-GJR returns that the given shocks drive, from the long-run state unless `start` gives another. */
export function garchPath({ mu = 0, phi = 0, omega, alpha, gamma = 0, beta }, shocks, start = undefined) {
  let variance = start?.variance ?? omega / (1 - alpha - gamma / 2 - beta);
  let mean = start?.mean ?? mu;
  const returns = new Float64Array(shocks.length);
  const variances = new Float64Array(shocks.length);
  for (let t = 0; t < shocks.length; t++) {
    const error = Math.sqrt(variance) * shocks[t];
    returns[t] = mean + error;
    variances[t] = variance;
    mean = mu * (1 - phi) + phi * returns[t];
    variance = omega + alpha * error ** 2 + gamma * Math.min(error, 0) ** 2 + beta * variance;
  }
  return { returns, variances };
}

/** `truth.nu` makes the shocks t. */
export function simulateGarch(truth, length, seed) {
  const { returns, variances } = garchPath(truth, noise(BURN_IN + length, seed, truth.nu));
  return { returns: returns.slice(BURN_IN), variances: variances.slice(BURN_IN) };
}

export function equicorrelation(size, correlation) {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : correlation)));
}

/** Each asset's residuals and each bar's true correlations under cDCC, or Engle's DCC if not `corrected`. */
export function simulateDcc({ a, b, target, nu = undefined, corrected = true }, length, seed, start = target) {
  const { shocks } = draws(seed);
  const residuals = target.map(() => new Float64Array(length));
  const correlations = [];
  let q = start;
  for (let t = 0; t < length; t++) {
    const roots = q.map((row, i) => Math.sqrt(row[i]));
    const correlation = q.map((row, i) => row.map((value, j) => value / (roots[i] * roots[j])));
    const factor = new CholeskyDecomposition(correlation).lowerTriangularMatrix;
    const z = factor.mmul(Matrix.columnVector(shocks(target.length, nu))).to1DArray();
    const v = corrected ? z.map((value, i) => value * roots[i]) : z;
    q = q.map((row, i) => row.map((value, j) => (1 - a - b) * target[i][j] + a * (v[i] * v[j]) + b * value));
    for (const [i, value] of z.entries()) residuals[i][t] = value;
    correlations.push(correlation);
  }
  return { residuals, correlations };
}

/** Series S0, S1, … in the shape of the product's `Sample`, with no gaps. */
export function sampleOf(columns) {
  return columns.map((values, i) => ({
    symbol: `S${i}`,
    values: Float64Array.from(values),
    observed: new Uint8Array(values.length).fill(1),
  }));
}

/** GARCH margins, all with the parameters `margin`, joined by the DCC `joint`. */
export function simulateMarket(margin, joint, length, seed) {
  const { residuals, correlations } = simulateDcc(joint, length, seed);
  const paths = residuals.map((shocks) => garchPath(margin, shocks));
  return {
    sample: sampleOf(paths.map(({ returns }) => returns)),
    variances: paths.map(({ variances }) => variances),
    correlations,
  };
}
