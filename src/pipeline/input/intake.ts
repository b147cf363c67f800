import { map } from "rxjs";
import type { Definition } from "../../definition/definition.js";
import { setUpMarket } from "../../definition/market-setup.js";
import type { Bar } from "../../market/bars/bar.js";
import {
  BarBuilder,
  type ClosedBars,
  noClosedBars,
  startingAfter,
  type TickRules,
} from "../../market/bars/bar-builder.js";
import { MAX_CLOCK_SKEW_MS } from "../../market/bars/jump-guard.js";
import { Partitions } from "../../market/bars/partitions.js";
import type { Batched, FeedMessage } from "../../market/feed.js";
import type { TradeMessage } from "../../portfolio/trade-codec.js";
import { BlindSpells } from "../feeds/blind-spells.js";
import { FillWait } from "../feeds/fill-wait.js";
import type { Sources } from "../feeds/sources.js";
import type { Stage } from "../flow.js";
import type { IntakeState } from "../ports.js";
import type { Arrival } from "./arrivals.js";
import { checkedAt, noteFills, WaitingTrades, within } from "./waiting-trades.js";

export interface IntakeOptions {
  readonly definition: Definition;
  readonly rules: TickRules;
  /** The intake tells it all that the sources say. */
  readonly sources: Sources;
  /** Whether the wall clock counts: ticks and fills ahead of it are in doubt, and no source is waited for without end. */
  readonly isLive: boolean;
  /** Hears of every arrival, with the bars that it closed and the ticks that were rejected. */
  onTaken?(taken: Taken): void;
}

export interface Taken {
  readonly arrival: Arrival;
  readonly closed: ClosedBars;
}

export const AFTER_LAST_BAR = "it is later than the last bar";

const MAX_WAITING_TRADES = 100_000;
const NEVER = Number.NEGATIVE_INFINITY;

export function closeBars(intake: Intake): Stage<Arrival, Taken> {
  return map(({ value, release }) => ({ value: intake.take(value), release }));
}

/**
 * Holds the open bars, and the fills that are ahead of them. A bar waits a while for the streams of fills; and while the
 * ticks are catching up, a fill waits for them, so that it is not judged at yesterday's prices.
 */
export class Intake {
  readonly waiting: WaitingTrades;
  readonly blindSpells: BlindSpells;
  fillPartitions: Partitions;
  /** Whether a symbol must have room, however many others tick. */
  isWanted = (_symbol: string): boolean => false;
  private builder: BarBuilder;
  private readonly fillWait = new FillWait();

  constructor(
    private options: IntakeOptions,
    state: IntakeState = { builder: startingAfter(NEVER) },
  ) {
    this.waiting = new WaitingTrades([...(state.waiting ?? [])]);
    this.blindSpells = new BlindSpells(options.sources, state.blindSpells);
    options.sources.restoreSymbols(state.sourceSymbols);
    [this.builder, this.fillPartitions] = readersOf(options, state, this);
  }

  get rules(): TickRules {
    return this.options.rules;
  }

  get tickPartitions(): Partitions {
    return this.builder.partitions;
  }

  take(arrival: Arrival): Taken {
    const taken = { arrival, closed: this.close(arrival, this.options.isLive ? Date.now() : Number.POSITIVE_INFINITY) };
    this.options.onTaken?.(taken);
    return taken;
  }

  /** For a new store: nothing is known of the time since the history's last bar. */
  startAfter(lastBarMs: number): void {
    for (const { traits } of this.options.sources.ofTicks) this.blindSpells.begin(traits.name, lastBarMs, "start");
  }

  /** For a restart: what the lossy sources sent meanwhile is gone. */
  resumeAfter(lastBarMs: number): void {
    for (const source of this.lossySources)
      this.blindSpells.begin(source, Math.max(lastBarMs, this.heardThroughMs(source)), "outage");
  }

