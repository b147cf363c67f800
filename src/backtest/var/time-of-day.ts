import { binomialAtLeast, binomialCdf } from "../../math/distributions/binomial.js";
import { type Finding, judge, notTestable } from "../finding.js";

/** It carries the overnight gap, so it is counted by itself. */
export const OPENING_BAR = -1;
const SLOT_MINUTES = 30;

export type SlotCounts = Map<number, { observations: number; violations: number }>;

export interface SlotCoverage {
  /** "opening bar", or the start of a half-hour as hours and minutes into the day. */
  readonly slot: string;
  readonly observations: number;
  readonly violations: number;
  /** Exact and two-sided, for this slot alone. */
  readonly pValue: number;
}

export function slotOf(msIntoDay: number): number {
  return Math.floor(Math.max(0, msIntoDay) / (SLOT_MINUTES * 60_000));
}

export function addToSlot(slots: SlotCounts, slot: number, hit: number): void {
  const counts = slots.get(slot) ?? { observations: 0, violations: 0 };
  if (counts.observations++ === 0) slots.set(slot, counts);
  counts.violations += hit;
}

function nameOf(slot: number): string {
  const minutes = slot * SLOT_MINUTES;
  const clock = [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0"));
  return slot === OPENING_BAR ? "opening bar" : clock.join(":");
}

export function coverageBySlot(slots: SlotCounts, a: number): SlotCoverage[] {
  return [...slots]
    .sort(([first], [second]) => first - second)
    .map(([slot, { observations, violations }]) => {
      const tail = Math.min(binomialCdf(violations, observations, a), binomialAtLeast(violations, observations, a));
      return { slot: nameOf(slot), observations, violations, pValue: Math.min(1, 2 * tail) };
    });
}

/** The statistic is the violation rate of the least likely slot, and its p-value has Bonferroni's correction. */
export function timeOfDay(slots: readonly SlotCoverage[]): Finding {
  if (slots.length < 2) return notTestable("it needs outcomes at two or more times of day");
  const worst = slots.reduce((least, slot) => (slot.pValue < least.pValue ? slot : least));
  return judge(
    { statistic: worst.violations / worst.observations, pValue: Math.min(1, slots.length * worst.pValue) },
    `the violation rate is wrong at some time of day (least likely: ${worst.slot})`,
  );
}
