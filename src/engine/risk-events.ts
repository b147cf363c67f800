import type { Book } from "../portfolio/book.js";
import { type Holdings, valuationOf } from "../portfolio/holdings.js";
import { boundsOf } from "../risk/bands/band.js";
import type { Desk } from "./desk.js";
import type { RiskEvent, Stamp } from "./events.js";
import type { Track } from "./track.js";

/** The holdings to assess for each book, where they are not what it holds. */
export type Overrides = ReadonlyMap<Book, Holdings>;

/** A book's figures for every model, horizon and confidence. */
export function riskEventsOf(desk: Desk, book: Book, stamp: Stamp, overrides?: Overrides): RiskEvent[] {
  const holdings = overrides?.get(book) ?? book.holdings;
  const valuation = valuationOf(holdings);
  const dayPnl = valuation && book.dayPnl;
  return (desk.tracks.get(book) ?? []).flatMap((track) => {
    const { status, reason, tails, bands } = desk.models.figure(track.runner, holdings, track.horizon, book);
    const apart = tails && book.children.length > 0 && !overrides ? varApart(desk, track) : undefined;
    return track.keys.map((key, level): RiskEvent => {
      const tail = tails?.[level];
      return {
        type: "risk",
        id: track.eventId("risk", stamp, level),
        ...stamp,
        ...key,
        status,
        reason,
        value: valuation?.value,
        var: tail?.quantile,
        es: tail?.mean,
        ...boundsOf(bands?.[level]),
        dayPnl,
        diversification: apart && tail && apart[level] - tail.quantile,
      };
    });
  });
}

/** At each confidence, the VaR of a parent's own positions and of each child, added up. */
function varApart({ models }: Desk, { book, runner, horizon, keys }: Track): number[] | undefined {
  const parts = [book, ...book.children].map(
    (part) => models.figure(runner, part === book ? book.own : part.holdings, horizon, part).tails,
  );
  if (parts.includes(undefined)) return undefined;
  return keys.map((_, level) => parts.reduce((total, tails) => total + (tails?.[level].quantile ?? 0), 0));
}
