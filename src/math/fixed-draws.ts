import { normal } from "./distributions/normal.js";
import { Random } from "./random.js";

const scoresByCount = new Map<number, Float64Array>();
const columnsByCount = new Map<number, Float64Array[]>();

/** The normal quantiles at the middle of `count` equally likely slices, rising. Not to be changed. */
export function normalScores(count: number): Float64Array {
  const scores =
    scoresByCount.get(count) ?? Float64Array.from({ length: count }, (_, k) => normal.quantile((k + 0.5) / count));
  scoresByCount.set(count, scores);
  return scores;
}

/** A copy in an order that depends only on the length and the seed. */
export function shuffled(values: Float64Array, seed: number): Float64Array {
  const copy = values.slice();
  const random = new Random(seed);
  for (let i = copy.length - 1; i > 0; i--) {
    const j = random.index(i + 1);
    const value = copy[i];
    copy[i] = copy[j];
    copy[j] = value;
  }
  return copy;
}

/** Keeps the columns' orders apart from the shuffles by which paths go from step to step. */
const FIRST_SEED = 1_000_000;

/** One column of a Latin hypercube: the given values, in that column's own fixed order. */
export function hypercubeColumn(values: Float64Array, column: number): Float64Array {
  return shuffled(values, FIRST_SEED + column);
}

/** `count` normal draws of a Latin hypercube, and then the same again, so that a run may start anywhere. Not to be changed. */
export function normalColumn(count: number, column: number): Float64Array {
  const columns = columnsByCount.get(count) ?? [];
  columnsByCount.set(count, columns);
  if (!columns[column]) {
    const draws = hypercubeColumn(normalScores(count), column);
    columns[column] = new Float64Array(2 * count);
    columns[column].set(draws);
    columns[column].set(draws, count);
  }
  return columns[column];
}
