import { sum } from "../math/moments.js";
import type { Steps } from "./steps.js";

/** A step with this many times the mean variance of the others, as a night has, weighs on every path. */
const OUTSIZED = 4;

/**
 * For each step, which of a simulation's fixed sets of draws it takes. They are counted from the outsized step, if there
 * is one. That comes nearer with every bar, and with other draws each time it would give a new sample of paths.
 */
export function drawsOfSteps({ count, scales, partOf = scales }: Steps): number[] {
  const variances = new Float64Array(count);
  for (const own of partOf) for (let step = 0; step < count; step++) variances[step] += own[step] ** 2;
  const peak = Math.max(...variances);
  const first = peak * (count - 1) > OUTSIZED * (sum(variances) - peak) ? variances.indexOf(peak) : 0;
  return Array.from(variances, (_, step) => (step - first + count) % count);
}
