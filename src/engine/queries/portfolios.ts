import type { Book, Composition } from "../../portfolio/book.js";
import { type Holdings, type Valuation, valuationOf } from "../../portfolio/holdings.js";
import type { EngineParts } from "../parts.js";

export interface PortfolioReport extends Partial<Valuation> {
  readonly name: string;
  readonly parent: string | undefined;
  readonly children: readonly string[];
  readonly kind: Composition["kind"];
  /** Whether it counts fills that no bar has yet taken. */
  readonly provisional: boolean;
  /** Its own, and those of all books below it. */
  readonly positions: readonly { readonly symbol: string; readonly quantity: number; readonly value?: number }[];
}

/** What each book holds now, with the fills that no bar has yet taken. */
export function currentHoldings({ books, blotter }: EngineParts): (book: Book) => Holdings {
  const pending = books.preview(blotter.state.pending);
  return (book) => pending.get(book) ?? book.holdings;
}

export function portfolioReports(parts: EngineParts): PortfolioReport[] {
  const holdingsOf = currentHoldings(parts);
  return parts.books.all.map((book) => {
    const holdings = holdingsOf(book);
    return {
      name: book.name,
      parent: book.parent?.name,
      children: book.children.map(({ name }) => name),
      kind: book.composition.kind,
      provisional: holdings !== book.holdings,
      ...valuationOf(holdings),
      positions: holdings.map((holding) => ({
        symbol: holding.contract.symbol,
        quantity: holding.quantity * holding.contract.splitFactor,
        value: valuationOf([holding])?.value,
      })),
    };
  });
}
