import { addToDepths, type Depths, emptyDepths } from "./es/du-escanciano.js";
import { isViolation, type Observation, shortSideOf } from "./observation.js";
import { addToTail, emptyTailSums, type TailSums } from "./tail-sums.js";
import { addToScores, emptyScores, type NormalScores } from "./var/berkowitz.js";
import type { Transitions } from "./var/christoffersen.js";
import { addToGaps, emptyGaps, type Gaps } from "./var/duration.js";
import { addToRegression, emptyRegression, type QuantileRegression } from "./var/dynamic-quantile.js";
import { addToSlot, type SlotCounts } from "./var/time-of-day.js";

/** What the tests need of a run of outcomes, in a size that does not grow with it. */
export interface SampleSums {
  readonly long: TailSums;
  readonly short: TailSums;
  lastHit: number | undefined;
  readonly transitions: Transitions;
  readonly regression: QuantileRegression;
  readonly gaps: Gaps;
  readonly slots: SlotCounts;
  readonly normalScores: NormalScores;
  readonly depths: Depths;
}

export function emptySums(tailProbability: number): SampleSums {
  return {
    long: emptyTailSums(),
    short: emptyTailSums(),
    lastHit: undefined,
    transitions: [0, 0, 0, 0],
    regression: emptyRegression(),
    gaps: emptyGaps(),
    slots: new Map(),
    normalScores: emptyScores(tailProbability),
    depths: emptyDepths(),
  };
}

export function addToSums(sums: SampleSums, observation: Observation, a: number): void {
  const hit = isViolation(observation) ? 1 : 0;
  const short = shortSideOf(observation);
  addToTail(sums.long, observation, a);
  if (short) addToTail(sums.short, short, a);
  if (sums.lastHit !== undefined) sums.transitions[2 * sums.lastHit + hit]++;
  sums.lastHit = hit;
  addToRegression(sums.regression, hit, observation.var, a);
  addToGaps(sums.gaps, hit === 1);
  if (observation.slot !== undefined) addToSlot(sums.slots, observation.slot, hit);
  if (observation.pit === undefined) return;
  addToScores(sums.normalScores, observation.pit);
  addToDepths(sums.depths, observation.pit, a);
}
