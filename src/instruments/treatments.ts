import type { Revaluation } from "./sensitivity.js";

/** How a model values what is not linear, the fullest first. */
export const OPTION_TREATMENTS = ["full", "delta-gamma", "delta"] as const;
export type OptionTreatment = (typeof OPTION_TREATMENTS)[number];

/** Profit = deltaᵀ·x. */
export function firstOrder(delta: readonly number[]): Revaluation {
  return (moves) => {
    let profit = 0;
    for (let i = 0; i < delta.length; i++) profit += delta[i] * moves[i];
    return profit;
  };
}

/** Profit = theta + deltaᵀ·x + xᵀ·gamma·x / 2. */
export function secondOrder(
  theta: number,
  delta: readonly number[],
  gamma: readonly (readonly number[])[],
): Revaluation {
  const deltaChanges = gamma.map(firstOrder);
  return (moves) => {
    let profit = theta;
    for (let i = 0; i < delta.length; i++) profit += (delta[i] + deltaChanges[i](moves) / 2) * moves[i];
    return profit;
  };
}
