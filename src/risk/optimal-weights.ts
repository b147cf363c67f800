import { cholesky, solveLower, solveUpper } from "../math/matrix/cholesky.js";
import { dot } from "../math/matrix/products.js";
import { sum } from "../math/moments.js";
import type { Moments } from "../models/steps.js";

/**
 * The weights, adding up to 1, with the least VaR −wᵀm + ξ·√(wᵀHw) at the standardised quantile ξ. Without ξ, and where
 * the means are so large that VaR has no minimum, those with the least variance (Francq and Zakoïan).
 */
export function optimalWeights({ mean, covariance }: Moments, quantile?: number): Float64Array {
  const size = mean.length;
  const lower = new Float64Array(size * size);
  cholesky(covariance, size, lower);
  const [ofOnes, ofMeans] = [new Float64Array(size).fill(1), mean.slice()].map((x) => {
    solveLower(lower, size, x);
    solveUpper(lower, size, x);
    return x;
  });
  const a = sum(ofOnes);
  const b = sum(ofMeans);
  const room = quantile === undefined ? 0 : a * quantile ** 2 - (a * dot(mean, 0, ofMeans, 0, size) - b * b);
  const tilt = room > 0 ? 1 / Math.sqrt(room) : 0;
  return ofOnes.map((value, i) => value / a + tilt * (ofMeans[i] - (b / a) * value));
}
