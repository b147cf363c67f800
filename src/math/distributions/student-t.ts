import digamma from "@stdlib/math-base-special-digamma";
import gammaln from "@stdlib/math-base-special-gammaln";
import tCdf from "@stdlib/stats-base-dists-t-cdf";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import type { Distribution } from "./distribution.js";

/** Beyond this, rounding in the density's constant spoils ES. */
const LARGEST_NU = 1e8;

/** Student's t with `nu` > 2 degrees of freedom, scaled to unit variance. */
export function studentT(nu: number): Distribution {
  if (!(nu > 2)) throw new RangeError(`A t distribution has a variance only for nu above 2, not ${nu}`);
  if (nu > LARGEST_NU) throw new RangeError(`For nu above ${LARGEST_NU}, such as ${nu}, use the normal distribution`);
  const scale = Math.sqrt((nu - 2) / nu);
  const logPeak = tLogPeak(nu, 1);
  const quantile = (probability: number): number => scale * tQuantile(probability, nu);
  return {
    logPdf: (x) => logPeak - ((nu + 1) / 2) * Math.log1p((x * x) / (nu - 2)),
    cdf: (x) => tCdf(x / scale, nu),
    quantile,
    tailMean: (probability) => tPartialMean(nu, quantile(probability)) / probability,
  };
}

/** The log density at the centre of a t with identity covariance. */
export function tLogPeak(nu: number, dimensions: number): number {
  return gammaln((nu + dimensions) / 2) - gammaln(nu / 2) - (dimensions / 2) * Math.log(Math.PI * (nu - 2));
}

/** The derivative of `tLogPeak` in nu. */
export function tLogPeakSlope(nu: number, dimensions: number): number {
  return (digamma((nu + dimensions) / 2) - digamma(nu / 2) - dimensions / (nu - 2)) / 2;
}

/** E[X·1(X ≤ x)] for the unit-variance t. */
export function tPartialMean(nu: number, x: number): number {
  return -((nu - 2) / (nu - 1)) * Math.exp(tLogPeak(nu, 1) - ((nu - 1) / 2) * Math.log1p((x * x) / (nu - 2)));
}
