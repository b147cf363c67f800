import type { Point } from "../../math/sampling/mcmc/proposal.js";

/**
 * Pajor and Osiewalski's hybrid. A shock e is normal with covariance g·H, where
 * ln g′ = phi·ln g + sigma·η from g = 1, and H′ = (1 − beta − gamma)·A + beta·e·eᵀ + gamma·H from H = h0·A and e = 0.
 */
export interface MsfParameters {
  readonly phi: number;
  readonly sigma: number;
  readonly beta: number;
  readonly gamma: number;
  readonly h0: number;
}

export const MSF_NAMES = ["phi", "sigma", "beta", "gamma", "h0"] as const;
/** The first coordinates of a point, which leave H as it is. */
export const LATENT_COORDINATES = 2;

const PHI_PRIOR_VARIANCE = 100;
const PRECISION_PRIOR_MEAN = 200;

/** From unbounded coordinates. */
export function parametersAt([phi, sigma, beta, gamma, h0]: Point): MsfParameters {
  const total = 1 + Math.exp(beta) + Math.exp(gamma);
  return {
    phi: Math.tanh(phi),
    sigma: Math.exp(sigma),
    beta: Math.exp(beta) / total,
    gamma: Math.exp(gamma) / total,
    h0: Math.exp(h0),
  };
}

export function pointOf({ phi, sigma, beta, gamma, h0 }: MsfParameters): Point {
  const rest = 1 - beta - gamma;
  return [Math.atanh(phi), Math.log(sigma), Math.log(beta / rest), Math.log(gamma / rest), Math.log(h0)];
}

/**
 * Their priors, as a density of the unbounded coordinates: phi normal within (−1, 1), 1 / sigma² and h0 exponential,
 * and beta and gamma uniform on the simplex.
 */
export function logPrior({ phi, sigma, beta, gamma, h0 }: MsfParameters): number {
  const precision = sigma ** -2;
  const jacobian = (1 - phi * phi) * precision * beta * gamma * (1 - beta - gamma) * h0;
  return Math.log(jacobian) - (phi * phi) / (2 * PHI_PRIOR_VARIANCE) - precision / PRECISION_PRIOR_MEAN - h0;
}
