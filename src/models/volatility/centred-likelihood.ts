import { LOG_SQRT_2PI } from "../../math/distributions/normal.js";
import { tLogPeak, tLogPeakSlope } from "../../math/distributions/student-t.js";
import type { LogLikelihood } from "../../math/likelihood.js";
import { LogProduct } from "../../math/log-product.js";
import { meanSquare } from "../../math/moments.js";
import { expectedVariance } from "./garch.js";
import { garchLikelihood, type MarginName } from "./garch-likelihood.js";
import { INNOVATIONS } from "./innovations.js";

/**
 * `garchLikelihood` for a zero mean and a symmetric law, which need only e² / h: no root, logarithm or branch on the
 * sign for each return. It gives no gradient in mu, phi or lambda.
 */
export function centredLikelihood(
  returns: Float64Array,
  law: "normal" | "t",
  minVariance: number,
): LogLikelihood<MarginName> {
  const general = garchLikelihood(returns, INNOVATIONS[law], minVariance);
  const presample = meanSquare(returns);
  const isStudentT = law === "t";
  const count = returns.length;

  return (parameters, gradient, scores) => {
    if (scores) return general(parameters, gradient, scores);
    const { omega, alpha, gamma, beta, nu } = parameters;
    const [variances, kernels] = [new LogProduct(), new LogProduct()];
    let h = expectedVariance(parameters, presample);
    let hByOmega = 1;
    let hByAlpha = presample;
    let hByGamma = presample / 2;
    let hByBeta = presample;
    let byOmega = 0;
    let byAlpha = 0;
    let byGamma = 0;
    let byBeta = 0;
    let distances = 0;
    for (let t = 0; t < count; t++) {
      const square = returns[t] * returns[t];
      const fall = (square - returns[t] * Math.abs(returns[t])) / 2;
      const precision = 1 / h;
      let distance = square * precision;
      variances.times(h);
      if (isStudentT) {
        kernels.times(1 + distance / (nu - 2));
        // The t discounts far points.
        distance *= (nu + 1) / (nu - 2 + distance);
      }
      distances += distance;
      const byH = ((distance - 1) * precision) / 2;
      byOmega += byH * hByOmega;
      byAlpha += byH * hByAlpha;
      byGamma += byH * hByGamma;
      byBeta += byH * hByBeta;

      hByOmega = 1 + beta * hByOmega;
      hByAlpha = square + beta * hByAlpha;
      hByGamma = fall + beta * hByGamma;
      hByBeta = h + beta * hByBeta;
      h = omega + alpha * square + gamma * fall + beta * h;
      if (h < minVariance) {
        h = minVariance;
        hByOmega = hByAlpha = hByGamma = hByBeta = 0;
      }
    }
    gradient.omega += byOmega;
    gradient.alpha += byAlpha;
    gradient.gamma += byGamma;
    gradient.beta += byBeta;
    if (!isStudentT) return -count * LOG_SQRT_2PI - (variances.value + distances) / 2;
    gradient.nu += count * tLogPeakSlope(nu, 1) + (distances / (nu - 2) - kernels.value) / 2;
    return count * tLogPeak(nu, 1) - (variances.value + (nu + 1) * kernels.value) / 2;
  };
}
