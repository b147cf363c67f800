import { MAX_CLOCK_SKEW_MS } from "../../market/bars/jump-guard.js";
import type { Partitions } from "../../market/bars/partitions.js";
import type { FeedMessage } from "../../market/feed.js";
import { formatTime } from "../../market/time.js";
import type { TradeMessage } from "../../portfolio/trade-codec.js";
import { confined, type Trade } from "../../portfolio/trades.js";

/** A message from a stream of fills that the engine has not yet been given. */
export interface WaitingTrade extends TradeMessage {
  readonly source: string;
}

/** The trade, or what is wrong with it, which may be that the wall clock has not reached its time. */
export function checkedAt(nowMs: number, trade: Trade | string): Trade | string {
  const timeMs = timeOf(trade);
  return timeMs > nowMs + MAX_CLOCK_SKEW_MS ? `time ${formatTime(timeMs)} is in the future` : trade;
}

/** The trade, unless it is for a book that its source is not meant to trade in. */
export function within(portfolios: readonly string[] | undefined, trade: Trade | string): Trade | string {
  if (typeof trade === "string" || !portfolios) return trade;
  if (portfolios.includes(trade.portfolio)) return confined(trade, portfolios);
  return `portfolio ${trade.portfolio} is not among the source's portfolios`;
}

/**
 * Moves a partition of fills on, and returns whether any had a time. One that has none says nothing of what is still
 * to come, so it does not end the partition's quiet, and holds no bar.
 */
export function noteFills(
  partitions: Partitions,
  message: FeedMessage<unknown>,
  fills: readonly TradeMessage[],
): boolean {
  const timesMs = fills.map(({ trade }) => timeOf(trade)).filter(Number.isFinite);
  const partition = partitions.note(message.kind === "batch" ? { ...message, batch: timesMs } : message);
  if (partition) partition.timeMs = timesMs.reduce((a, b) => Math.max(a, b), partition.timeMs);
  return timesMs.length > 0;
}

/** A message without a time is due at once. */
export function timeOf(trade: Trade | string): number {
  return (typeof trade === "string" ? undefined : trade.timeMs) ?? Number.NEGATIVE_INFINITY;
}

/** Holds fills back until the ticks have come as far. */
export class WaitingTrades {
  constructor(public all: WaitingTrade[] = []) {}

  /** Removes the messages up to a time, and those that have none. */
  takeBefore(timeMs: number): WaitingTrade[] {
    const due = this.all.filter(({ trade }) => timeOf(trade) < timeMs);
    if (due.length > 0) this.all = this.all.filter(({ trade }) => timeOf(trade) >= timeMs);
    return due;
  }

  refuseAll(cause: string): void {
    this.all = this.all.map((message) => (typeof message.trade === "string" ? message : { ...message, trade: cause }));
  }
}
