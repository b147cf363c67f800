import { HOUR_MS } from "./time.js";

/** An older side may be of another session, or of a book that has since emptied. */
export const MAX_SIDE_AGE_MS = HOUR_MS;
const MAX_SYMBOLS = 200_000;

export interface Quote {
  bid: number;
  ask: number;
}

interface Book extends Quote {
  bidMs: number;
  askMs: number;
}

/** Each symbol's latest bid and ask, for a feed that sends only the side that changed. */
export class QuoteSides {
  private readonly books = new Map<string, Book>();

  /** Takes the sides that are stated. Gives the whole quote, to be read at once, if any other side is fresh. */
  update(symbol: string, timeMs: number, bid: number | undefined, ask: number | undefined): Quote | undefined {
    if (bid === undefined && ask === undefined) return undefined;
    const book = this.books.get(symbol) ?? this.open(symbol);
    if (bid !== undefined) {
      book.bid = bid;
      book.bidMs = timeMs;
    }
    if (ask !== undefined) {
      book.ask = ask;
      book.askMs = timeMs;
    }
    // A side from later than the tick would let the future into it.
    const isFresh =
      Math.max(book.bidMs, book.askMs) <= timeMs && timeMs - Math.min(book.bidMs, book.askMs) <= MAX_SIDE_AGE_MS;
    return isFresh ? book : undefined;
  }

  private open(symbol: string): Book {
    if (this.books.size >= MAX_SYMBOLS) this.books.clear();
    const book = { bid: 0, ask: 0, bidMs: Number.NEGATIVE_INFINITY, askMs: Number.NEGATIVE_INFINITY };
    this.books.set(symbol, book);
    return book;
  }
}

/** A last of 0 beside a quote above zero says that nothing traded. A spread quoted around zero may trade there. */
export function isUntraded(last: number | undefined, bid: number | undefined, ask: number | undefined): boolean {
  return last === 0 && (bid ?? ask ?? 0) > 0 && (ask ?? 1) > 0;
}
