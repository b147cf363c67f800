// What the market knows of the symbols that it does not follow.
import type { BarGrid, Span } from "./hours/bar-grid.js";
import type { Day } from "./hours/calendar.js";
import { type Quoting, restated } from "./quoting.js";
import type { RiskFactor } from "./risk-factor.js";
import { longestUnseen } from "./unnamed-symbols.js";

/** A part of the market's state. */
interface LastPrices {
  readonly span: Span | undefined;
  readonly others: Map<string, number>;
  readonly othersSeen?: Map<string, Span>;
}

/** Each followed symbol costs time on every bar and a window of returns, so beyond this many only those in use are. */
export const MAX_FOLLOWED_AHEAD = 5000;

/** Drops the last prices that are oldest, where there are too many. Those of this bar all stay. */
export function forgetOldPrices({ others, othersSeen }: LastPrices, { endMs }: Span): void {
  const quietSinceMs = (symbol: string): number | undefined => {
    const seenMs = othersSeen?.get(symbol)?.endMs ?? Number.NEGATIVE_INFINITY;
    return seenMs < endMs ? seenMs : undefined;
  };
  for (const symbol of longestUnseen(others, quietSinceMs)) {
    others.delete(symbol);
    othersSeen?.delete(symbol);
  }
}

/** Brings a spare symbol's risk factor, which is at the last price seen, past the splits and dividends since. */
export function catchUp(riskFactor: RiskFactor, quoting: Quoting, grid: BarGrid, market: LastPrices): void {
  const { symbol, calendar, moveKind, state } = riskFactor;
  if (!market.span || !riskFactor.hasActions) return;
  const lastOpenDay = (span: Span): Day =>
    riskFactor.dateOf(grid, span) ?? calendar.periodFrom(calendar.lastCloseMs(span.endMs) - 1).day;
  state.actionsThroughDay = lastOpenDay(market.span);
  const [quoted, seen] = [market.others.get(symbol), market.othersSeen?.get(symbol)];
  if (quoted === undefined || !seen || state.price === undefined) return;
  const seenDay = grid.isDaily ? seen.day : lastOpenDay(seen);
  state.actionsThroughDay = Math.max(state.actionsThroughDay, seenDay);
  state.price = moveKind.fromQuote(restated(quoting, quoted, seenDay, state.actionsThroughDay));
}
