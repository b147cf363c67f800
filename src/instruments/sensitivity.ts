import type { RiskFactor } from "../market/risk-factor.js";

/** How one unit's value in the books' currency follows one risk factor. Each mark updates it in place. */
export interface FactorSensitivity {
  readonly riskFactor: RiskFactor;
  /** The derivative in the factor's simple move. */
  delta: number;
}

/** One unit's profit, given the simple move of each of its risk factors in their order. */
export type Revaluation = (moves: ArrayLike<number>) => number;
