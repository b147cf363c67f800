/** Why a message or tick was not used: the `reason` label of `tailwatch_ticks_rejected_total`. */
export const REJECTION_REASONS = [
  "malformed",
  "oversized",
  "bad_symbol",
  "bad_price",
  "bad_time",
  "future",
  "late",
  "duplicate",
  "non_positive_price",
  "zero_quote",
  "crossed_quote",
  "wide_quote",
  "off_market",
  "market_closed",
  "too_many_symbols",
] as const;

export type RejectionReason = (typeof REJECTION_REASONS)[number];

export interface Rejection {
  readonly reason: RejectionReason;
  /** The message as received, or the one tick that is at fault. */
  readonly raw: string;
  readonly symbol?: string;
  /** In words, where `raw` is not legible. */
  readonly cause?: string;
}

export type TradeId = string | number;

export const MAX_SYMBOL_LENGTH = 64;
export const MAX_TRADE_ID_LENGTH = 128;
export const DEFAULT_MAX_MESSAGE_BYTES = 1 << 20;
export const MAX_RAW_LENGTH = 16_384;

/** Exchanges number their own trades, so a venue is made part of the id. */
export function tradeIdAt(venue: unknown, id: TradeId | undefined): TradeId | undefined {
  const isNamed = typeof venue === "number" || (typeof venue === "string" && venue !== "");
  return id !== undefined && isNamed ? `${String(venue).slice(0, MAX_SYMBOL_LENGTH)}:${id}` : id;
}

/** The data of a batch, without its methods. */
export type TickColumns = Pick<TickBatch, "symbols" | "timesMs" | "bids" | "asks" | "tradeIds" | "areCloses">;

/** Ticks in columns, in order of arrival, so that a tick costs no object. A trade has `bid === ask`. */
export class TickBatch {
  readonly symbols: string[] = [];
  readonly timesMs: number[] = [];
  readonly bids: number[] = [];
  readonly asks: number[] = [];
  readonly tradeIds: (TradeId | undefined)[] = [];
  readonly rejections: Rejection[] = [];

  /** @param areCloses The prices are closes of finished bars, which are never screened as off-market prints. */
  constructor(readonly areCloses: boolean = false) {}

  get length(): number {
    return this.symbols.length;
  }

  /** The trade's price or the quote's mid. */
  price(index: number): number {
    return (this.bids[index] + this.asks[index]) / 2;
  }

  addTrade(symbol: string, timeMs: number, price: number, tradeId?: TradeId): void {
    this.add(symbol, timeMs, price, price, tradeId);
  }

  addQuote(symbol: string, timeMs: number, bid: number, ask: number): void {
    this.add(symbol, timeMs, bid, ask, undefined);
  }

  addFrom(other: TickColumns, index: number): void {
    this.add(other.symbols[index], other.timesMs[index], other.bids[index], other.asks[index], other.tradeIds[index]);
  }

  /** Keeps the first ticks, and every rejection. */
  truncate(length: number): void {
    if (length === this.length) return;
    for (const column of [this.symbols, this.timesMs, this.bids, this.asks, this.tradeIds]) column.length = length;
  }

  reject(reason: RejectionReason, raw: string): void {
    this.rejections.push({ reason, raw: raw.slice(0, MAX_RAW_LENGTH) });
  }

  private add(symbol: string, timeMs: number, bid: number, ask: number, tradeId: TradeId | undefined): void {
    this.symbols.push(symbol);
    this.timesMs.push(timeMs);
    this.bids.push(bid);
    this.asks.push(ask);
    this.tradeIds.push(tradeId);
  }
}
