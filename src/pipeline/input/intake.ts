import { map } from "rxjs";
import type { Definition } from "../../definition/definition.js";
import { setUpMarket } from "../../definition/market-setup.js";
import {
  BarBuilder,
  type ClosedBars,
  noClosedBars,
  startingAfter,
  type TickRules,
} from "../../market/bars/bar-builder.js";
import { Partitions } from "../../market/bars/partitions.js";
import type { FeedMessage } from "../../market/feed.js";
import type { TradeMessage } from "../../portfolio/trade-codec.js";
import { FillWait } from "../feeds/fill-wait.js";
import { maxLagOf } from "../feeds/lag.js";
import { Listener, type Readers } from "../feeds/listener.js";
import type { Sources } from "../feeds/sources.js";
import type { Stage } from "../flow.js";
import type { IntakeState } from "../ports.js";
import type { Arrival } from "./arrivals.js";
import { type Closing, checkedAt, noteFills, WaitingTrades, within } from "./waiting-trades.js";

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

export function closeBars(intake: Intake): Stage<Arrival, Taken> {
  return map(({ value, release }) => ({ value: intake.take(value), release }));
}

/**
 * Holds the open bars, and the fills that are ahead of them. A bar waits a while for the streams of fills; and while the
 * ticks are catching up, a fill waits for them, so that it is not judged at yesterday's prices.
 */
export class Intake {
  readonly waiting: WaitingTrades;
  readonly listener: Listener;
  fillPartitions: Partitions;
  /** Whether a symbol must have room, however many others tick. */
  isWanted = (_symbol: string): boolean => false;
  private builder: BarBuilder;
  private readonly fillWait = new FillWait();

  constructor(
    private options: IntakeOptions,
    state: IntakeState = { builder: startingAfter(Number.NEGATIVE_INFINITY) },
  ) {
    this.waiting = new WaitingTrades([...(state.waiting ?? [])]);
    const readers = (): Readers => ({ rules: this.rules, builder: this.builder, fillPartitions: this.fillPartitions });
    this.listener = new Listener(options.sources, readers, state.blindSpells);
    options.sources.restoreSymbols(state.sourceSymbols);
    [this.builder, this.fillPartitions] = readersOf(options, state, this);
  }

  get rules(): TickRules {
    return this.options.rules;
  }

  get tickPartitions(): Partitions {
    return this.builder.partitions;
  }

  get closing(): Closing | undefined {
    const { nextEndMs: endMs, endMs: lastEndMs } = this.builder.open;
    const untilMs = lastEndMs + maxLagOf(this.rules, this.options.definition.barMs);
    return endMs === undefined ? undefined : { endMs, untilMs };
  }

  take(arrival: Arrival): Taken {
    const taken = { arrival, closed: this.close(arrival, this.options.isLive ? Date.now() : Number.POSITIVE_INFINITY) };
    this.options.onTaken?.(taken);
    return taken;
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
      blindSpells: this.listener.blindSpells.state,
      sourceSymbols: this.options.sources.symbols.save(),
    };
  }

  private close(arrival: Arrival, nowMs: number): ClosedBars {
    switch (arrival.kind) {
      case "ticks":
        return this.options.isLive
          ? this.listener.takeTicks(arrival.message, nowMs)
          : this.builder.accept(arrival.message, nowMs);
      case "fills":
        this.holdFills(arrival.message, nowMs);
        return this.wait(0, nowMs);
      case "pulse":
        this.listener.review(nowMs);
        this.fillWait.pass(arrival.elapsedMs, this.tickPartitions.watermarkMs(), this.rules.idleTimeoutMs);
        return this.wait(arrival.elapsedMs, nowMs);
      case "request":
        return noClosedBars();
    }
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
    if (this.options.isLive) this.listener.noteFills(message, isTimed, nowMs);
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
