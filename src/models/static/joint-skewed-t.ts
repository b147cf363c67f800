// Bauwens and Laurent's skewed t in Hansen's form: each entry of a spherical t is stretched by 1 − λ below zero and by
// 1 + λ above it, and standardised. So every margin is Hansen's, and all share nu.
import { normal } from "../../math/distributions/normal.js";
import { skewedTConstants, skewedTSlopes } from "../../math/distributions/skewed-t.js";
import { tLogPeak, tLogPeakSlope } from "../../math/distributions/student-t.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { mean, meanSquare, sum } from "../../math/moments.js";
import { boundedParameter, type LogLikelihood, maximise } from "../../math/optimise/likelihood.js";
import { normalColumn } from "../../math/sampling/fixed-draws.js";
import { sphericalDraws } from "../../math/sampling/spherical-draws.js";
import { varies } from "../correlation/dcc-target.js";
import { converged, FitError } from "../fit-error.js";
import { DEGREES_OF_FREEDOM_GIVEN_VARIANCE, MAX_NU } from "../volatility/innovations.js";

export interface JointSkewedT {
  readonly nu: number;
  readonly lambdas: readonly number[];
}

const MAX_LAMBDA = 0.95;
const nameOf = (entry: number): string => `lambda${entry}`;

/**
 * By likelihood, for uncorrelated series, which are first standardised. One that does not vary gets no skew.
 * @throws FitError when the search fails.
 */
export function fitJointSkewedT(columns: readonly Float64Array[]): JointSkewedT {
  const entries = [...columns.keys()].filter((i) => varies(columns[i]));
  if (entries.length === 0) throw new FitError("no variance", "no symbol has moved");
  const standardised = entries.map((i) => {
    const centre = mean(columns[i]);
    const spread = Math.sqrt(meanSquare(columns[i], centre));
    return columns[i].map((value) => (value - centre) / spread);
  });
  const names = entries.map(nameOf);
  const estimate = maximise<string>({
    logLikelihood: jointSkewedTLikelihood(standardised, names),
    observations: columns[0].length,
    blocks: [
      DEGREES_OF_FREEDOM_GIVEN_VARIANCE,
      ...names.map((name) => boundedParameter(name, -MAX_LAMBDA, MAX_LAMBDA, 0)),
    ],
    fixed: Object.fromEntries([["nu", MAX_NU], ...columns.map((_, i) => [nameOf(i), 0])]),
  });
  const { parameters } = converged(estimate);
  return { nu: parameters.nu, lambdas: columns.map((_, i) => parameters[nameOf(i)]) };
}

/**
 * The density is Π bᵢ · t(u), where uᵢ = (bᵢ·zᵢ + aᵢ) / (1 ± λᵢ).
 * @param names Of each column's λ.
 */
export function jointSkewedTLikelihood(
  columns: readonly Float64Array[],
  names: readonly string[],
): LogLikelihood<string> {
  const [size, bars] = [columns.length, columns[0].length];
  return (parameters, gradient, scores) => {
    const { nu } = parameters;
    const entries = names.map((name) => ({ lambda: parameters[name], ...skewedTSlopes(nu, parameters[name]) }));
    const distances = new Float64Array(bars);
    for (const [i, { a, b, lambda }] of entries.entries()) {
      for (let t = 0; t < bars; t++) {
        const centred = b * columns[i][t] + a;
        distances[t] += (centred / (centred < 0 ? 1 - lambda : 1 + lambda)) ** 2;
      }
    }
    const [logPeak, logPeakByNu] = [tLogPeak(nu, size), tLogPeakSlope(nu, size)];
    const weights = distances.map((distance) => (nu + size) / (nu - 2 + distance));
    const byNu = new Float64Array(bars);
    let total = 0;
    for (let t = 0; t < bars; t++) {
      const logKernel = Math.log1p(distances[t] / (nu - 2));
      total += logPeak - ((nu + size) / 2) * logKernel;
      byNu[t] = logPeakByNu - logKernel / 2 + (weights[t] * distances[t]) / (2 * (nu - 2));
    }
    const add = (name: string, byBar: Float64Array): void => {
      gradient[name] += sum(byBar);
      if (scores) addScaled(scores[name], 1, byBar);
    };
    const byLambda = new Float64Array(bars);
    for (const [i, { a, b, lambda, aByNu, bByNu, aByLambda, bByLambda }] of entries.entries()) {
      total += bars * Math.log(b);
      for (let t = 0; t < bars; t++) {
        const z = columns[i][t];
        const side = b * z + a < 0 ? -1 : 1;
        const u = (b * z + a) / (1 + side * lambda);
        const pull = (-weights[t] * u) / (1 + side * lambda);
        byNu[t] += bByNu / b + pull * (bByNu * z + aByNu);
        byLambda[t] = bByLambda / b + pull * (bByLambda * z + aByLambda - side * u);
      }
      add(names[i], byLambda);
    }
    add("nu", byNu);
    return total;
  };
}

/** Fixed draws, a row for each path. */
export function jointSkewedTDraws({ nu, lambdas }: JointSkewedT, paths: number): Float64Array {
  const size = lambdas.length;
  const draws = sphericalDraws(paths, size, nu);
  for (const [i, lambda] of lambdas.entries()) {
    const { a, b } = skewedTConstants(nu, lambda);
    const [sides, divide] = [normalColumn(paths, 1 + size + i), normal.quantile((1 - lambda) / 2)];
    for (let path = 0, k = i; path < paths; path++, k += size)
      draws[k] = ((sides[path] < divide ? lambda - 1 : lambda + 1) * Math.abs(draws[k]) - a) / b;
  }
  return draws;
}
