import type { EngineParts } from "../parts.js";

/** In event time, counting the hours in which any followed symbol trades. */
export interface BarDeadlines {
  /** The end of the next bar. */
  readonly nextBarMs: number;
  /** When the figures turn stale, unless a bar closes first. */
  readonly staleMs: number;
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
