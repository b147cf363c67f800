import type { Definition } from "../../definition/definition.js";
import { catalogueOf } from "../../definition/market-setup.js";
import { same } from "../../definition/same.js";
import type { Conditions } from "../../limits/conditions.js";
import type { Book } from "../../portfolio/book.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { isOfFill, type TradeRecord } from "../../portfolio/trade-records.js";
import type { Fill, PendingTrade, PositionSnapshot, Trade } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";
import type { StepOutput } from "../step-output.js";
import { settleFamily, waitingIn } from "./amendments.js";
import { Bookings } from "./bookings.js";
import { marketIfFar } from "./price-check.js";
import { describeDifferences, differencesOf } from "./reconciliation.js";
import { priceKey, TradeAlerts } from "./trade-alerts.js";

export const UNKNOWN_SENDER = "unknown";
const MOST_NAMED = 100;

/** What a bar's trades did. */
export interface TakenTrades {
  /** What each book that they touch held before. */
  readonly before: ReadonlyMap<Book, Holdings>;
  /** What they added to each one's profit on the day. */
  readonly gains: ReadonlyMap<Book, number>;
  readonly trades: readonly PendingTrade[];
  /** Those whose alerts are to be revised. */
  readonly touched: ReadonlySet<TradeRecord>;
}

export const NO_TRADES: TakenTrades = { before: new Map(), gains: new Map(), trades: [], touched: new Set() };

/** Takes trades in, books them with their bar, and keeps their alerts and audit lines. */
export class Trading {
  readonly alerts: TradeAlerts;

  constructor(
    private readonly parts: EngineParts,
    conditions: Conditions,
  ) {
    this.alerts = new TradeAlerts(parts, conditions);
  }

  /** Returns the books whose pending trades have changed. */
  receive(trades: readonly Trade[], output: StepOutput): Book[] {
    const { books, blotter, records } = this.parts;
    const changed = new Set<string>();
    const touched = new Set<TradeRecord>();
    for (const trade of trades) {
      blotter.remember(trade);
      const record = records.add(trade, output.atMs);
      const family = trade.kind === "snapshot" ? [record] : records.familyOf(record);
      if (trade.kind === "snapshot") this.receiveSnapshot(record, trade, output);
      else for (const name of settleFamily(this.parts, family)) changed.add(name);
      if (isOfFill(record)) this.checkPrice(record);
      this.auditAmendment(record, output);
      changed.add(trade.portfolio);
      for (const member of family) touched.add(member);
    }
    this.alerts.revise(touched, false, output);
    return [...changed].filter((name) => books.has(name)).map((name) => books.named(name));
  }

  take(trades: readonly PendingTrade[]): TakenTrades {
    const bookings = new Bookings(this.parts);
    bookings.checkFirstPrices();
    const before = this.parts.books.apply(trades, bookings);
    return { before, gains: bookings.gains, trades, touched: bookings.touched };
  }

  /** Someone vouches for a price, or has seen a difference. Returns the books whose figures that changes. */
  acknowledge(incident: string, by: string, output: StepOutput): Book[] {
    const { records, books } = this.parts;
    const [key, alert] = this.alerts.find(incident) ?? [];
    const record = records.get(alert?.trades?.[0] ?? "");
    this.alerts.dismiss((other) => other === key, output);
    if (!record) return [];
    const { id, portfolio } = record.trade;
    if (key !== priceKey(id) || !isOfFill(record) || !record.doubt) {
      record.isDismissed = true;
      return waitingIn(this.parts, record.trade)?.delete(id) ? [books.named(portfolio)] : [];
    }
    new Bookings(this.parts).restate(record, { ...record.doubt, acknowledgedBy: by });
    output.recordOnce(by, "price confirmed", id, describe(record.trade), portfolio);
    return books.has(portfolio) ? [books.named(portfolio)] : [];
  }

