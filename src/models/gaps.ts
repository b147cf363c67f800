import { cholesky, invertFactored, isPositiveDefinite, solveLower, solveUpper } from "../math/matrix/cholesky.js";
import { crossProducts, dot } from "../math/matrix/products.js";
import { clamp, meanSquare } from "../math/moments.js";
import { Random } from "../math/sampling/random.js";
import type { ReturnRow } from "./sample.js";

/**
 * What is needed to stand in for a missing residual. A zero would pull the symbol's correlations and scenarios towards
 * no risk, so it is drawn from its law given the residuals that were observed on the same bar.
 */
export interface GapModel {
  /** The inverse of the residuals' correlation matrix. */
  readonly precision: Float64Array;
  /** Sizes of past residuals, scaled to a mean square of 1, so that the draws have the market's fat tails. */
  readonly sizes: Float64Array;
}

const POOL_SIZE = 512;

export function fitGapModel(residuals: readonly ReturnRow[]): GapModel {
  const size = residuals.length;
  const correlation = pairwiseCorrelation(residuals);
  const shrunk = (share: number): Float64Array =>
    correlation.map((value, k) => (k % (size + 1) === 0 ? 1 : (1 - share) * value));
  // Pairs measured on different bars need not fit together. Twice the ridge that mends this keeps the regression stable.
  let ridge = size / (size + residuals[0].values.length);
  while (ridge < 1 && !isPositiveDefinite(shrunk(ridge / 2), size)) ridge = Math.min(1, 2 * ridge);
  const factor = shrunk(ridge);
  cholesky(factor, size, factor);
  return { precision: invertFactored(factor, size, new Float64Array(size * size)), sizes: typicalSizes(residuals) };
}

/** Overwrites the unobserved entries of `residuals`. Given the rest they have mean −P⁻¹·p and covariance P⁻¹. */
export function fillGaps(
  { precision, sizes }: GapModel,
  residuals: Float64Array,
  observed: Uint8Array,
  seed: number,
): void {
  if (!observed.includes(0)) return;
  const size = residuals.length;
  const missing = [...observed.keys()].filter((i) => observed[i] === 0);
  const count = missing.length;
  const factor = new Float64Array(count * count);
  for (let k = 0; k < count; k++) {
    residuals[missing[k]] = 0;
    for (let m = 0; m <= k; m++) factor[k * count + m] = precision[missing[k] * size + missing[m]];
  }
  cholesky(factor, count, factor);
  const draws = Float64Array.from(missing, (i) => -dot(precision, i * size, residuals, 0, size));
  solveLower(factor, count, draws);
  const random = new Random(seed);
  for (let k = 0; k < count; k++) draws[k] += (random.uniform() < 0.5 ? -1 : 1) * sizes[random.index(sizes.length)];
  solveUpper(factor, count, draws);
  for (let k = 0; k < count; k++) residuals[missing[k]] = draws[k];
}

/** Each pair's correlation over the bars on which both were observed. */
function pairwiseCorrelation(residuals: readonly ReturnRow[]): Float64Array {
  const size = residuals.length;
  const products = crossProducts(residuals.map(({ values }) => values));
  const overlaps = crossProducts(residuals.map(({ observed }) => observed));
  const moments = products.map((product, k) => product / Math.max(overlaps[k], 1));
  const scales = residuals.map((_, i) => Math.sqrt(moments[i * size + i]));
  return moments.map((moment, k) => clamp(moment / (scales[Math.floor(k / size)] * scales[k % size]), -1, 1) || 0);
}

function typicalSizes(residuals: readonly ReturnRow[]): Float64Array {
  const all = new Float64Array(residuals.length * residuals[0].values.length);
  let count = 0;
  for (const { values, observed } of residuals)
    for (let t = 0; t < values.length; t++) if (observed[t]) all[count++] = Math.abs(values[t]);
  const sorted = all.subarray(0, count).sort();
  const sizes = Float64Array.from(
    { length: POOL_SIZE },
    (_, k) => sorted[Math.floor(((k + 0.5) / POOL_SIZE) * sorted.length)],
  );
  const scale = Math.sqrt(meanSquare(sizes));
  return sizes.map((value) => (scale > 0 ? value / scale : 1));
}
