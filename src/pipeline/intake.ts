import type { Definition } from "../engine/definition.js";
import { setUpMarket } from "../engine/market-setup.js";
import { BarBuilder, type BuilderState, type Harvest, type TickRules } from "../market/bars/bar-builder.js";
import { MAX_CLOCK_SKEW_MS } from "../market/bars/jump-guard.js";
import { Partitions, type PartitionsState } from "../market/bars/partitions.js";
import type { FeedMessage } from "../market/feed.js";
import { formatTime } from "../market/time.js";
import type { TradeMessage } from "../portfolio/trade-codec.js";
import type { Trade } from "../portfolio/trades.js";

/** A message from a stream of fills that the engine has not yet been given. */
export interface WaitingTrade extends TradeMessage {
  readonly source: string;
}

export interface IntakeState {
  readonly builder: BuilderState;
  readonly fillPartitions?: PartitionsState;
  readonly waiting?: readonly WaitingTrade[];
}

export interface SourceNames {
  readonly ticks: readonly string[];
  readonly fills: readonly string[];
}

const MAX_WAITING_TRADES = 100_000;

/** What is wrong with a trade's time by the wall clock, if anything. */
export function futureFault({ timeMs }: Trade, nowMs: number): string | undefined {
  return timeMs !== undefined && timeMs > nowMs + MAX_CLOCK_SKEW_MS
    ? `time ${formatTime(timeMs)} is in the future`
    : undefined;
}

/**
 * Puts ticks and fills in one order. A bar waits for the streams of fills as it does for those of ticks; and while the
 * ticks are catching up, a fill waits for them, so that today's trades are not judged at yesterday's prices.
 */
export class Intake {
  readonly builder: BarBuilder;
  readonly fillPartitions: Partitions;
  private waiting: WaitingTrade[];

  constructor(definition: Definition, rules: TickRules, sources: SourceNames, state: IntakeState) {
    this.builder = new BarBuilder({ ...rules, ...setUpMarket(definition) }, sources.ticks, state.builder);
    this.fillPartitions = new Partitions(sources.fills, rules.idleTimeoutMs, state.fillPartitions);
    this.waiting = [...(state.waiting ?? [])];
    this.builder.gateMs = this.fillPartitions.slowestMs();
  }

  get hasTooManyTrades(): boolean {
    return this.waiting.length > MAX_WAITING_TRADES;
  }

  acceptFills(message: FeedMessage<TradeMessage[]>, nowMs: number): Harvest {
    const partition = this.fillPartitions.note(message);
    for (const { raw, trade, line } of message.kind === "batch" ? message.batch : []) {
      const checked = typeof trade === "string" ? trade : (futureFault(trade, nowMs) ?? trade);
      this.waiting.push({ source: message.source, raw, trade: checked, line });
      if (partition) partition.timeMs = Math.max(partition.timeMs, timeOf(checked));
    }
    return this.wait(0, nowMs);
  }

  wait(elapsedMs: number, nowMs: number): Harvest {
    this.fillPartitions.wait(elapsedMs);
    this.builder.gateMs = this.fillPartitions.slowestMs();
    return this.builder.wait(elapsedMs, nowMs);
  }

  /** Once ticks and fills have both ended, no bar will take the trades that still wait. */
  refuseTradesIfEnded(): void {
    if (Math.min(this.builder.partitions.slowestMs(), this.builder.gateMs) < Number.POSITIVE_INFINITY) return;
    this.waiting = this.waiting.map((message) =>
      typeof message.trade === "string" ? message : { ...message, trade: "it is later than the last bar" },
    );
  }

  /** Removes the messages up to a time, and those that have none. */
  takeTradesBefore(timeMs: number): WaitingTrade[] {
    const due = this.waiting.filter(({ trade }) => timeOf(trade) < timeMs);
    if (due.length > 0) this.waiting = this.waiting.filter(({ trade }) => timeOf(trade) >= timeMs);
    return due;
  }

  save(): IntakeState {
    return { builder: this.builder.save(), fillPartitions: this.fillPartitions.state, waiting: this.waiting };
  }
}

/** A message without a time is due at once. */
export function timeOf(trade: Trade | string): number {
  return (typeof trade === "string" ? undefined : trade.timeMs) ?? Number.NEGATIVE_INFINITY;
}
