import type { RiskFactor } from "../market/risk-factor.js";

/** How one unit's value in the books' currency follows one risk factor. Each mark updates it in place. */
export interface FactorSensitivity {
  readonly riskFactor: RiskFactor;
  /** The derivative in the factor's simple move. */
  delta: number;
}

/** One unit's profit, given the simple move of each of its risk factors in their order. */
export type Revaluation = (moves: ArrayLike<number>) => number;

/** @param moves A column for each risk factor. */
export function inEachScenario(profitAt: Revaluation, moves: readonly Float64Array[]): Float64Array {
  const row = new Float64Array(moves.length);
  const profits = new Float64Array(moves[0].length);
  for (let s = 0; s < profits.length; s++) {
    for (let k = 0; k < moves.length; k++) row[k] = moves[k][s];
    profits[s] = profitAt(row);
  }
  return profits;
}
