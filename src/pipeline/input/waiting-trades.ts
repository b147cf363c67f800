import { MAX_CLOCK_SKEW_MS } from "../../market/bars/jump-guard.js";
import type { Partitions } from "../../market/bars/partitions.js";
import type { FeedMessage } from "../../market/feed.js";
import { formatTime } from "../../market/time.js";
import type { TradeMessage } from "../../portfolio/trade-codec.js";
import { confined, type Trade, targetOf } from "../../portfolio/trades.js";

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

/** The times from the end of the next bar to close. One beyond `untilMs` is on another clock than the ticks. */
export interface Closing {
  readonly endMs: number;
  readonly untilMs: number;
}

/** Holds fills back until the ticks have come as far. */
export class WaitingTrades {
  constructor(public all: WaitingTrade[] = []) {}

  /**
   * Removes the messages up to a time, and those that have none.
   * @param closing A cancel acts with the next bar, so one that belongs to a later bar waits.
   */
  takeBefore(timeMs: number, closing?: Closing): WaitingTrade[] {
    const mustWait = (trade: Trade): boolean =>
      closing !== undefined &&
      trade.kind === "cancel" &&
      timeOf(trade) >= closing.endMs &&
      timeOf(trade) < closing.untilMs;
    const [due, waiting]: WaitingTrade[][] = [[], []];
    const waitingIds = new Set<string | undefined>();
    for (const message of this.all) {
      const { trade } = message;
      // An amendment that has no time of its own must not overtake its trade.
      const isDue =
        typeof trade === "string" || (timeOf(trade) < timeMs && !mustWait(trade) && !waitingIds.has(targetOf(trade)));
      (isDue ? due : waiting).push(message);
      if (!isDue) waitingIds.add(trade.id);
    }
    if (due.length > 0) this.all = waiting;
    return due;
  }

  refuseAll(cause: string): void {
    this.all = this.all.map((message) => (typeof message.trade === "string" ? message : { ...message, trade: cause }));
  }
}
