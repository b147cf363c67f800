import { tLogPeak, tLogPeakSlope } from "../../math/distributions/student-t.js";
import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import { crossProducts, dot } from "../../math/matrix/products.js";
import { meanSquare, sum } from "../../math/moments.js";
import { boundedParameter, type LogLikelihood, maximise } from "../../math/optimise/likelihood.js";
import { FitError } from "../fit-error.js";
import { DEGREES_OF_FREEDOM } from "../volatility/innovations.js";

/** A t law in any number of dimensions. Its covariance is scatter·nu / (nu − 2). */
export interface StudentLaw {
  readonly location: Float64Array;
  readonly scatter: Float64Array;
  readonly nu: number;
}

const MAX_ITERATIONS = 500;
const TOLERANCE = 1e-13;
/** Of a series' variance. Where most returns are equal, the likelihood gains without bound by closing in on them. */
const COLLAPSED = 1e-4;

/**
 * Maximum likelihood by EM, which weighs down the far observations. Nu, unless given, is sought between its steps along
 * with the scatter's size. Series that repeat others add no dimension.
 * @throws FitError
 */
export function fitStudentT(series: readonly Float64Array[], givenNu?: number): StudentLaw & { logLikelihood: number } {
  const size = series.length;
  const count = series[0].length;
  const weights = new Float64Array(count).fill(1);
  let shape = { nu: givenNu ?? 7, logSize: 0 };
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const { location, scatter } = weightedMoments(series, weights);
    if (series.some((values, i) => !(scatter[i * size + i] > COLLAPSED * meanSquare(values, location[i]))))
      throw new FitError("implausible", "so many returns are equal that a t law collapses onto them");
    const { distances, rank, logDeterminant } = distancesFrom(series, location, scatter);
    const logLikelihood = shapeLikelihood(distances, rank);
    if (givenNu === undefined) {
      const blocks = [DEGREES_OF_FREEDOM, boundedParameter("logSize", -10, 10, 0)];
      shape = maximise<"nu" | "logSize">(
        { logLikelihood, observations: count, blocks, fixed: shape },
        shape,
      ).parameters;
    }
    const { nu } = shape;
    const factor = Math.exp(shape.logSize);
    let change = 0;
    for (let t = 0; t < count; t++) {
      const weight = (nu + rank) / (nu + distances[t] / factor);
      change += (weight - weights[t]) ** 2;
      weights[t] = weight;
    }
    if (change > TOLERANCE * count) continue;
    const value = logLikelihood(shape, { nu: 0, logSize: 0 }) - (count * logDeterminant) / 2;
    return { location, scatter: scatter.map((entry) => entry * factor), nu, logLikelihood: value };
  }
  throw new FitError("not converged", "the search for a t law stopped short of a maximum");
}

/** Dividing by the weights' sum rather than their count has the same limit, and reaches it sooner. */
function weightedMoments(series: readonly Float64Array[], weights: Float64Array): Omit<StudentLaw, "nu"> {
  const total = sum(weights);
  const location = Float64Array.from(series, (values) => dot(values, 0, weights, 0, weights.length) / total);
  const deviations = series.map((values, i) => {
    const weighted = new Float64Array(values.length);
    for (let t = 0; t < values.length; t++) weighted[t] = (values[t] - location[i]) * Math.sqrt(weights[t] / total);
    return weighted;
  });
  return { location, scatter: crossProducts(deviations) };
}

/** Squared Mahalanobis distances. */
function distancesFrom(
  series: readonly Float64Array[],
  location: Float64Array,
  scatter: Float64Array,
): { distances: Float64Array; rank: number; logDeterminant: number } {
  const size = series.length;
  const lower = new Float64Array(size * size);
  cholesky(scatter, size, lower);
  const pivots = series.map((_, i) => lower[i * size + i]).filter((pivot) => pivot > 0);
  const row = new Float64Array(size);
  const distances = new Float64Array(series[0].length);
  for (let t = 0; t < distances.length; t++) {
    for (let i = 0; i < size; i++) row[i] = series[i][t] - location[i];
    solveLower(lower, size, row);
    distances[t] = dot(row, 0, row, 0, size);
  }
  return { distances, rank: pivots.length, logDeterminant: 2 * sum(pivots.map(Math.log)) };
}

/** Under the scatter times exp(logSize), but for the scatter's own determinant. */
function shapeLikelihood(distances: Float64Array, rank: number): LogLikelihood<"nu" | "logSize"> {
  const count = distances.length;
  return ({ nu, logSize }, gradient) => {
    const unit = nu * Math.exp(logSize);
    let [logKernels, shares] = [0, 0];
    for (let t = 0; t < count; t++) {
      logKernels += Math.log1p(distances[t] / unit);
      shares += distances[t] / (unit + distances[t]);
    }
    const pull = ((nu + rank) * shares) / 2;
    gradient.logSize += pull - (count * rank) / 2;
    gradient.nu += count * (tLogPeakSlope(nu, rank) + rank / (nu * (nu - 2))) - logKernels / 2 + pull / nu;
    return count * (tLogPeak(nu, rank) + (rank * (Math.log1p(-2 / nu) - logSize)) / 2) - ((nu + rank) * logKernels) / 2;
  };
}
