import { Refusal } from "../errors.js";
import type { Contract } from "../instruments/contract.js";
import { Book, type BookDefinition, type BookState } from "./book.js";
import type { Contracts, Positions, TradeTime } from "./contracts.js";
import { combine, compareText, type Holding, type Holdings } from "./holdings.js";
import type { PendingFill, PendingTrade, PositionSnapshot } from "./trades.js";

export type BooksState = ReadonlyMap<string, BookState>;

/** Hears of each trade just before a book's positions change by it. */
export interface Bookkeeper {
  /** @param units As they were before any split. */
  fill(fill: PendingFill, book: Book, contract: Contract, units: number): void;
  snapshot(snapshot: PositionSnapshot, book: Book, stated: Holdings): void;
}

/** The hierarchy of books. */
export class Books {
  /** By name. */
  readonly all: readonly Book[];
  private readonly byName: ReadonlyMap<string, Book>;

  constructor(
    definitions: readonly BookDefinition[],
    private readonly contracts: Contracts,
    state: BooksState = new Map(),
  ) {
    const sorted = definitions.toSorted((a, b) => compareText(a.name, b.name));
    this.all = sorted.map((definition) => new Book(definition, contracts, state.get(definition.name)));
    this.byName = new Map(this.all.map((book) => [book.name, book]));
    for (const [i, { parent }] of sorted.entries()) {
      const book = this.all[i];
      book.parent = parent === undefined ? undefined : this.byName.get(parent);
      book.parent?.children.push(book);
    }
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  named(name: string): Book {
    const book = this.byName.get(name);
    if (!book) throw new Refusal("not found", `There is no portfolio ${name}`);
    return book;
  }

  /** Books the trades, and returns what each book that they touch held before. */
  apply(trades: readonly PendingTrade[], bookkeeper: Bookkeeper): Map<Book, Holdings> {
    const before = new Map<Book, Holdings>();
    for (const trade of trades) {
      const book = this.byName.get(trade.portfolio);
      if (!book) continue;
      for (const node of book.lineage) if (!before.has(node)) before.set(node, node.holdings);
      if (trade.kind === "fill" && trade.price !== undefined) this.contracts.priceIfUnknown(trade.symbol, trade.price);
      const lots = this.lotsOf(trade, "last bar", (symbol) => this.contracts.get(symbol));
      if (trade.kind === "snapshot") bookkeeper.snapshot(trade, book, lots);
      else bookkeeper.fill(trade, book, lots[0].contract, lots[0].quantity);
      if (!isCovered(trade)) book.replace(combine(trade.kind === "fill" ? book.own : [], lots));
    }
    return before;
  }

  /** What each book that the trades touch would hold after them. Changes no state. */
  preview(trades: readonly PendingTrade[]): Map<Book, Holdings> {
    // Summed once at the end: every new fill previews all that are pending, and there may be thousands.
    const own = new Map<Book, Holding[]>();
    const found = new Map<string, Contract>();
    for (const trade of trades) {
      if (trade.kind === "fill" && !found.get(trade.symbol)?.isPriced)
        found.set(trade.symbol, this.contracts.peek(trade.symbol, trade.price));
    }
    const find = (symbol: string): Contract => found.get(symbol) ?? this.contracts.peek(symbol);
    for (const trade of trades) {
      const book = this.byName.get(trade.portfolio);
      if (!book || isCovered(trade)) continue;
      const lots = trade.kind === "fill" ? (own.get(book) ?? [...book.own]) : [];
      for (const lot of this.lotsOf(trade, "next bar", find)) lots.push(lot);
      own.set(book, lots);
    }
    const touched = new Set([...own.keys()].flatMap((book) => book.lineage));
    const totals = new Map<Book, Holdings>();
    const totalOf = (book: Book): Holdings => {
      if (!touched.has(book)) return book.holdings;
      const total =
        totals.get(book) ??
        combine(combine(own.get(book) ?? book.own), ...book.children.map(totalOf)).map(({ contract, quantity }) => ({
          contract: found.get(contract.symbol) ?? contract,
          quantity,
        }));
      totals.set(book, total);
      return total;
    };
    for (const book of touched) totalOf(book);
    return totals;
  }

  /** The same for one book's own positions and trades. */
  previewOwn(book: Book, trades: readonly PendingTrade[]): Holdings {
    const last = trades.findLastIndex(({ kind }) => kind === "snapshot");
    const counted = trades.slice(Math.max(last, 0)).filter((trade) => !isCovered(trade));
    const lots = counted.flatMap((trade) => this.lotsOf(trade, "next bar", (symbol) => this.contracts.peek(symbol)));
    return combine(last < 0 ? book.own : [], lots);
  }

  /** Holds each weight's share of the capital. A symbol without a price keeps one unit, so that the book is not valued. */
  balance(book: Book, capital: number, weights: Positions): void {
    const holdings = weights.map(([symbol, weight]) => {
      const contract = this.contracts.get(symbol);
      return { contract, quantity: contract.value === 0 ? 1 : (weight * capital) / contract.value };
    });
    book.replace(combine(holdings));
    book.isBalanced = holdings.some(({ contract }) => contract.value !== 0);
  }

  save(): BooksState {
    return new Map(this.all.map((book) => [book.name, book.save()]));
  }

  private lotsOf(trade: PendingTrade, ifUntimed: TradeTime, find: (symbol: string) => Contract): Holding[] {
    const lotOf = (symbol: string, units: number, timeMs: number | undefined = trade.timeMs): Holding => {
      const contract = find(symbol);
      const { shares } = this.contracts.termsAt(contract, timeMs ?? ifUntimed);
      return { contract, quantity: (units * shares) / contract.splitFactor };
    };
    return trade.kind === "fill" ? [lotOf(trade.symbol, trade.quantity)] : trade.positions.map((lot) => lotOf(...lot));
  }
}

function isCovered(trade: PendingTrade): boolean {
  return trade.kind === "fill" && trade.isCovered === true;
}
