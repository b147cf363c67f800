import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { Distribution } from "./distribution.js";

export const LOG_SQRT_2PI = Math.log(2 * Math.PI) / 2;

export const normal: Distribution = {
  logPdf: (x) => -LOG_SQRT_2PI - (x * x) / 2,
  cdf: (x) => normalCdf(x, 0, 1),
  quantile: (probability) => normalQuantile(probability, 0, 1),
  tailMean: (probability) => -Math.exp(normal.logPdf(normal.quantile(probability))) / probability,
};
