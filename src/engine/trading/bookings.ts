import type { Contract, TradingTerms } from "../../instruments/contract.js";
import type { Day } from "../../market/hours/calendar.js";
import { remembered } from "../../math/remembered.js";
import type { Book } from "../../portfolio/book.js";
import type { Bookkeeper } from "../../portfolio/books.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { type Booking, isOfFill, type TradeRecord } from "../../portfolio/trade-records.js";
import type { Fill, PendingFill, PositionSnapshot } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";
import { hasMarket, marketIfFar } from "./price-check.js";
import { differencesOf } from "./reconciliation.js";

type FillRecord = TradeRecord & { readonly trade: Fill };

/**
 * Works out what each fill adds to the day's profit, and keeps enough to take it back.
 *
 * A book's profit is its units times each contract's `dayGain`, plus credits. `Book.replace` credits a change of units so
 * that it makes no profit, so what is credited here is a fill's profit up to the present bar.
 */
export class Bookings implements Bookkeeper {
  /** The trades whose doubts or differences may have changed. */
  readonly touched = new Set<TradeRecord>();
  /** What the trades have added to the profit of each book and those above it. */
  readonly gains = new Map<Book, number>();
  /** Made when first needed, as a bar may take a snapshot of every book. */
  private fillsByBook: Map<string, FillRecord[]> | undefined;
  private readonly today: Day;
  private readonly endMs: number;

  constructor(private readonly parts: EngineParts) {
    ({ day: this.today = 0, endMs: this.endMs = 0 } = parts.market.state.span ?? {});
  }

  fill(fill: PendingFill, book: Book, contract: Contract, units: number): void {
    const { records, contracts } = this.parts;
    const record = records.get(fill.reverses ?? fill.id);
    if (fill.reverses !== undefined) {
      if (record && isOfFill(record)) this.credit(book, record, -1);
      return;
    }
    const earlier = fill.replaces === undefined ? undefined : records.get(fill.replaces);
    const booking = this.bookingOf(fill, contract, units, earlier);
    const market = marketIfFar(this.parts, contract, fill);
    // A store from before the blotter has no record of the fills that it held.
    const own: FillRecord =
      record && isOfFill(record) ? record : { trade: fill, number: 0, receivedMs: 0, isInForce: true };
    own.booking = booking;
    if (own.doubt?.acknowledgedBy === undefined) own.doubt = market === undefined ? undefined : { market };
    if (record) this.touched.add(record);
    if (booking.isUnchecked)
      this.parts.blotter.state.unchecked = [...(this.parts.blotter.state.unchecked ?? []), fill.id];
    if (earlier || own.doubt) {
      this.credit(book, own, 1);
      if (fill.hasNoPast && booking.day < this.today) book.forgetDay();
    } else if (fill.price !== undefined) {
      const gain = contract.tradingGain(fill.price, contracts.termsAt(contract, fill.timeMs ?? "last bar"));
      this.add(book, fill.symbol, gain && fill.quantity * gain);
    }
  }

  snapshot(snapshot: PositionSnapshot, book: Book, stated: Holdings): void {
    const record = this.parts.records.get(snapshot.id);
    const differences = differencesOf(book.own, stated);
    if (record) this.touched.add(Object.assign(record, { differences }));
    // The prices of the fills that were missed are not known.
    if (book.missedFills && differences.length > 0) book.forgetDay();
    this.close(book.name, snapshot.timeMs ?? this.endMs - 1, snapshot.timeMs === undefined);
  }

  /** The book's positions have been stated anew. Returns the fills that it held until then. */
  close(portfolio: string, timeMs: number, isWhole: boolean): Fill[] {
    const { contracts } = this.parts;
    const closed: Fill[] = [];
    for (const { trade, booking, isInForce } of this.fillsOf(portfolio)) {
      if (!booking || booking.exit) continue;
      if (!isWhole && booking.timeMs > timeMs) continue;
      booking.exit = {
        timeMs: Math.max(timeMs, booking.timeMs),
        day: this.today,
        dayGain: contracts.peek(trade.symbol).dayGain,
      };
      if (isInForce) closed.push(trade);
    }
    return closed;
  }

