import { clamp, meanSquare } from "../../math/moments.js";
import { advance, type GarchParameters, type GarchState, initialState } from "../volatility/garch.js";
import type { Shape } from "../volatility/innovations.js";

/** The weights of one lag's squared shock, squared fall and variance. */
export type Lag = Pick<GarchParameters, "alpha" | "gamma" | "beta">;

/** How another symbol's last bar enters an equation. */
export interface Link {
  readonly symbol: string;
  readonly asset: number;
  /** Of its return, in the mean. */
  readonly lead: number;
  /** Of its squared shock, in the variance. */
  readonly spillover: number;
  /** Stands in for a squared shock that is missing. */
  readonly typicalSquare: number;
}

/** What an equation has beyond an AR(1)-GJR(1,1). */
export interface Terms {
  /** Of the last shock, in the mean. */
  readonly theta: number;
  /** From the second on. */
  readonly lags: readonly Lag[];
  readonly links: readonly Link[];
  /** Makes it an EGARCH. These are the moments of `newsOf` over the fitted window, which forecasts need. */
  readonly logarithmic?: { readonly meanNews: number; readonly newsVariance: number };
}

/** The functions of `garch.ts` ignore `terms`. Those here take any equation. */
export interface Dynamics extends GarchParameters {
  readonly terms?: Terms;
}

export interface Equation extends Dynamics, Shape {}

export interface EquationState extends GarchState {
  /** For each of `lags`: a squared shock, a squared fall and a variance. */
  readonly past?: Float64Array;
}

/** What the links add to the next mean and variance. */
export interface Inflow {
  readonly mean: number;
  readonly variance: number;
}

const NO_INFLOW: Inflow = { mean: 0, variance: 0 };
/** E|z| of a standard normal. */
export const MEAN_SIZE = Math.sqrt(2 / Math.PI);
/** An exponential of a jump is absurd, so no shock takes an EGARCH beyond both its own square and this many times h. */
export const MAX_EGARCH_STEP = 10;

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

/** m′ = μ + φ·(y − μ) + θ·e + Σ lead·yⱼ */
export function meanAfter({ mu, phi, terms }: Dynamics, value: number, shock: number, inflow: number): number {
  return mu + phi * (value - mu) + (terms?.theta ?? 0) * shock + inflow;
}

/** What a residual adds to an EGARCH's log variance. */
export function newsOf({ alpha, gamma }: Dynamics, residual: number): number {
  return alpha * (Math.abs(residual) - MEAN_SIZE) + gamma * residual;
}

/** h′ = ω + Σ (αₖ·e²ₖ + γₖ·fall²ₖ + βₖ·hₖ) over the lags. It moves `state.past` on by a bar. */
export function varianceAfter(dynamics: Dynamics, state: EquationState, square: number, fall: number): number {
  const { omega, alpha, gamma, beta, terms } = dynamics;
  const { past, variance } = state;
  let next = omega + alpha * square + gamma * fall + beta * variance;
  if (!terms || !past) return next;
  for (let k = 0; k < terms.lags.length; k++) {
    const lag = terms.lags[k];
    next += lag.alpha * past[3 * k] + lag.gamma * past[3 * k + 1] + lag.beta * past[3 * k + 2];
  }
  for (let k = past.length - 1; k > 2; k--) past[k] = past[k - 3];
  past[0] = square;
  past[1] = fall;
  past[2] = variance;
  return next;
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
  const square = shock * shock;
  const residual = shock === 0 ? 0 : shock / Math.sqrt(state.variance);
  state.mean = meanAfter(dynamics, observed, shock, inflow.mean);
  if (dynamics.terms.logarithmic) {
    const next = Math.exp(dynamics.omega + newsOf(dynamics, residual) + dynamics.beta * Math.log(state.variance));
    state.variance = clamp(next, minVariance, Math.max(MAX_EGARCH_STEP * state.variance, square));
  } else {
    const next = varianceAfter(dynamics, state, square, shock < 0 ? square : 0) + inflow.variance;
    state.variance = Math.max(next, minVariance);
  }
  return residual;
}

/** @param inflows To the mean, after each return. */
export function shocksOf(dynamics: Dynamics, returns: ArrayLike<number>, inflows?: Float64Array): Float64Array {
  const shocks = new Float64Array(returns.length);
  for (let t = 0, mean = dynamics.mu; t < returns.length; t++) {
    shocks[t] = returns[t] - mean;
    mean = meanAfter(dynamics, returns[t], shocks[t], inflows ? inflows[t] : 0);
  }
  return shocks;
}

/** Every pre-sample e² and h is mean(e²), and half of the shocks were falls. */
export function initialEquationState(
  dynamics: Dynamics,
  returns: ArrayLike<number>,
  inflows?: Float64Array,
): EquationState {
  const { mu, omega, beta, terms } = dynamics;
  if (!terms) return initialState(dynamics, returns);
  const square = returns.length > 0 ? meanSquare(shocksOf(dynamics, returns, inflows)) : 0;
  if (terms.logarithmic) return { mean: mu, variance: Math.exp(omega) * square ** beta };
  const past =
    terms.lags.length > 0 ? Float64Array.from(terms.lags.flatMap(() => [square, square / 2, square])) : undefined;
  const spilled = terms.links.reduce((total, link) => total + link.spillover * link.typicalSquare, 0);
  const variance = varianceAfter(dynamics, { mean: mu, variance: square, past }, square, square / 2) + spilled;
  return { mean: mu, variance, past };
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

export function copyOfState({ mean, variance, past }: EquationState): EquationState {
  return { mean, variance, past: past?.slice() };
}
