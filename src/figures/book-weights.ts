import { type Book, calendarsOf } from "../portfolio/book.js";
import { combine, grossOf, type Holdings, valuationOf } from "../portfolio/holdings.js";

/** By book and then by symbol: the derivative of P&L in that symbol's return, over the gross exposure in its market. */
export type BookWeights = ReadonlyMap<string, ReadonlyMap<string, number>>;

/** Leaves out the books that are flat or lack a price. */
export function weighBooks(books: readonly Book[]): BookWeights {
  return new Map(
    books.flatMap((book) => {
      const live = balanced(book).filter(({ contract }) => !contract.isExpired);
      return live.length > 0 && valuationOf(live) ? [[book.name, weightsOf(live)]] : [];
    }),
  );
}

/**
 * Whether the book, or one below it, holds the equal weights or single units that stand in until it is first optimised.
 * A fit to those would be of quite another series.
 */
export function awaitsOptimising(book: Book, isOfficialReady: (book: Book) => boolean): boolean {
  const { composition, isBalanced, children } = book;
  const isOptimised = composition.kind !== "units" && composition.kind !== "weights";
  return (
    (isOptimised && !(isOfficialReady(book) && isBalanced)) ||
    children.some((child) => awaitsOptimising(child, isOfficialReady))
  );
}

/** Each book's return on a bar, given the weights with which it began. None for a book in which nothing moved. */
export function bookReturns(books: BookWeights, returns: ReadonlyMap<string, number>): Map<string, number> {
  const totals = new Map<string, number>();
  for (const [book, weights] of books) {
    for (const [symbol, weight] of weights) {
      const value = returns.get(symbol);
      if (value !== undefined) totals.set(book, (totals.get(book) ?? 0) + weight * value);
    }
  }
  return totals;
}

/** A book of fixed weights is not rebalanced during its history, and is taken here as if it were. */
function balanced({ composition, own, children }: Book): Holdings {
  const weights = new Map(composition.kind === "weights" ? composition.weights : []);
  const capital = composition.kind === "weights" ? composition.capital : 0;
  const restored = own.map(({ contract, quantity }) => {
    const weight = weights.get(contract.symbol);
    return { contract, quantity: weight && contract.value !== 0 ? (weight * capital) / contract.value : quantity };
  });
  return children.length > 0 ? combine(restored, ...children.map(balanced)) : restored;
}

function weightsOf(holdings: Holdings): Map<string, number> {
  const grossIn = new Map(
    calendarsOf(holdings).map((calendar) => [
      calendar,
      grossOf(holdings.filter(({ contract }) => contract.factors.some((factor) => factor.calendar === calendar))),
    ]),
  );
  const weights = new Map<string, number>();
  for (const { contract, quantity } of holdings) {
    for (const { riskFactor, delta } of contract.sensitivities) {
      const { symbol, calendar } = riskFactor;
      weights.set(symbol, (weights.get(symbol) ?? 0) + (quantity * delta) / (grossIn.get(calendar) ?? 1));
    }
  }
  return weights;
}
