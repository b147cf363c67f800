// The stacked estimating equations of AR(1)-GARCH margins under a cDCC, with every derivative taken by differences.
// It shares no code with src/, so that it can be the judge of the asymptotic bands.
import gammaln from "@stdlib/math-base-special-gammaln";
import { Matrix, solve } from "ml-matrix";

const GROUPS = 100;
const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const shifted = (x, name, step) => ({ ...x, [name]: x[name] + step });

/** One asset's means, volatilities and residuals. Parameters are named like `alpha2`, `a` and `s0,1`. */
export function marginPath(x, returns, i) {
  const [mu, phi, omega, alpha, beta] = ["mu", "phi", "omega", "alpha", "beta"].map((name) => x[name + i]);
  const [means, sigmas, z] = [1, 1, 0].map((extra) => new Float64Array(returns.length + extra));
  means[0] = mu;
  sigmas[0] = 1;
  for (let t = 0; t < returns.length; t++) {
    z[t] = (returns[t] - means[t]) / sigmas[t];
    means[t + 1] = mu + phi * (returns[t] - mu);
    sigmas[t + 1] = Math.sqrt(omega + (alpha * z[t] ** 2 + beta) * sigmas[t] ** 2);
  }
  return { means, sigmas, z };
}

/** A pair's correlations, the sample correlation of its innovations, and what each bar adds to the error of that. */
export function pairPath({ a, b }, target, first, second) {
  const [correlations, surprises] = [new Float64Array(first.length + 1), new Float64Array(first.length)];
  let [q11, q22, q12, c11, c22, c12] = [1, 1, target, 0, 0, 0];
  correlations[0] = target;
  for (let t = 0; t < first.length; t++) {
    const u = Math.sqrt(q11) * first[t];
    const v = Math.sqrt(q22) * second[t];
    surprises[t] = ((1 - b) / (1 - a - b)) * (u * v - q12 - (target * (u * u - q11 + v * v - q22)) / 2);
    c11 += u * u;
    c22 += v * v;
    c12 += u * v;
    q11 = 1 - a - b + a * u * u + b * q11;
    q22 = 1 - a - b + a * v * v + b * q22;
    q12 = (1 - a - b) * target + a * u * v + b * q12;
    correlations[t + 1] = q12 / Math.sqrt(q11 * q22);
  }
  return { correlations, surprises, sample: c12 / Math.sqrt(c11 * c22) };
}

/** Cholesky's factor of the correlations of three assets, row by row without the leading 1. */
export function factorOfThree(r01, r02, r12) {
  const l11 = Math.sqrt(1 - r01 * r01);
  const l21 = (r12 - r01 * r02) / l11;
  return [r01, l11, r02, l21, Math.sqrt(1 - r02 * r02 - l21 * l21)];
}

/** The log density at a squared distance, but for a constant: of a t, or without `nu` of the normal. */
function kernelOf(nu, n) {
  const peak = nu ? gammaln((nu + n) / 2) - gammaln(nu / 2) - (n / 2) * Math.log(nu - 2) : 0;
  return (distance) => peak - (nu ? (nu + n) * Math.log(1 + distance / (nu - 2)) : distance) / 2;
}

/** Each bar's joint log density of three assets, or of more summed over neighbouring pairs. */
function jointDensities(x, z) {
  const n = z.length === 3 ? 3 : 2;
  const kernel = kernelOf(x.nu, n);
  const path = (i, j) => pairPath(x, x[`s${i},${j}`], z[i], z[j]).correlations;
  if (n === 3) {
    const [r01, r02, r12] = [path(0, 1), path(0, 2), path(1, 2)];
    return z[0].map((e0, t) => {
      const l = factorOfThree(r01[t], r02[t], r12[t]);
      const e1 = (z[1][t] - l[0] * e0) / l[1];
      const e2 = (z[2][t] - l[2] * e0 - l[3] * e1) / l[4];
      return kernel(e0 * e0 + e1 * e1 + e2 * e2) - Math.log(l[1] * l[4]);
    });
  }
  const total = new Float64Array(z[0].length);
  for (let i = 1; i < z.length; i++) {
    const r = path(i - 1, i);
    for (let t = 0; t < total.length; t++) {
      const rest = 1 - r[t] * r[t];
      total[t] += kernel(z[i][t] ** 2 + (z[i - 1][t] - r[t] * z[i][t]) ** 2 / rest) - Math.log(rest) / 2;
    }
  }
  return total;
}

/** A function that gives the error of any statistic of the parameters, by group of bars. */
export function numericalSandwich(estimate, columns) {
  const names = Object.keys(estimate);
  const pairs = names.filter((name) => name[0] === "s").map((name) => [name, ...name.slice(1).split(",")]);
  const residualsAt = (x) => columns.map((returns, i) => marginPath(x, returns, i).z);
  const pairsAt = (x, z) => Object.fromEntries(pairs.map(([name, i, j]) => [name, pairPath(x, x[name], z[i], z[j])]));
  const slope = (valuesAt, step = 1e-5) => {
    const [below, above] = [valuesAt(-step), valuesAt(step)];
    return above.map((value, t) => (value - below[t]) / (2 * step));
  };
  const marginScores = (x, name, i) =>
    slope((step) => {
      const moved = shifted(x, name, step);
      const { sigmas, z } = marginPath(moved, columns[i], i);
      const kernel = kernelOf(moved[`nu${i}`], 1);
      return z.map((value, t) => kernel(value * value) - Math.log(sigmas[t]));
    });
  // The second stage's search takes the target along.
  const jointScores = (x, name, z, centre) =>
    slope((step) => {
      const moved = shifted(x, name, step);
      for (const [pair, { sample }] of Object.entries(pairsAt(moved, z))) moved[pair] += sample - centre[pair].sample;
      return jointDensities(moved, z);
    });
  const assetOf = (name) => name.match(/^[a-z]{2,}(\d+)$/)?.[1];
  const equations = (x, moved) => {
    const z = residualsAt(x);
    const centre = pairsAt(x, z);
    return names.map((name) => {
      if (name in centre) return { terms: centre[name].surprises, value: centre[name].sample - x[name] };
      const asset = assetOf(name);
      if (asset && moved && asset !== assetOf(moved)) return undefined;
      const terms = asset ? marginScores(x, name, asset) : jointScores(x, name, z, centre);
      return { terms, value: average(terms) };
    });
  };

  const atEstimate = equations(estimate);
  const jacobian = new Matrix(
    names.map((name) =>
      equations(shifted(estimate, name, 1e-4), name).map((own, k) =>
        own ? (own.value - atEstimate[k].value) / 1e-4 : 0,
      ),
    ),
  ).transpose();
  const grouped = atEstimate.map(({ terms }) => {
    const [sums, centre] = [new Array(GROUPS).fill(0), average(terms)];
    for (let t = 0; t < terms.length; t++) sums[t % GROUPS] -= (terms[t] - centre) / terms.length;
    return sums;
  });
  const errors = solve(jacobian, new Matrix(grouped));
  return (statistic) =>
    Matrix.rowVector(names.map((name) => slope((step) => [statistic(shifted(estimate, name, step))])[0]))
      .mmul(errors)
      .to1DArray();
}
