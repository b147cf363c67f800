import type { Book } from "../portfolio/book.js";
import type { Holdings } from "../portfolio/holdings.js";
import { factorsWhere } from "./evidence.js";

/** A way in which the monitor is behind the market or the trades. With neither list, it concerns every book. */
export interface Lapse {
  readonly reason: string;
  readonly source?: string;
  /** It concerns the books that hold these risk factors. */
  readonly symbols?: readonly string[];
  /** It concerns these books, and those above them. */
  readonly portfolios?: readonly string[];
}

export function concernsAll({ symbols, portfolios }: Lapse): boolean {
  return symbols === undefined && portfolios === undefined;
}

/** Why a book's figures are older than they should be, if they are. */
export function lapseOf(lapses: readonly Lapse[], book: Book, holdings: () => Holdings): string | undefined {
  return lapses.find((lapse) => {
    const { symbols, portfolios } = lapse;
    if (symbols) return factorsWhere(holdings(), ({ symbol }) => symbols.includes(symbol)).length > 0;
    return portfolios ? includesAny(book, portfolios) : true;
  })?.reason;
}

function includesAny({ name, children }: Book, portfolios: readonly string[]): boolean {
  return portfolios.includes(name) || children.some((child) => includesAny(child, portfolios));
}
