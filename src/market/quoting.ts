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

/** What a price quoted on one date amounts to on another, given the splits and dividends between them. */
export function restated({ inverted, actions }: Quoting, quoted: number, from: Day, to: Day): number {
  if (from === to) return quoted;
  const between = actions.filter(({ day }) => day > Math.min(from, to) && day <= Math.max(from, to));
  if (between.length === 0) return quoted;
  let price = inverted ? 1 / quoted : quoted;
  if (from > to) for (const { ratio, dividend } of between.reverse()) price = (price + dividend) * ratio;
  else for (const { ratio, dividend } of between) price = price / ratio - (dividend < price / ratio ? dividend : 0);
  return inverted ? 1 / price : price;
}

export function plainQuoting(calendar: Calendar): Quoting {
  return { calendar, differences: false, inverted: false, actions: [] };
}
