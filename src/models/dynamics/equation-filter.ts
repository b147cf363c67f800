import { meanSquare } from "../../math/moments.js";
import { meanAfter, shocksOf } from "../mean/recursion.js";
import { recursionOf } from "../volatility/forms.js";
import { advance, initialState } from "../volatility/garch.js";
import type { Dynamics, EquationState } from "./equation.js";

/** What the links add to the next mean and variance. */
export interface Inflow {
  readonly mean: number;
  readonly variance: number;
}

const NO_INFLOW: Inflow = { mean: 0, variance: 0 };

/** @param squares Each symbol's squared shock, or NaN where it has none. */
export function inflowOf({ terms }: Dynamics, returns: ArrayLike<number>, squares: ArrayLike<number>): Inflow {
  if (!terms?.links.length) return NO_INFLOW;
  let [mean, variance] = [0, 0];
  for (const { asset, lead, spillover, typicalSquare } of terms.links) {
    mean += lead * returns[asset];
    variance += spillover * (Number.isNaN(squares[asset]) ? typicalSquare : squares[asset]);
  }
  return { mean, variance };
}

/** Moves the state past one return, and gives that return's standardised residual. */
export function advanceEquation(
  dynamics: Dynamics,
  state: EquationState,
  observed: number,
  minVariance: number = 0,
  inflow: Inflow = NO_INFLOW,
): number {
  if (!dynamics.terms) return advance(dynamics, state, observed, minVariance);
  const shock = observed - state.mean;
  const residual = shock === 0 ? 0 : shock / Math.sqrt(state.variance);
  state.mean = meanAfter(dynamics, observed, shock, inflow.mean);
  state.variance = recursionOf(dynamics).next(
    dynamics,
    state,
    { shock, residual, spilled: inflow.variance },
    minVariance,
  );
  return residual;
}

/** @param inflows To the mean, after each return. */
export function initialEquationState(
  dynamics: Dynamics,
  returns: ArrayLike<number>,
  inflows?: Float64Array,
): EquationState {
  if (!dynamics.terms) return initialState(dynamics, returns);
  const presample = returns.length > 0 ? meanSquare(shocksOf(dynamics, returns, inflows)) : 0;
  return recursionOf(dynamics).start(dynamics, presample);
}

/** For an equation without links. */
export function filterEquation(
  dynamics: Dynamics,
  returns: ArrayLike<number>,
  minVariance: number = 0,
): { residuals: Float64Array; next: EquationState } {
  const next = initialEquationState(dynamics, returns);
  const residuals = new Float64Array(returns.length);
  for (let t = 0; t < returns.length; t++) residuals[t] = advanceEquation(dynamics, next, returns[t], minVariance);
  return { residuals, next };
}
