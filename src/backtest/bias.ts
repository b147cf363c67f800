// How much larger a book's profits and losses have been than its model expected. Their mean size tells that from a few
// dozen outcomes, where a count of violations would need thousands.
import { clamp } from "../math/moments.js";

/** Decayed sums over past outcomes. */
export interface BiasState {
  sizes: number;
  weights: number;
  squaredWeights: number;
}

const HALF_LIFE_OUTCOMES = 250;
const DECAY = 0.5 ** (1 / HALF_LIFE_OUTCOMES);
/** As if so many outcomes had been just as expected, so that the first few cannot move the figure far. */
const PRIOR_OUTCOMES = 20;
/** One crash is no lasting bias. */
const MAX_SIZE = 6;
/** The standard deviation of a return's size over its mean: 0.76 under the normal, and 1 under a t(4). */
const SIZE_SPREAD = 0.9;
/** A bias within so many standard errors is taken for chance. Calm spells end, so lowering a figure takes more. */
const CHANCE_ERRORS = { raising: 2, lowering: 4 };
/** A calm spell may be a stuck price, so it can lower a figure only a little. */
const [LOWEST, HIGHEST] = [0.8, 4];

export function noBias(): BiasState {
  return { sizes: PRIOR_OUTCOMES, weights: PRIOR_OUTCOMES, squaredWeights: PRIOR_OUTCOMES };
}

/** @param size The outcome's distance from the forecast's mean, over the mean distance that was forecast. */
export function addSize(state: BiasState, size: number): void {
  state.sizes = DECAY * state.sizes + Math.min(size, MAX_SIZE);
  state.weights = DECAY * state.weights + 1;
  state.squaredWeights = DECAY ** 2 * state.squaredWeights + 1;
}

/** What to multiply the model's losses by: exactly 1 for a bias that may be chance, and all of one that is far beyond it. */
export function correctionOf({ sizes, weights, squaredWeights }: BiasState): number {
  const bias = Math.log(sizes / weights);
  const errors = bias > 0 ? CHANCE_ERRORS.raising : CHANCE_ERRORS.lowering;
  const chance = (errors * SIZE_SPREAD * Math.sqrt(squaredWeights)) / weights;
  return Math.abs(bias) <= chance ? 1 : clamp(Math.exp(bias * (1 - (chance / bias) ** 4)), LOWEST, HIGHEST);
}
