import { LOG_SQRT_2PI } from "../../math/distributions/normal.js";
import { tLogPeak, tLogPeakSlope } from "../../math/distributions/student-t.js";
import { LogProduct } from "../../math/log-product.js";
import { meanSquare } from "../../math/moments.js";
import type { LogLikelihood } from "../../math/optimise/likelihood.js";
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
  const count = returns.length;
  const [inputs, sums] = [new Float64Array(7), new Float64Array(7)];

  return (parameters, gradient, scores) => {
    if (scores) return general(parameters, gradient, scores);
    const { omega, alpha, gamma, beta, nu } = parameters;
    inputs.set([omega, alpha, gamma, beta, nu, presample, minVariance]);
    sumOverReturns(returns, inputs, law === "t", sums);
    const [byOmega, byAlpha, byGamma, byBeta, distances, logVariances, logKernels] = sums;
    gradient.omega += byOmega;
    gradient.alpha += byAlpha;
    gradient.gamma += byGamma;
    gradient.beta += byBeta;
    if (law === "normal") return -count * LOG_SQRT_2PI - (logVariances + distances) / 2;
    gradient.nu += count * tLogPeakSlope(nu, 1) + (distances / (nu - 2) - logKernels) / 2;
    return count * tLogPeak(nu, 1) - (logVariances + (nu + 1) * logKernels) / 2;
  };
}

/** Numbers come and go in typed arrays. Taken from objects, V8 boxes some of them on every turn of the loop. */
function sumOverReturns(returns: Float64Array, inputs: Float64Array, isStudentT: boolean, sums: Float64Array): void {
  const omega = inputs[0];
  const alpha = inputs[1];
  const gamma = inputs[2];
  const beta = inputs[3];
  const nu = inputs[4];
  const presample = inputs[5];
  const minVariance = inputs[6];
  const perSpread = 1 / (nu - 2);
  const variances = new LogProduct();
  const kernels = new LogProduct();
  let h = omega + (alpha + gamma / 2 + beta) * presample;
  let hByOmega = 1;
  let hByAlpha = presample;
  let hByGamma = presample / 2;
  let hByBeta = presample;
  let byOmega = 0;
  let byAlpha = 0;
  let byGamma = 0;
  let byBeta = 0;
  let distances = 0;
  for (let t = 0; t < returns.length; t++) {
    const square = returns[t] * returns[t];
    const fall = (square - returns[t] * Math.abs(returns[t])) / 2;
    const precision = 1 / h;
    let distance = square * precision;
    variances.times(h);
    if (isStudentT) {
      kernels.times(1 + distance * perSpread);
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
  sums.set([byOmega, byAlpha, byGamma, byBeta, distances, variances.value, kernels.value]);
}
