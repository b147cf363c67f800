import type { Conditions } from "../../limits/conditions.js";
import { formatTime } from "../../market/time.js";
import type { Book } from "../../portfolio/book.js";
import type { Difference, TradeRecord } from "../../portfolio/trade-records.js";
import { targetOf } from "../../portfolio/trades.js";
import type { EngineParts } from "../parts.js";
import { countedPrice } from "../trading/bookings.js";
import { TradeAlerts } from "../trading/trade-alerts.js";
import { UNKNOWN_SENDER } from "../trading/trading.js";

export const TRADE_STATES = ["pending", "booked", "cancelled", "corrected", "unmatched", "ignored"] as const;
export type TradeState = (typeof TRADE_STATES)[number];

export interface TradeReport {
  readonly id: string;
  readonly kind: "fill" | "correction" | "cancel" | "snapshot";
  readonly portfolio: string;
  readonly sender: string;
  readonly received: string;
  readonly time?: string;
  readonly state: TradeState;
  readonly symbol?: string;
  readonly quantity?: number;
  readonly price?: number;
  readonly cancels?: string;
  readonly corrects?: string;
  readonly amendedBy?: string;
  readonly positions?: Readonly<Record<string, number>>;
  readonly differences?: readonly Difference[];
  readonly doubt?: {
    readonly market: number;
    readonly counted: number;
    readonly incident?: string;
    readonly acknowledgedBy?: string;
  };
}

export interface TradeFilter {
  /** With the books below it. */
  readonly portfolio?: string;
  /** With its cancels and corrections. */
  readonly id?: string;
  readonly state?: TradeState;
  readonly limit: number;
  /** The `next` of the page before. */
  readonly before?: number;
}

export interface Blotter {
  /** Newest first. */
  readonly trades: readonly TradeReport[];
  /** Of all that match, on every page. */
  readonly count: number;
  readonly next?: number;
  /** Some that were received by this time have been let go. */
  readonly completeSince?: string;
}

/** @param isVisible Whether the reader may know of a book. */
export function blotterReport(
  parts: EngineParts,
  conditions: Conditions,
  { portfolio, id, state, limit, before }: TradeFilter,
  isVisible: (portfolio: string) => boolean,
): Blotter {
  const { books, records, blotter } = parts;
  const namesBelow = (book: Book): string[] => [book.name, ...book.children.flatMap(namesBelow)];
  const names = portfolio === undefined ? undefined : new Set(namesBelow(books.named(portfolio)));
  const pending = new Set(blotter.state.pending.map((trade) => trade.id));
  const asked = id === undefined ? undefined : records.get(id);
  const candidates =
    id === undefined ? [...records.all] : asked && isVisible(asked.trade.portfolio) ? records.familyOf(asked) : [];
  const matching = candidates.filter(
    (record) =>
      isVisible(record.trade.portfolio) &&
      (names?.has(record.trade.portfolio) ?? true) &&
      (state === undefined || stateOf(parts, record, pending) === state),
  );
  // A place in the reader's own list, as a record's number would tell how much other desks trade.
  const end = Math.min(before ?? matching.length, matching.length);
  const start = Math.max(0, end - limit);
  const alerts = new TradeAlerts(parts, conditions);
  const { forgottenMs } = records.state;
  return {
    trades: matching
      .slice(start, end)
      .reverse()
      .map((record) => reportOf(parts, alerts, record, stateOf(parts, record, pending), isVisible)),
    count: matching.length,
    next: start > 0 ? start : undefined,
    completeSince: forgottenMs === undefined ? undefined : formatTime(forgottenMs),
  };
}

function stateOf({ records }: EngineParts, record: TradeRecord, pending: ReadonlySet<string>): TradeState {
  const { trade, isInForce, isIgnored } = record;
  const isUnmatched = targetOf(trade) !== undefined && !records.targetOf(record);
  if (isUnmatched && (isInForce || trade.kind === "cancel" || (trade.timeMs === undefined && !record.booking)))
    return "unmatched";
  if (isInForce) return pending.has(trade.id) ? "pending" : "booked";
  const family = records.familyOf(record);
  if (trade.kind === "cancel") return family.some((member) => pending.has(member.trade.id)) ? "pending" : "booked";
  if (trade.kind === "snapshot" || (isIgnored && records.trueVersionOf(family) === record)) return "ignored";
  const isCorrected = family.some((member) => member.trade.kind === "fill" && records.targetOf(member) === record);
  return isCorrected || records.trueVersionOf(family) ? "corrected" : "cancelled";
}

function reportOf(
  { records, contracts }: EngineParts,
  alerts: TradeAlerts,
  record: TradeRecord,
  state: TradeState,
  isVisible: (portfolio: string) => boolean,
): TradeReport {
  const { trade, receivedMs, doubt, differences } = record;
  const { id, portfolio, sender = UNKNOWN_SENDER } = trade;
  // A correction without a time keeps that of its trade.
  const timeMs = trade.timeMs ?? (targetOf(trade) === undefined ? undefined : record.booking?.timeMs);
  const time = timeMs === undefined ? undefined : formatTime(timeMs);
  const head = { id, portfolio, sender, received: formatTime(receivedMs), time, state };
  if (trade.kind === "cancel") return { ...head, kind: "cancel", cancels: trade.cancels };
  if (trade.kind === "snapshot")
    return { ...head, kind: "snapshot", positions: Object.fromEntries(trade.positions), differences };
  const { symbol, quantity, price, corrects } = trade;
  const family = state === "cancelled" || state === "corrected" ? records.familyOf(record) : [];
  const amendment =
    family.findLast((member) => records.targetOf(member) === record) ??
    records.trueVersionOf(family) ??
    family.find((member) => member.trade.kind === "cancel");
  return {
    ...head,
    kind: corrects === undefined ? "fill" : "correction",
    symbol,
    quantity,
    price,
    corrects,
    amendedBy: amendment && isVisible(amendment.trade.portfolio) ? amendment.trade.id : undefined,
    doubt: doubt && {
      ...doubt,
      counted: countedPrice(contracts.peek(symbol), trade, doubt) ?? doubt.market,
      incident: alerts.incidentOfPrice(id),
    },
  };
}
