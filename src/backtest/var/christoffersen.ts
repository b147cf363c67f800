import { chiSquareTest, type Finding, judge, notTestable, unlessRejected } from "../finding.js";
import { logRatio } from "../kupiec.js";

/** Counts of consecutive outcomes at 2·first + second, where 1 is a violation. */
export type Transitions = [number, number, number, number];

const NO_CONTRAST = "it needs outcomes both before and after a violation, and some without one";

/** Undefined where a row or column of the table is empty, since the ratio is then 0 whatever the truth. */
function likelihoodRatio(counts: Transitions): number | undefined {
  const from = [counts[0] + counts[1], counts[2] + counts[3]];
  const to = [counts[0] + counts[2], counts[1] + counts[3]];
  if (Math.min(...from, ...to) === 0) return undefined;
  const total = from[0] + from[1];
  return 2 * counts.reduce((sum, count, k) => sum + logRatio(count, count / from[k >> 1], to[k & 1] / total), 0);
}

export function independence(transitions: Transitions): Finding {
  const ratio = likelihoodRatio(transitions);
  if (ratio === undefined) return notTestable(NO_CONTRAST);
  return judge(chiSquareTest(ratio, 1), "a violation changes the odds of the next");
}

export function conditionalCoverage(transitions: Transitions, kupiec: Finding): Finding {
  if (kupiec.statistic === undefined) return kupiec;
  const ratio = likelihoodRatio(transitions);
  const finding = judge(chiSquareTest(kupiec.statistic + (ratio ?? 0), 2), "violations cluster or have the wrong rate");
  return ratio === undefined ? unlessRejected(finding, NO_CONTRAST) : finding;
}
