import { chiSquareTest, type Finding, judge, notTestable } from "../finding.js";

export interface LevelCount {
  readonly tailProbability: number;
  readonly observations: number;
  readonly violations: number;
}

/** Whether losses fall between the VaRs of several levels as often as promised. Only levels of the same age count. */
export function pearson(levels: readonly LevelCount[], observations: number): Finding {
  const edges = levels
    .filter((level) => level.observations === observations)
    .sort((a, b) => a.tailProbability - b.tailProbability);
  if (edges.length < 2) return notTestable("it needs the same outcomes at two or more confidence levels");
  const bins = [...edges, { tailProbability: 1, violations: observations }].map((edge, i) => ({
    observed: edge.violations - (edges[i - 1]?.violations ?? 0),
    expected: observations * (edge.tailProbability - (edges[i - 1]?.tailProbability ?? 0)),
  }));
  if (bins.some(({ expected }) => expected < 1)) return notTestable("a bin expects less than one outcome so far");
  if (bins.some(({ observed }) => observed < 0)) return notTestable("the VaRs of two levels cross");
  const statistic = bins.reduce((sum, { observed, expected }) => sum + (observed - expected) ** 2 / expected, 0);
  return judge(chiSquareTest(statistic, edges.length), "the tail has the wrong shape across the confidence levels");
}
