import { actionsBetween, type CorporateAction, priceAfter, priceBefore } from "./corporate-actions.js";
import type { Calendar, Day } from "./hours/calendar.js";
import { LOG, type MoveKind } from "./move-kinds.js";

/** A risk factor whose past moves, times `beta`, can stand for another's. */
export interface History {
  readonly symbol: string;
  readonly beta: number;
  readonly isProxy: boolean;
}

/** The least that the screens of ticks allow a symbol whose quotes are wide and jump. */
export interface QuoteTolerance {
  /** Both as shares of the price. */
  readonly maxSpread: number;
  readonly offMarketMove: number;
  /** A quote that is no wider than this, in price, is sound even with a bid of zero. */
  readonly narrowSpread: number;
}

/** What messages call a risk factor. */
export interface FactorNames {
  /** Where they speak of its price. */
  readonly quote: string;
  /** Where they speak of its returns. */
  readonly history: string;
}

/** How a symbol's prices are to be read. */
export interface Quoting {
  readonly calendar: Calendar;
  readonly moveKind: MoveKind;
  /** In order of date. */
  readonly actions: readonly CorporateAction[];
  /** Whether no book, model or scenario uses it. Absent where the config names few enough symbols to follow them all. */
  readonly isSpare?: boolean;
  /** Of a future: a price below zero may be real, so it is not passed over even where log returns cannot take it. */
  readonly mayTurnNegative?: boolean;
  /** It is no share's price, so a move that doubles or halves it is just a move. */
  readonly neverSplits?: boolean;
  readonly tolerance?: QuoteTolerance;
  /** Absent where its symbol will do. */
  readonly names?: FactorNames;
  /** Those that models may use for it after a bar, the best first. Absent where there is only its own. */
  readonly historiesAt?: (timeMs: number, calendar: Calendar) => readonly History[];
}

/** What a price quoted on one date amounts to on another, given the splits and dividends between them. */
export function restated({ moveKind, actions }: Quoting, quoted: number, from: Day, to: Day): number {
  if (from === to) return quoted;
  const between = actionsBetween(actions, from, to);
  if (between.length === 0) return quoted;
  const price = moveKind.fromQuote(quoted);
  return moveKind.fromQuote(from < to ? between.reduce(priceAfter, price) : between.reduceRight(priceBefore, price));
}

/** Whether a bar may hold the price. */
export function isPossiblePrice({ moveKind, mayTurnNegative }: Quoting, quoted: number): boolean {
  return moveKind.admits(quoted) || (quoted < 0 && mayTurnNegative === true);
}

export function plainQuoting(calendar: Calendar): Quoting {
  return { calendar, moveKind: LOG, actions: [] };
}