  /** Checks the fills whose symbols have since had their first price from the market. */
  checkFirstPrices(): void {
    const { blotter, records, contracts } = this.parts;
    blotter.state.unchecked = blotter.state.unchecked?.filter((id) => {
      const record = records.get(id);
      if (!record?.isInForce || !record.booking || !isOfFill(record)) return false;
      const contract = contracts.peek(record.trade.symbol);
      if (!hasMarket(contract)) return true;
      record.booking.isUnchecked = undefined;
      const market = marketIfFar(this.parts, contract, { ...record.trade, timeMs: undefined });
      if (market !== undefined) this.restate(record, { market });
      return false;
    });
  }

  /** Counts a fill that a bar has taken at the price that goes with its new doubt. */
  restate(record: FillRecord, doubt: TradeRecord["doubt"]): void {
    const { books } = this.parts;
    const book = record.booking && books.has(record.trade.portfolio) ? books.named(record.trade.portfolio) : undefined;
    if (book) this.credit(book, record, -1);
    record.doubt = doubt;
    if (book) this.credit(book, record, 1);
    this.touched.add(record);
  }

  private fillsOf(portfolio: string): readonly FillRecord[] {
    if (!this.fillsByBook) {
      this.fillsByBook = new Map();
      for (const record of this.parts.records.all)
        if (isOfFill(record) && !record.booking?.exit)
          remembered(this.fillsByBook, record.trade.portfolio, () => []).push(record);
    }
    return this.fillsByBook.get(portfolio) ?? [];
  }

  /** A correction is booked on the terms of the bar that took the trade, unless it is of a later day. */
  private bookingOf(fill: PendingFill, contract: Contract, units: number, earlier: TradeRecord | undefined): Booking {
    const { market, contracts } = this.parts;
    const { timeMs = this.endMs - 1 } = fill;
    const terms = contract.tradingTerms(contracts.termsAt(contract, fill.timeMs ?? "last bar"));
    const isUnchecked = (fill.price !== undefined && !hasMarket(contract)) || undefined;
    const now = {
      timeMs,
      units,
      day: this.today,
      entry: terms && { ...terms, dayGain: contract.dayGain },
      isUnchecked,
    };
    const was = earlier?.booking;
    if (!was || earlier.trade.kind !== "fill") return now;
    const day = Math.min(
      this.today,
      Math.max(was.day, fill.timeMs === undefined ? was.day : market.grid.spanFrom(timeMs).day),
    );
    const isSameSymbol = earlier.trade.symbol === fill.symbol;
    const exit = fill.isCovered ? (was.exit ?? { timeMs, day: this.today, dayGain: contract.dayGain }) : undefined;
    // What another symbol was worth at that bar, or at the snapshot, was not kept.
    const isLost = !isSameSymbol && (fill.price === undefined || exit !== undefined);
    if (isLost && exit?.day === this.today) return { ...now, entry: undefined, exit };
    return { ...now, day, exit, entry: isLost ? undefined : isSameSymbol && day === was.day ? was.entry : now.entry };
  }

  private credit(book: Book, record: FillRecord, sign: 1 | -1): void {
    const profit = this.profitOf(record);
    this.add(book, record.trade.symbol, profit && sign * profit);
  }

  private add(book: Book, symbol: string, gain: number | undefined): void {
    book.credit(symbol, gain);
    for (const node of book.lineage) this.gains.set(node, (this.gains.get(node) ?? 0) + (gain ?? 0));
  }

  /** Its part of today's profit so far. */
  private profitOf(record: FillRecord): number | undefined {
    const { trade, booking } = record;
    if (!booking) return 0;
    const { units, day, entry, exit } = booking;
    if (exit && exit.day !== this.today) return 0;
    const contract = this.parts.contracts.get(trade.symbol);
    const held = units * (exit?.dayGain ?? contract.dayGain);
    if (day !== this.today) return held;
    return entry && held - units * entry.dayGain + countedGain(contract, entry, trade, record.doubt);
  }
}

/** What a fill gains against the mark. A price in doubt counts only if it is worse for the book than the market's. */
export function countedGain(
  contract: Contract,
  { value, slope }: TradingTerms,
  fill: Fill,
  doubt: TradeRecord["doubt"],
): number {
  const price = countedPrice(contract, fill, doubt);
  return price === undefined ? 0 : fill.quantity * (value - slope * contract.levelOf(price));
}

export function countedPrice(
  contract: Contract,
  { price, quantity }: Fill,
  doubt: TradeRecord["doubt"],
): number | undefined {
  if (price === undefined || !doubt || doubt.acknowledgedBy !== undefined) return price;
  return quantity * (contract.levelOf(price) - contract.levelOf(doubt.market)) > 0 ? price : doubt.market;
}
