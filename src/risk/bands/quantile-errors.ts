import { studentT } from "../../math/distributions/student-t.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { sum } from "../../math/moments.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import { sumByGroup } from "../../models/influence/groups.js";
import { entryOf } from "../../models/influence/tangent.js";
import type { WhiteningChanges } from "../../models/influence/whitening-changes.js";

// The relative error, by group, of the standardised quantile that an elliptical forecast gives every book.

/** Of a Student's t, through its degrees of freedom. */
export function lawQuantileError(nu: number, nuErrors: Float64Array, probability: number, own: Tail): Float64Array {
  const step = 1e-4 * nu;
  const slope = Math.log(-studentT(nu + step).quantile(probability) / own.quantile) / step;
  return nuErrors.map((error) => slope * error);
}

/** The error in the log size of the pooled residuals, which the errors of the parameters bring about. */
export function residualSizeError(level: Float64Array, whitening: WhiteningChanges | undefined): Float64Array {
  if (!whitening) return level.map((error) => -error);
  const errors = new Float64Array(level.length);
  const size = whitening.mean.length;
  for (let i = 0; i < size; i++) addScaled(errors, -1 / (2 * size), entryOf(whitening.covariance, i, i));
  return errors;
}

/** Of the pooled residuals' quantile: its own sampling error, and `sizeError`. */
export function pooledQuantileError(
  memory: Float64Array,
  size: number,
  { quantile, mean }: Tail,
  sizeError: Float64Array,
): Float64Array {
  const reach = (mean - quantile) / 2;
  const beyond = new Float64Array(memory.length / size);
  const [inner, outer] = countAround(memory, size, quantile, reach, beyond);
  const count = sum(beyond);
  // The tail's probability over its density, from how fast the counts fall across the quantile.
  const decay = inner > outer && outer > 0 ? (2 * reach) / Math.log(inner / outer) : mean - quantile;
  const errors = sizeError.slice();
  addScaled(errors, decay / (quantile * count), sumByGroup(beyond));
  return errors;
}

/** Counts the sizes beyond `centre` on each bar, and returns how many in all lie beyond centre ∓ reach. */
function countAround(
  memory: Float64Array,
  size: number,
  centre: number,
  reach: number,
  beyond: Float64Array,
): [inner: number, outer: number] {
  const lowest = centre - reach;
  let inner = 0;
  let outer = 0;
  for (let k = 0; k < memory.length; k++) {
    const value = Math.abs(memory[k]);
    if (value < lowest) continue;
    inner++;
    if (value >= centre) beyond[Math.floor(k / size)]++;
    if (value > centre + reach) outer++;
  }
  return [inner, outer];
}
