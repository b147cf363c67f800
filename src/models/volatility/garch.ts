import { fallShare } from "../../math/distributions/skewed-t.js";
import type { Shape } from "./innovations.js";

/**
 * An AR(1) mean with a GJR-GARCH(1,1) variance. The simpler models fix some of the parameters: GARCH has no `gamma`,
 * and EWMA has no `omega` and `alpha + beta = 1`.
 */
export interface GarchParameters {
  /** The long-run mean, not the intercept. */
  readonly mu: number;
  readonly phi: number;
  readonly omega: number;
  readonly alpha: number;
  readonly gamma: number;
  readonly beta: number;
}

/** The conditional mean and variance of the next return. */
export interface GarchState {
  mean: number;
  variance: number;
}

export const CONSTANT_UNIT_VARIANCE: GarchParameters = { mu: 0, phi: 0, omega: 1, alpha: 0, gamma: 0, beta: 0 };

export function nextMean({ mu, phi }: GarchParameters, lastReturn: number): number {
  return mu + phi * (lastReturn - mu);
}

/** A fall raises the next variance by `gamma` more than a rise does. */
export function nextVariance({ omega, alpha, gamma, beta }: GarchParameters, variance: number, shock: number): number {
  const impact = shock < 0 ? alpha + gamma : alpha;
  return omega + impact * shock * shock + beta * variance;
}

/** The next variance before the shock is known, where falls bring the share `falls` of the shocks' variance. */
export function expectedVariance(
  { omega, alpha, gamma, beta }: GarchParameters,
  variance: number,
  falls: number = 0.5,
): number {
  return omega + (alpha + gamma * falls + beta) * variance;
}

/** That share under the fitted law. It is a half unless the law is skewed. */
export function fallShareOf({ nu, lambda }: GarchParameters & Partial<Shape>): number {
  return nu && lambda ? fallShare(nu, lambda) : 0.5;
}

/** A forecast or simulated variance can feed on itself, so it stops at this many times today's. */
export const MAX_VARIANCE_GROWTH = 1e4;

/** Starts from a pre-sample e² = h = mean(e²), which stays finite when the persistence is 1. */
export function initialState(parameters: GarchParameters, returns: ArrayLike<number>): GarchState {
  let sumOfSquares = 0;
  for (let t = 0, mean = parameters.mu; t < returns.length; mean = nextMean(parameters, returns[t++])) {
    sumOfSquares += (returns[t] - mean) ** 2;
  }
  return { mean: parameters.mu, variance: expectedVariance(parameters, sumOfSquares / Math.max(returns.length, 1)) };
}

/** Moves the state past one return, and gives that return's standardised residual. */
export function advance(
  parameters: GarchParameters,
  state: GarchState,
  observed: number,
  minVariance: number = 0,
): number {
  const shock = observed - state.mean;
  // A series that has never moved has no variance to divide by.
  const residual = shock === 0 ? 0 : shock / Math.sqrt(state.variance);
  state.mean = nextMean(parameters, observed);
  state.variance = Math.max(nextVariance(parameters, state.variance, shock), minVariance);
  return residual;
}

export interface FilteredSeries {
  readonly residuals: Float64Array;
  readonly next: GarchState;
}

export function filterSeries(
  parameters: GarchParameters,
  returns: ArrayLike<number>,
  minVariance: number = 0,
): FilteredSeries {
  const next = initialState(parameters, returns);
  const residuals = new Float64Array(returns.length);
  for (let t = 0; t < returns.length; t++) residuals[t] = advance(parameters, next, returns[t], minVariance);
  return { residuals, next };
}

/** The variance of each of the next `steps` shocks. */
export function forecastVariances(parameters: GarchParameters, { variance }: GarchState, steps: number): Float64Array {
  const variances = new Float64Array(steps).fill(variance);
  const falls = steps > 1 ? fallShareOf(parameters) : 0;
  for (let step = 1; step < steps; step++)
    variances[step] = Math.min(
      expectedVariance(parameters, variances[step - 1], falls),
      MAX_VARIANCE_GROWTH * variance,
    );
  return variances;
}
