import gammainc from "@stdlib/math-base-special-gammainc";

/** P(X > statistic). Taken from the upper tail itself, because 1 − cdf rounds small p-values to zero. */
export function chiSquareSurvival(statistic: number, degreesOfFreedom: number): number {
  return statistic <= 0 ? 1 : gammainc(statistic / 2, degreesOfFreedom / 2, true, true);
}
