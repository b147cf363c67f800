// The one recursion that holds every form of the mean.
import { type Dynamics, type EquationData, linkName, NO_TERMS } from "../dynamics/equation.js";

/** m′ = μ + φ·(y − μ) + θ·e + Σ lead·yⱼ */
export function meanAfter({ mu, phi, terms }: Dynamics, value: number, shock: number, inflow: number): number {
  return mu + phi * (value - mu) + (terms?.theta ?? 0) * shock + inflow;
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

/** The derivative of each bar's mean in a coefficient. Undefined for one that is not the mean's. */
export function meanSlopes(
  { mu, phi, terms = NO_TERMS }: Dynamics,
  { returns, links }: EquationData,
  shocks: Float64Array,
  name: string,
): Float64Array | undefined {
  const own: Record<string, (() => Float64Array) | undefined> = {
    mu: () => new Float64Array(returns.length).fill(1 - phi),
    phi: () => returns.map((value) => value - mu),
    theta: () => shocks,
  };
  const drive = own[name]?.() ?? links[terms.links.findIndex((link) => linkName("lead", link) === name)]?.returns;
  if (!drive) return undefined;
  const slopes = new Float64Array(returns.length);
  slopes[0] = Number(name === "mu");
  for (let t = 1; t < slopes.length; t++) slopes[t] = drive[t - 1] - terms.theta * slopes[t - 1];
  return slopes;
}