  /** To be called on the parts of the old definition, before they are saved for the new one. */
  prepareFor(to: Definition, output: StepOutput): void {
    const { definition: from, blotter, records, market } = this.parts;
    const compositions = new Map(to.portfolios.map(({ name, composition }) => [name, composition]));
    const bookings = new Bookings(this.parts);
    const traded = new Set([...records.all].map(({ trade }) => trade.portfolio));
    for (const { name, composition } of from.portfolios) {
      if (!traded.has(name) || same(composition, compositions.get(name))) continue;
      const discarded = bookings.close(name, market.state.span?.endMs ?? 0, true);
      if (!compositions.has(name))
        discarded.push(
          ...blotter.state.pending.flatMap((trade) =>
            trade.kind === "fill" && trade.portfolio === name && !trade.reverses ? [trade] : [],
          ),
        );
      blotter.coverAmendments(name);
      if (discarded.length === 0) continue;
      const detail = `${compositions.has(name) ? "its positions are stated anew" : "it is removed"}, which discards the fills ${describeAll(discarded)}`;
      output.recordOnce("config", "fills discarded", name, detail, name);
      output.notes.push(`portfolio ${name}: ${detail}`);
    }
    this.alerts.dismiss((_, { portfolio = "" }) => !compositions.has(portfolio), output);
    // A gain that was worked out on other terms cannot be taken back.
    const [before, after] = [catalogueOf(from), catalogueOf(to)];
    for (const { trade, booking } of records.all) {
      if (!booking || booking.day !== market.state.span?.day || trade.kind !== "fill") continue;
      if (from.currency !== to.currency || !same(before.definitionOf(trade.symbol), after.definitionOf(trade.symbol)))
        booking.entry = undefined;
    }
  }

  private receiveSnapshot(record: TradeRecord, snapshot: PositionSnapshot, output: StepOutput): void {
    const { books, blotter } = this.parts;
    const { id, portfolio, sender = UNKNOWN_SENDER } = snapshot;
    record.isInForce = blotter.enter(snapshot);
    if (!record.isInForce) {
      record.isIgnored = true;
      output.recordOnce(sender, "snapshot ignored", id, `It is older than the last of ${portfolio}`, portfolio);
      return;
    }
    const own = blotter.state.pending.filter((trade) => trade.portfolio === portfolio);
    const at = own.findIndex((trade) => trade.id === id);
    const book = books.named(portfolio);
    book.waitingCorrections.clear();
    record.differences = differencesOf(books.previewOwn(book, own.slice(0, at)), books.previewOwn(book, [own[at]]));
    const verdict = record.differences.length > 0 ? describeDifferences(record.differences) : "it agrees with the book";
    output.recordOnce(sender, "snapshot", id, `Of ${portfolio}: ${verdict}`, portfolio);
  }

  /** Against the last bar, so that the alert is at once. The bar that takes the fill has the last word. */
  private checkPrice(record: TradeRecord & { readonly trade: Fill }): void {
    if (!record.isInForce) return;
    const market = marketIfFar(this.parts, this.parts.contracts.peek(record.trade.symbol), record.trade);
    if (market !== undefined) record.doubt = { market };
  }

  private auditAmendment(record: TradeRecord, output: StepOutput): void {
    const { trade } = record;
    const { id, portfolio, sender = UNKNOWN_SENDER } = trade;
    const target = this.parts.records.targetOf(record)?.trade;
    const was = target?.kind === "fill" && target.portfolio === portfolio ? `, ${describe(target)}` : "";
    if (trade.kind === "cancel") output.recordOnce(sender, "cancelled", trade.cancels, `By ${id}${was}`, portfolio);
    if (trade.kind === "fill" && trade.corrects !== undefined)
      output.recordOnce(sender, "corrected", trade.corrects, `By ${id}${was}, to ${describe(trade)}`, portfolio);
  }
}

function describe({ quantity, symbol, price, portfolio }: Fill): string {
  return `${quantity} ${symbol}${price === undefined ? "" : ` at ${price}`} in ${portfolio}`;
}

function describeAll(fills: readonly Fill[]): string {
  const more = fills.length > MOST_NAMED ? ` and ${fills.length - MOST_NAMED} earlier ones` : "";
  return (
    fills
      .slice(-MOST_NAMED)
      .map(({ id, quantity, symbol }) => `${id} (${quantity} ${symbol})`)
      .join(", ") + more
  );
}
