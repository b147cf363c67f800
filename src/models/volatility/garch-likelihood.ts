import type { LogLikelihood } from "../../math/optimise/likelihood.js";
import { expectedVariance, type GarchParameters, nextMean, nextVariance } from "./garch.js";
import type { Innovation, Shape } from "./innovations.js";

export type MarginName = keyof GarchParameters | keyof Shape;

/** Σ log f(eₜ / √hₜ) − ½ log hₜ, with the derivatives of hₜ carried along its recursion. */
export function garchLikelihood(
  returns: Float64Array,
  innovation: Innovation,
  minVariance: number,
): LogLikelihood<MarginName> {
  return (parameters, gradient, scores) => {
    const { mu, phi, alpha, gamma, beta } = parameters;
    const density = innovation.density(parameters);
    const persistence = alpha + gamma / 2 + beta;
    const presample = presampleVariance(parameters, returns);

    let h = expectedVariance(parameters, presample.value);
    let hByMu = persistence * presample.byMu;
    let hByPhi = persistence * presample.byPhi;
    let hByOmega = 1;
    let hByAlpha = presample.value;
    let hByGamma = presample.value / 2;
    let hByBeta = presample.value;
    let total = 0;
    for (let t = 0, last = mu; t < returns.length; last = returns[t++]) {
      const e = returns[t] - nextMean(parameters, last);
      const eByMu = t === 0 ? -1 : phi - 1;
      const eByPhi = mu - last;
      const precision = 1 / Math.sqrt(h);
      const z = e * precision;
      total += density.logPdf(z) + Math.log(precision);

      const byE = density.byZ * precision;
      const byH = (-(1 + z * density.byZ) * precision * precision) / 2;
      const byMu = byE * eByMu + byH * hByMu;
      const byPhi = byE * eByPhi + byH * hByPhi;
      gradient.mu += byMu;
      gradient.phi += byPhi;
      gradient.omega += byH * hByOmega;
      gradient.alpha += byH * hByAlpha;
      gradient.gamma += byH * hByGamma;
      gradient.beta += byH * hByBeta;
      gradient.nu += density.byNu;
      gradient.lambda += density.byLambda;
      if (scores) {
        scores.mu[t] += byMu;
        scores.phi[t] += byPhi;
        scores.omega[t] += byH * hByOmega;
        scores.alpha[t] += byH * hByAlpha;
        scores.gamma[t] += byH * hByGamma;
        scores.beta[t] += byH * hByBeta;
        scores.nu[t] += density.byNu;
        scores.lambda[t] += density.byLambda;
      }

      const hByE = 2 * (e < 0 ? alpha + gamma : alpha) * e;
      hByMu = hByE * eByMu + beta * hByMu;
      hByPhi = hByE * eByPhi + beta * hByPhi;
      hByOmega = 1 + beta * hByOmega;
      hByAlpha = e * e + beta * hByAlpha;
      hByGamma = (e < 0 ? e * e : 0) + beta * hByGamma;
      hByBeta = h + beta * hByBeta;
      h = nextVariance(parameters, h, e);
      if (h < minVariance) {
        h = minVariance;
        hByMu = hByPhi = hByOmega = hByAlpha = hByGamma = hByBeta = 0;
      }
    }
    return total;
  };
}

/** mean(e²), which moves with the mean's parameters. */
function presampleVariance(
  parameters: GarchParameters,
  returns: Float64Array,
): { value: number; byMu: number; byPhi: number } {
  const { mu, phi } = parameters;
  let value = 0;
  let byMu = 0;
  let byPhi = 0;
  for (let t = 0, last = mu; t < returns.length; last = returns[t++]) {
    const e = returns[t] - nextMean(parameters, last);
    value += e * e;
    byMu += 2 * e * (t === 0 ? -1 : phi - 1);
    byPhi += 2 * e * (mu - last);
  }
  return { value: value / returns.length, byMu: byMu / returns.length, byPhi: byPhi / returns.length };
}
