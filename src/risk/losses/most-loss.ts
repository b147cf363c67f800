import type { Holdings } from "../../portfolio/holdings.js";

/**
 * The most that the holdings can lose over any horizon: their value if all are long and none can fall below zero. It
 * gives no credit for a hedge, so it is infinite with any short position.
 */
export function mostLossOf(holdings: Holdings): number {
  let most = 0;
  for (const { contract, quantity } of holdings) {
    if (contract.isExpired) continue;
    if (quantity < 0 || !contract.hasLimitedLiability) return Number.POSITIVE_INFINITY;
    most += quantity * contract.value;
  }
  return most;
}
