/** A law with mean 0 and variance 1. */
export interface Distribution {
  logPdf(x: number): number;
  cdf(x: number): number;
  quantile(probability: number): number;
  /** E[X | X ≤ quantile(probability)]. */
  tailMean(probability: number): number;
}
