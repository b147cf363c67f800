import { chiSquareTest, type Finding, judge, NO_OUTCOMES, notTestable } from "./finding.js";

/** count · log(observed / expected), which is 0 for a count of 0. */
export function logRatio(count: number, observed: number, expected: number): number {
  return count === 0 ? 0 : count * Math.log(observed / expected);
}

/** The likelihood-ratio test that violations come at the rate promised. */
export function kupiec(observations: number, violations: number, tailProbability: number): Finding {
  if (observations === 0) return notTestable(NO_OUTCOMES);
  const rate = violations / observations;
  const halved =
    logRatio(violations, rate, tailProbability) + logRatio(observations - violations, 1 - rate, 1 - tailProbability);
  return judge(chiSquareTest(2 * halved, 1), `violations are too ${rate < tailProbability ? "rare" : "frequent"}`);
}
