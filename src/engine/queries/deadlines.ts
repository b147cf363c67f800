import type { BarGrid } from "../../market/hours/bar-grid.js";
import type { Calendar } from "../../market/hours/calendar.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import type { EngineParts } from "../parts.js";

/** In event time, counting the hours in which any followed symbol trades. */
export interface BarDeadlines {
  /** The end of the next bar. */
  readonly nextBarMs: number;
  /** When the figures turn stale, unless a bar closes first. */
  readonly staleMs: number;
}

/** The symbols whose prices the engine takes, each with its hours. */
export interface FollowedMarket {
  readonly grid: BarGrid;
  readonly symbols: Iterable<{ readonly symbol: string; readonly calendar: Calendar }>;
  /** Whether a feed should bring its prices from a time on, and so can miss them. */
  isQuotedFrom(symbol: string, timeMs: number): boolean;
}

export function followedMarket({ market, contracts, books }: EngineParts): FollowedMarket {
  let held: ReadonlySet<RiskFactor> | undefined;
  // One that has had no price may not be listed yet.
  const isAwaited = (riskFactor: RiskFactor): boolean => {
    if (riskFactor.spot !== undefined) return true;
    held ??= new Set(books.all.flatMap(({ own }) => own.flatMap(({ contract }) => contract.quotes)));
    return held.has(riskFactor);
  };
  return {
    grid: market.grid,
    symbols: { [Symbol.iterator]: () => market.riskFactors[Symbol.iterator]() },
    isQuotedFrom: (symbol, timeMs) =>
      !market.isDerived(symbol) && isAwaited(market.peek(symbol)) && timeMs < contracts.peek(symbol).expiryMs,
  };
}

export function barDeadlines({ market, definition }: EngineParts, afterMs: number): BarDeadlines {
  const { grid } = market;
  const calendars = new Set([...market.riskFactors].map(({ calendar }) => calendar));
  const hours = calendars.size > 0 ? [...calendars] : [grid.main];
  return {
    nextBarMs: grid.nextOpenSpan(afterMs, hours).endMs,
    staleMs: grid.afterOpenTime(afterMs, definition.staleAfterMs, hours),
  };
}
