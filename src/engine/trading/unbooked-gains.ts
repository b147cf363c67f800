import type { Book } from "../../portfolio/book.js";
import type { Fill, PendingFill } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";
import { countedGain } from "./bookings.js";
import { marketIfFar } from "./price-check.js";

/**
 * What the pending fills and some proposed ones gain at their prices against the last bar, for a book and those below it.
 * An amendment of a booked fill is left to its bar.
 */
export function unbookedGains(parts: EngineParts, proposed: readonly Fill[]): (book: Book) => number {
  const { books, blotter, contracts, records } = parts;
  const pending = blotter.state.pending.filter(
    (trade): trade is PendingFill => trade.kind === "fill" && !trade.replaces,
  );
  const gains = new Map<Book, number>();
  for (const fill of [...pending, ...proposed]) {
    if (fill.price === undefined || !books.has(fill.portfolio)) continue;
    const contract = contracts.peek(fill.symbol, fill.price);
    const terms = contract.tradingTerms(contracts.termsAt(contract, fill.timeMs ?? "next bar"));
    const record = proposed.includes(fill) ? undefined : records.get(fill.id);
    const market = record ? undefined : marketIfFar(parts, contract, fill);
    const gain = terms ? countedGain(contract, terms, fill, market === undefined ? record?.doubt : { market }) : 0;
    for (const book of books.named(fill.portfolio).lineage) gains.set(book, (gains.get(book) ?? 0) + gain);
  }
  return (book) => gains.get(book) ?? 0;
}
