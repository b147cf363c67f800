import type { Definition } from "../../definition/definition.js";
import { setUpMarket } from "../../definition/market-setup.js";
import { BarBuilder, type BuilderState, type ClosedBars, type TickRules } from "../../market/bars/bar-builder.js";
import { Partitions, type PartitionsState } from "../../market/bars/partitions.js";
import type { FeedMessage } from "../../market/feed.js";
import type { TradeMessage } from "../../portfolio/trade-codec.js";
import { checkedAt, timeOf, type WaitingTrade, WaitingTrades } from "./waiting-trades.js";

export interface IntakeState {
  readonly builder: BuilderState;
  readonly fillPartitions?: PartitionsState;
  readonly waiting?: readonly WaitingTrade[];
}

export interface SourceNames {
  readonly ticks: readonly string[];
  readonly fills: readonly string[];
}

export const AFTER_LAST_BAR = "it is later than the last bar";

const MAX_WAITING_TRADES = 100_000;

/**
 * Puts ticks and fills in one order. A bar waits for the streams of fills as it does for those of ticks; and while the
 * ticks are catching up, a fill waits for them, so that today's trades are not judged at yesterday's prices.
 */
export class Intake {
  readonly builder: BarBuilder;
  readonly fillPartitions: Partitions;
  readonly waiting: WaitingTrades;

  constructor(definition: Definition, rules: TickRules, sources: SourceNames, state: IntakeState) {
    this.builder = new BarBuilder({ ...rules, ...setUpMarket(definition) }, sources.ticks, state.builder);
    this.fillPartitions = new Partitions(sources.fills, rules.idleTimeoutMs, state.fillPartitions);
    this.waiting = new WaitingTrades([...(state.waiting ?? [])]);
    this.builder.gateMs = this.fillPartitions.slowestMs();
  }

  get hasTooManyTrades(): boolean {
    return this.waiting.all.length > MAX_WAITING_TRADES;
  }

  acceptFills(message: FeedMessage<TradeMessage[]>, nowMs: number): ClosedBars {
    const partition = this.fillPartitions.note(message);
    for (const { raw, trade, line } of message.kind === "batch" ? message.batch : []) {
      const checked = checkedAt(nowMs, trade);
      this.waiting.all.push({ source: message.source, raw, trade: checked, line });
      if (partition) partition.timeMs = Math.max(partition.timeMs, timeOf(checked));
    }
    return this.wait(0, nowMs);
  }

  wait(elapsedMs: number, nowMs: number): ClosedBars {
    this.fillPartitions.wait(elapsedMs);
    this.builder.gateMs = this.fillPartitions.slowestMs();
    return this.builder.wait(elapsedMs, nowMs);
  }

  /** Once ticks and fills have both ended, no bar will take the trades that still wait. */
  refuseTradesIfEnded(): void {
    if (Math.min(this.builder.partitions.slowestMs(), this.builder.gateMs) < Number.POSITIVE_INFINITY) return;
    this.waiting.refuseAll(AFTER_LAST_BAR);
  }

  save(): IntakeState {
    return { builder: this.builder.save(), fillPartitions: this.fillPartitions.state, waiting: this.waiting.all };
  }
}