  /** A history's bars join the open ones, so that they meet the fills and the ticks that can be read again. */
  fillIn(missed: readonly Bar[]): void {
    for (const bar of missed) if (this.builder.open.fillIn(bar)) this.blindSpells.noteFilled(bar);
    const throughMs = (missed.at(-1)?.endMs ?? NEVER) + this.rules.latenessMs;
    for (const partition of this.lossySources.flatMap((source) => this.tickPartitions.of(source)))
      partition.timeMs = Math.max(partition.timeMs, throughMs);
  }

  /** Whether taking more from the arrival's sender would only pile up open bars or waiting fills. */
  isTooFarAhead(arrival: Arrival): boolean {
    if (arrival.kind === "fills") return this.waiting.all.length > MAX_WAITING_TRADES;
    return arrival.kind === "ticks" && arrival.message.kind === "batch" && this.builder.isTooFarAhead(arrival.message);
  }

  /** Once ticks and fills have both ended, no bar will take the trades that still wait. */
  refuseTradesIfEnded(): void {
    if (Math.min(this.builder.partitions.slowestMs(), this.builder.gateMs) < Number.POSITIVE_INFINITY) return;
    this.waiting.refuseAll(AFTER_LAST_BAR);
  }

  /** Open bars cannot change their length, so a new one gives them up. */
  reconfigure(definition: Definition, rules: TickRules): void {
    const state = this.save();
    if (definition.barMs !== this.options.definition.barMs) state.builder.open.bars.length = 0;
    this.options = { ...this.options, definition, rules };
    [this.builder, this.fillPartitions] = readersOf(this.options, state, this);
  }

  save(): IntakeState {
    return {
      builder: this.builder.save(),
      fillPartitions: this.fillPartitions.state,
      waiting: this.waiting.all,
      blindSpells: this.blindSpells.state,
      sourceSymbols: this.options.sources.symbols.save(),
    };
  }

  private get lossySources(): string[] {
    return this.options.sources.ofTicks.flatMap(({ traits }) => (traits.isLossy ? [traits.name] : []));
  }

  private close(arrival: Arrival, nowMs: number): ClosedBars {
    switch (arrival.kind) {
      case "ticks":
        return this.takeTicks(arrival.message, nowMs);
      case "fills":
        this.holdFills(arrival.message, nowMs);
        return this.wait(0, nowMs);
      case "pulse":
        this.reviewSources(nowMs);
        this.fillWait.pass(arrival.elapsedMs, this.tickPartitions.watermarkMs(), this.rules.idleTimeoutMs);
        return this.wait(arrival.elapsedMs, nowMs);
      case "request":
        return noClosedBars();
    }
  }

  private takeTicks(message: FeedMessage, nowMs: number): ClosedBars {
    const { builder, blindSpells } = this;
    const { sources, isLive } = this.options;
    if (!isLive) return builder.accept(message, nowMs);
    const { source } = message;
    if (message.kind === "batch") {
      blindSpells.noteTicks(source, message.partition, message.batch.timesMs, builder.open.state.closedThroughMs);
      sources.symbols.note(source, message.batch.symbols);
    } else if (message.kind === "connected" && message.hasGap) {
      blindSpells.begin(source, this.heardThroughMs(source), "loss");
    } else if (message.kind === "disconnected" && sources.named(source)?.traits.isLossy) {
      blindSpells.begin(source, this.heardThroughMs(source), "outage");
    }
    const newestMs = message.kind === "batch" ? this.newsIn(message, nowMs) : undefined;
    const closed = builder.accept(message, nowMs, newestMs === undefined);
    this.noteProgress(message, builder.partitions, newestMs, nowMs);
    return closed;
  }

