import { judge, withDoubtedJump, withMissedFills } from "../figures/status.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { Book } from "../portfolio/book.js";
import { type Holdings, valuationOf } from "../portfolio/holdings.js";
import { boundsOf } from "../risk/bands/band.js";
import type { RiskEvent, Stamp } from "./events.js";
import type { EngineParts } from "./parts.js";
import type { BacktestSeries } from "./scoring/backtest-series.js";

/** The holdings to assess for each book, where they are not what it holds. */
export type Overrides = ReadonlyMap<Book, Holdings>;

/** A book's figures for every model, horizon and confidence. */
export function riskEventsOf(parts: EngineParts, book: Book, stamp: Stamp, overrides?: Overrides): RiskEvent[] {
  const holdings = overrides?.get(book) ?? book.holdings;
  const valuation = valuationOf(holdings);
  const dayPnl = valuation && book.dayPnl;
  const unconfirmedBy = book.unconfirmedBy(holdings !== book.holdings);
  const jump = parts.models.doubtedJumpOf(() => holdings);
  const { notes } = parts.models.caveatsOf(holdings);
  const events: RiskEvent[] = [];
  for (const series of parts.seriesByBook.get(book) ?? []) {
    const { evidence, tails, bands, horizonRisk, correction } = parts.models.figure(
      series.runner,
      holdings,
      series.horizon,
      book,
    );
    const apart =
      tails && book.children.length > 0 && !overrides ? varApart(parts, series, horizonRisk?.hours ?? []) : undefined;
    for (const [level, { portfolio, model, confidence, horizon }] of series.keys.entries()) {
      const { status, reason } = withDoubtedJump(withMissedFills(judge(evidence, confidence), unconfirmedBy), jump);
      const tail = tails?.[level];
      const { varLow, varHigh, esLow, esHigh } = boundsOf(bands?.[level]);
      // Spelled out, as V8 takes many times as long over a literal with spreads in it.
      events.push({
        type: "risk",
        id: series.eventId("risk", stamp, level),
        time: stamp.time,
        date: stamp.date,
        portfolio,
        model,
        confidence,
        horizon,
        status,
        reason,
        notes,
        value: valuation?.value,
        var: tail?.quantile,
        es: tail?.mean,
        varLow,
        varHigh,
        esLow,
        esHigh,
        dayPnl,
        diversification: apart && tail && apart[level] - tail.quantile,
        correction,
      });
    }
  }
  return events;
}

/** At each confidence, the VaR of a parent's own positions and of each child over the parent's bars, added up. */
function varApart(
  { models }: EngineParts,
  { book, runner, horizon, keys }: BacktestSeries,
  hours: readonly Calendar[],
): number[] | undefined {
  const alone = [book, ...book.children].map(
    (part) => models.figureWithin(hours, runner, part === book ? book.own : part.holdings, horizon, part).tails,
  );
  if (alone.includes(undefined)) return undefined;
  return keys.map((_, level) => alone.reduce((total, tails) => total + (tails?.[level].quantile ?? 0), 0));
}
