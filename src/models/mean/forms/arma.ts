import { boundedParameter } from "../../../math/optimise/likelihood.js";
import type { MeanForm } from "../form.js";
import { ar1 } from "./ar1.js";

/** m′ = μ + φ·(y − μ) + θ·e */
export const arma: MeanForm = { blocks: () => [...ar1.basicBlocks, boundedParameter("theta", -0.99, 0.99, 0)] };

/**
 * Where an ARMA's roots cancel the likelihood has a ridge. Its chance peaks near the unit circle are higher by a trifle,
 * and forecast a drift that is not there. This term rules them out, and barely moves a θ that the data do determine.
 */
export function ridgePenalty(theta: number): number {
  return Math.log1p(-theta * theta) / 2;
}

export function ridgePenaltySlope(theta: number): number {
  return -theta / (1 - theta * theta);
}
