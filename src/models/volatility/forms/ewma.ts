import type { BasicVolatilityForm } from "../form.js";
import type { GarchParameters } from "../garch.js";
import { QUADRATIC } from "../quadratic.js";

/** RiskMetrics' h′ = (1 − decay)·e² + decay·h, of which nothing is estimated. */
export const ewma: BasicVolatilityForm = {
  keys: ["decay"],
  recursion: QUADRATIC,
  basicBlocks: [],
  blocks: () => [],
  given: ({ decay }) => ewmaParameters(decay),
};

/** About a mean of zero. */
export function ewmaParameters(decay: number): GarchParameters {
  return { mu: 0, phi: 0, omega: 0, alpha: 1 - decay, gamma: 0, beta: decay };
}
