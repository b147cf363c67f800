import type { Calendar, Day } from "./hours/calendar.js";

/** A split or cash dividend, in force from the first bar of its ex-date. */
export interface CorporateAction {
  readonly day: Day;
  /** New shares for each old one. */
  readonly ratio: number;
  /** For each new share. */
  readonly dividend: number;
}

/** How a symbol's prices are to be read. */
export interface Quoting {
  readonly calendar: Calendar;
  /** Moves are price differences rather than log returns, so the price may be zero or negative. */
  readonly differences: boolean;
  /** The feed gives one over the price, as the ECB gives units per euro. */
  readonly inverted: boolean;
  /** In order of date. */
  readonly actions: readonly CorporateAction[];
}

export function plainQuoting(calendar: Calendar): Quoting {
  return { calendar, differences: false, inverted: false, actions: [] };
}
