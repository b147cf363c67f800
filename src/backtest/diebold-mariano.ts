import { normal } from "../math/distributions/normal.js";
import { addToMean, emptyMean, type RunningMean, varianceOf } from "../math/running-mean.js";
import { type Finding, judge, notTestable } from "./finding.js";

/** The variance of sums over overlapping blocks is the Newey-West estimate with one lag fewer than this. */
const BLOCK = 10;
const MIN_OUTCOMES = 100;

/** Of a challenger's score less the official model's. */
export interface ScoreDifferences {
  count: number;
  sum: number;
  readonly recent: number[];
  readonly blocks: RunningMean;
}

export function emptyDifferences(): ScoreDifferences {
  return { count: 0, sum: 0, recent: [], blocks: emptyMean() };
}

export function addDifference(differences: ScoreDifferences, difference: number): void {
  const { recent, blocks } = differences;
  recent[differences.count++ % BLOCK] = difference;
  differences.sum += difference;
  if (recent.length === BLOCK)
    addToMean(
      blocks,
      recent.reduce((sum, value) => sum + value, 0),
    );
}

/** Two-sided. A negative statistic favours the challenger. */
export function dieboldMariano({ count, sum, blocks }: ScoreDifferences): Finding {
  if (count < MIN_OUTCOMES) return notTestable(`it needs ${MIN_OUTCOMES} outcomes that all models forecast`);
  if (varianceOf(blocks) === 0) return notTestable("the difference in scores never varies");
  const statistic = sum / Math.sqrt((count * varianceOf(blocks)) / BLOCK);
  const claim = `it scores ${statistic < 0 ? "better" : "worse"} than the official model`;
  const finding = judge({ statistic, pValue: 2 * normal.cdf(-Math.abs(statistic)) }, claim);
  return finding.result === "rejected" ? { ...finding, verdict: `Beyond chance, ${claim}` } : finding;
}
