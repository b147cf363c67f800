import type { Margin } from "../joint/joint-filter.js";
import { type GarchState, nextVariance } from "../volatility/garch.js";

export const DYNAMICS = ["mu", "phi", "omega", "alpha", "gamma", "beta"] as const;

/** The derivatives of the next return's mean and variance, in the order of `DYNAMICS`. */
export interface MarginSlopes {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
}

export function initialMarginSlopes(): MarginSlopes {
  return { mean: Float64Array.of(1, 0, 0, 0, 0, 0), variance: new Float64Array(DYNAMICS.length) };
}

/** Moves the slopes past one return. `state` has yet to see it. */
export function advanceMarginSlopes(
  { parameters, minVariance }: Margin,
  state: GarchState,
  observed: number,
  { mean, variance }: MarginSlopes,
): void {
  const { mu, phi, alpha, gamma, beta } = parameters;
  const shock = observed - state.mean;
  const byMean = -2 * (shock < 0 ? alpha + gamma : alpha) * shock;
  variance[0] = byMean * mean[0] + beta * variance[0];
  variance[1] = byMean * mean[1] + beta * variance[1];
  variance[2] = 1 + beta * variance[2];
  variance[3] = shock * shock + beta * variance[3];
  variance[4] = (shock < 0 ? shock * shock : 0) + beta * variance[4];
  variance[5] = state.variance + beta * variance[5];
  if (nextVariance(parameters, state.variance, shock) < minVariance) variance.fill(0);
  mean[0] = 1 - phi;
  mean[1] = observed - mu;
}