  /**
   * The time of a batch's latest tick, whether or not the jump guard lets it through yet. Undefined if it has none, or
   * only repeats old ones while the market is shut, as a feed that polls does all night.
   */
  private newsIn(message: Batched, nowMs: number): number | undefined {
    let newestMs = NEVER;
    for (const timeMs of message.batch.timesMs)
      if (timeMs > newestMs && timeMs <= nowMs + MAX_CLOCK_SKEW_MS) newestMs = timeMs;
    if (message.batch.length === 0) return undefined;
    const isRepeat = Number.isFinite(newestMs) && newestMs <= this.tickPartitions.get(message).timeMs;
    const isShut = (): boolean =>
      !this.builder.open.grid.calendars.some((calendar) => calendar.isOpenDuring(nowMs, nowMs + 1));
    return isRepeat && isShut() ? undefined : newestMs;
  }

  private holdFills(message: FeedMessage<TradeMessage[]>, nowMs: number): void {
    const { source } = message;
    const portfolios = this.options.sources.named(source)?.traits.portfolios;
    const trades = (message.kind === "batch" ? message.batch : []).map(({ raw, trade, line }) => ({
      source,
      raw,
      trade: within(portfolios, checkedAt(nowMs, trade)),
      line,
    }));
    for (const trade of trades) this.waiting.all.push(trade);
    const isTimed = noteFills(this.fillPartitions, message, trades);
    if (this.options.isLive) this.noteProgress(message, this.fillPartitions, isTimed ? NEVER : undefined, nowMs);
  }

  /** @param newestMs Undefined for a batch that says nothing of the time. The partition's own counts if it is later. */
  private noteProgress(
    message: FeedMessage<unknown>,
    partitions: Partitions,
    newestMs: number | undefined,
    nowMs: number,
  ): void {
    const source = this.options.sources.named(message.source);
    if (message.kind === "connected" || message.kind === "disconnected") {
      source?.noteConnection(message, nowMs);
      // At once, so that no bar closes without the backlog of a source that is back.
      this.reviewSources(nowMs);
      return;
    }
    const { timeMs, status } = partitions.get(message);
    source?.notePartition(
      message.partition,
      {
        timeMs: Math.max(timeMs, newestMs ?? NEVER),
        hasBacklog: status === "backlog",
        isTimed: newestMs !== undefined,
      },
      nowMs,
    );
  }

  private reviewSources(nowMs: number): void {
    const { sources } = this.options;
    sources.review(this.rules, this.builder.open.grid, nowMs);
    for (const { traits } of sources.ofTicks)
      if (sources.passedOver.has(traits.name))
        this.blindSpells.begin(traits.name, this.heardThroughMs(traits.name), "outage");
    for (const partitions of [this.tickPartitions, this.fillPartitions]) partitions.passOver(sources.passedOver);
  }

  /** While a source is quiet, bars close by the wall clock, and it has then been heard as far as they have. */
  private heardThroughMs(source: string): number {
    const timesMs = this.tickPartitions.of(source).map(({ timeMs }) => timeMs);
    const closedMs = this.builder.open.state.closedThroughMs + this.rules.latenessMs;
    return timesMs.length > 0 ? Math.max(closedMs, Math.min(...timesMs)) : closedMs;
  }

  private wait(elapsedMs: number, nowMs: number): ClosedBars {
    this.fillPartitions.wait(elapsedMs);
    this.builder.gateMs = this.fillPartitions.slowestMs(undefined, this.fillWait.expiredMs);
    return this.builder.wait(elapsedMs, nowMs);
  }
}

function readersOf(
  { definition, rules, sources }: IntakeOptions,
  state: IntakeState,
  intake: Intake,
): [BarBuilder, Partitions] {
  const isWanted = (symbol: string): boolean => intake.isWanted(symbol);
  const builder = new BarBuilder(
    { ...rules, ...setUpMarket(definition), isWanted },
    sources.namesOf("ticks"),
    state.builder,
  );
  const fillPartitions = new Partitions(sources.namesOf("fills"), rules.idleTimeoutMs, state.fillPartitions);
  for (const partitions of [builder.partitions, fillPartitions]) partitions.passOver(sources.passedOver);
  builder.gateMs = fillPartitions.slowestMs();
  return [builder, fillPartitions];
}
