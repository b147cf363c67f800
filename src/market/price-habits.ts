import { MINUTE_MS } from "./time.js";

/** What a symbol's prices usually do, by which a frozen or dead one is told from one that is merely thin. */
export interface PriceHabits {
  /** The run of priced bars, and their open time, in which the price has not changed. */
  stillBars: number;
  stillMs: number;
  /** Of the recent priced bars before that run: how many there were, and how many left the price unchanged. */
  pricedBars: number;
  unchangedBars: number;
  /** The run of open bars without its price, and the two longest such runs of late. One alone may have been a fault. */
  absentBars: number;
  longestAbsence: number;
  usualAbsence: number;
}

/** Unchanged prices come in clusters, so the odds are far longer than independence would need. */
const STUCK_ODDS = 1e-9;
const MIN_RUN_BARS = 8;
/** A price that has moved less often than this has shown no habit. If it is a peg or cash, the models say so. */
const MIN_MOVES = 20;
const MIN_ABSENT_BARS = 3;
const MIN_STILL_MS = MINUTE_MS;
const MEMORY = 1 - 1 / 500;
/** Long enough to remember a weekend for weeks of one-minute bars. */
const ABSENCE_MEMORY = 1 - 1 / 50_000;

export function noHabits(): PriceHabits {
  return {
    stillBars: 0,
    stillMs: 0,
    pricedBars: 0,
    unchangedBars: 0,
    absentBars: 0,
    longestAbsence: 0,
    usualAbsence: 0,
  };
}

/** The price has stood still for longer than its own past makes plausible. */
export function isStuck(habits: PriceHabits): boolean {
  return habits.stillBars >= MIN_RUN_BARS && habits.stillMs >= MIN_STILL_MS && habits.stillBars >= longestRun(habits);
}

/** It has had no price for twice as long as is usual. A holiday that no calendar knows may cost some daily bars. */
export function isDead({ absentBars, usualAbsence, pricedBars }: PriceHabits, isDaily: boolean): boolean {
  return pricedBars >= MIN_MOVES && absentBars >= Math.max(isDaily ? MIN_RUN_BARS : MIN_ABSENT_BARS, 2 * usualAbsence);
}

export function notePrice(habits: PriceHabits, hasMoved: boolean, barMs: number): void {
  const longest = habits.longestAbsence * ABSENCE_MEMORY;
  habits.usualAbsence = Math.max(habits.usualAbsence * ABSENCE_MEMORY, Math.min(habits.absentBars, longest));
  habits.longestAbsence = Math.max(habits.absentBars, longest);
  habits.absentBars = 0;
  if (!hasMoved) {
    habits.stillBars++;
    habits.stillMs += barMs;
    return;
  }
  // A fault counts only as a run that is just plausible, or it would teach the test to miss the next.
  const run = habits.stillBars === 0 ? 0 : Math.min(habits.stillBars, longestRun(habits));
  habits.unchangedBars = habits.unchangedBars * MEMORY + run;
  habits.pricedBars = habits.pricedBars * MEMORY + run + 1;
  habits.stillBars = 0;
  habits.stillMs = 0;
}

/** The n at which pⁿ reaches the odds, where p is the share of unchanged bars by Laplace's rule. */
function longestRun({ unchangedBars, pricedBars }: PriceHabits): number {
  if (pricedBars - unchangedBars < MIN_MOVES) return Number.POSITIVE_INFINITY;
  return Math.log(STUCK_ODDS) / Math.log((unchangedBars + 1) / (pricedBars + 2));
}
