import { chiSquareSurvival } from "../../math/distributions/chi-square.js";
import { dot } from "../../math/matrix/products.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { mean, meanSquare, sum } from "../../math/moments.js";
import { standardised } from "./resample.js";

/** Strict, as the check is made again on every refit. */
const SIGNIFICANCE = 0.001;
const MIN_BARS_PER_SYMBOL = 10;
const MIN_BARS = 100;

export interface Findings {
  readonly notes: readonly string[];
  readonly faults: readonly string[];
}

/** @param memory A row of `size` residuals for each bar. */
export function checkSphericity(memory: Float64Array, size: number): Findings {
  if (memory.length / size < Math.max(MIN_BARS, MIN_BARS_PER_SYMBOL * size))
    return { notes: ["the window is too short to check that the residuals are spherical"], faults: [] };
  const pValue = sphericityPValue(memory, size);
  if (!(pValue < SIGNIFICANCE)) return { notes: [], faults: [] };
  return {
    notes: [`the check of sphericity gave a p-value of ${pValue < 1e-12 ? "under 1e-12" : pValue.toExponential(1)}`],
    faults: ["the residuals are not spherical, so VaR may be off for some books; method fhs does not assume that"],
  };
}

/**
 * A spherical vector's direction is uniform, whatever its length. Two tests of that share the significance: one for long
 * vectors that lean one way (skew), and one for directions that cling to the axes (tails that come one at a time).
 */
export function sphericityPValue(memory: Float64Array, size: number): number {
  const rows = Array.from({ length: memory.length / size }, (_, t) => memory.subarray(t * size, (t + 1) * size));
  const vectors = standardised(rows, "cholesky");
  const skew = skewPValue(vectors);
  return size === 1 ? skew : Math.min(1, 2 * Math.min(skew, axisPValue(vectors)));
}

/** Symmetric vectors still add up to zero after the long ones are drawn in, as x / √(|x|² + size). */
function skewPValue(vectors: readonly Float64Array[]): number {
  const size = vectors[0].length;
  const squares = Float64Array.from(vectors, (vector) => dot(vector, 0, vector, 0, size));
  const weights = squares.map((square) => 1 / Math.sqrt(square + size));
  const lean = new Float64Array(size);
  for (const [t, vector] of vectors.entries()) addScaled(lean, weights[t], vector);
  // How far the sum follows a shift of all vectors, and so how much of its variance their centring has removed.
  const pull = mean(weights.map((weight, t) => weight * (1 - (squares[t] * weight * weight) / size)));
  const variance = sum(squares.map((square, t) => square * (weights[t] - pull) ** 2)) / size;
  return chiSquareSurvival(dot(lean, 0, lean, 0, size) / variance, size);
}

function axisPValue(vectors: readonly Float64Array[]): number {
  const size = vectors[0].length;
  const peaks = vectors
    .map((vector) => vector.reduce((total, x) => total + x * x * x * x, 0) / dot(vector, 0, vector, 0, size) ** 2)
    .filter(Number.isFinite);
  const centre = mean(peaks);
  return chiSquareSurvival((peaks.length * (centre - 3 / (size + 2)) ** 2) / meanSquare(peaks, centre), 1);
}
