import { chiSquareSurvival } from "../math/distributions/chi-square.js";

export interface TestResult {
  readonly statistic: number;
  readonly pValue: number;
}

/** count · log(observed / expected), which is 0 for a count of 0. */
export function logRatio(count: number, observed: number, expected: number): number {
  return count === 0 ? 0 : count * Math.log(observed / expected);
}

/** The likelihood-ratio test that violations come at the rate promised. Undefined without observations. */
export function kupiec(observations: number, violations: number, tailProbability: number): TestResult | undefined {
  if (observations === 0) return undefined;
  const rate = violations / observations;
  const halved =
    logRatio(violations, rate, tailProbability) + logRatio(observations - violations, 1 - rate, 1 - tailProbability);
  const statistic = Math.max(0, 2 * halved);
  return { statistic, pValue: chiSquareSurvival(statistic, 1) };
}
