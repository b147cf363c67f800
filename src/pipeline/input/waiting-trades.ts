import { MAX_CLOCK_SKEW_MS } from "../../market/bars/jump-guard.js";
import { formatTime } from "../../market/time.js";
import type { TradeMessage } from "../../portfolio/trade-codec.js";
import type { Trade } from "../../portfolio/trades.js";

/** A message from a stream of fills that the engine has not yet been given. */
export interface WaitingTrade extends TradeMessage {
  readonly source: string;
}

/** The trade, or what is wrong with it, which may be that the wall clock has not reached its time. */
export function checkedAt(nowMs: number, trade: Trade | string): Trade | string {
  const timeMs = timeOf(trade);
  return timeMs > nowMs + MAX_CLOCK_SKEW_MS ? `time ${formatTime(timeMs)} is in the future` : trade;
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
