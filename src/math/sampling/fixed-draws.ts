import { normal } from "../distributions/normal.js";
import { remembered } from "../remembered.js";
import { Random } from "./random.js";

const scoresByCount = new Map<number, Float64Array>();
const columnsByCount = new Map<number, Float64Array[]>();

/** The normal quantiles at the middle of `count` equally likely slices, rising. Not to be changed. */
export function normalScores(count: number): Float64Array {
  return remembered(scoresByCount, count, () =>
    Float64Array.from({ length: count }, (_, k) => normal.quantile((k + 0.5) / count)),
  );
}

/** In place, into an order that depends only on the length and the seed. */
export function shuffle<Values extends Float64Array | Uint32Array>(values: Values, seed: number): Values {
  const random = new Random(seed);
  for (let i = values.length - 1; i > 0; i--) {
    const j = random.index(i + 1);
    const value = values[i];
    values[i] = values[j];
    values[j] = value;
  }
  return values;
}

/** Keeps the columns' orders apart from the shuffles by which paths go from step to step. */
const FIRST_SEED = 1_000_000;

/** One column of a Latin hypercube: the given values, in that column's own fixed order. */
export function hypercubeColumn(values: Float64Array, column: number): Float64Array {
  return shuffle(values.slice(), FIRST_SEED + column);
}

/** `count` normal draws of a Latin hypercube, and then the same again, so that a run may start anywhere. Not to be changed. */
export function normalColumn(count: number, column: number): Float64Array {
  const columns = remembered(columnsByCount, count, () => []);
  if (!columns[column]) {
    const draws = hypercubeColumn(normalScores(count), column);
    columns[column] = new Float64Array(2 * count);
    columns[column].set(draws);
    columns[column].set(draws, count);
  }
  return columns[column];
}
