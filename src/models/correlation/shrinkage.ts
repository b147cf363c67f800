import { toCorrelation } from "../../math/matrix/products.js";
import { meanSquare } from "../../math/moments.js";

/** Assets this closely tied are a hedge, such as two share classes, whose risk shrinkage would multiply. */
const TIGHT_CORRELATION = 0.95;

export interface Shrunk {
  readonly target: Float64Array;
  /** From 0, the sample's matrix, to 1. */
  readonly intensity: number;
}

/**
 * Ledoit and Wolf's (2004) shrinkage of the correlations towards zero, except within groups of tightly tied assets.
 * Those groups are principal blocks of the sample's matrix, so the result is still positive semi-definite.
 */
export function shrinkTarget(sample: Float64Array, centredSeries: readonly Float64Array[]): Shrunk {
  const size = centredSeries.length;
  const correlation = toCorrelation(sample, size, new Float64Array(size * size));
  const intensity = ledoitWolfIntensity(correlation, centredSeries);
  const groups = tightGroups(correlation, size);
  const target = sample.map((value, k) =>
    groups[Math.floor(k / size)] === groups[k % size] ? value : (1 - intensity) * value,
  );
  return { target, intensity };
}

/** Σ var(rᵢⱼ) / Σ rᵢⱼ² over i ≠ j. */
function ledoitWolfIntensity(correlation: Float64Array, series: readonly Float64Array[]): number {
  const length = series[0].length;
  const variances = series.map((values) => meanSquare(values));
  let productSquares = 0;
  for (let t = 0; t < length; t++) {
    let squares = 0;
    for (let i = 0; i < series.length; i++) {
      if (variances[i] === 0) continue;
      const square = series[i][t] ** 2 / variances[i];
      productSquares += 2 * square * squares;
      squares += square;
    }
  }
  const signal = correlation.reduce((total, value) => total + value * value, -series.length);
  const noise = (productSquares / length - signal) / length;
  return noise < signal ? Math.max(0, noise / signal) : 1;
}

/** Each asset's group, named by one of its members. */
function tightGroups(correlation: Float64Array, size: number): number[] {
  let groups = Array.from({ length: size }, (_, i) => i);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const [joining, joined] = [groups[i], groups[j]];
      if (joining === joined || Math.abs(correlation[i * size + j]) < TIGHT_CORRELATION) continue;
      groups = groups.map((group) => (group === joining ? joined : group));
    }
  }
  return groups;
}
