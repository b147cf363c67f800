import type { Batched, FeedMessage } from "../feed.js";
import type { BarGrid } from "../hours/bar-grid.js";
import { plainQuoting, type Quoting } from "../quoting.js";
import type { Rejection, TickColumns } from "../ticks.js";
import type { Bar } from "./bar.js";
import { type HeldTicks, JumpGuard } from "./jump-guard.js";
import { OpenBars, type OpenBarsState } from "./open-bars.js";
import { type PartitionState, Partitions, type PartitionsState } from "./partitions.js";
import { type Cleaning, rejectionOf, SymbolTape, type TapeState } from "./symbol-tape.js";

export type Clock = "live" | "replay";

export interface TickRules extends Cleaning {
  readonly latenessMs: number;
  readonly idleTimeoutMs: number;
  /** Absent for the default, which depends on the bar. */
  readonly maxLagMs?: number;
  /** Whether the ticks are meant to keep up with the wall clock. Absent where the feed itself is to show that. */
  readonly clock?: Clock;
}

export interface BarSettings extends TickRules {
  readonly grid: BarGrid;
  /** The symbols that the config names. Any other is read as a plain price in the monitor's own hours. */
  readonly quotings: ReadonlyMap<string, Quoting>;
  /** Whether its bars are to have `timesMs`. */
  readonly keepsTimes?: boolean;
}

export interface BuilderState {
  readonly open: OpenBarsState;
  readonly partitions?: PartitionsState;
  readonly held?: HeldTicks;
  readonly tapes?: ReadonlyMap<string, TapeState>;
}

/** What came of one message, or of one wait. */
export interface ClosedBars {
  readonly bars: Bar[];
  readonly rejections: Rejection[];
  /** The time of the latest tick that went into a bar. */
  latestUsedMs: number;
}

/** Besides the symbols that the config names, which always have room. */
export const MAX_OTHER_SYMBOLS = 20_000;
/** With more open bars than this, partitions that are ahead must wait for the slowest. */
const MAX_OPEN_BARS = 1000;

/** The state of a builder that has seen nothing, and takes no tick for a bar that ends by this time. */
export function startingAfter(closedThroughMs: number): BuilderState {
  return { open: { bars: [], closedThroughMs } };
}

/** Turns ticks into bars in event time. It reads no clock: the caller says what time it is, and when time has passed. */
export class BarBuilder {
  readonly partitions: Partitions;
  /** Bars also wait for this event time, which is how far the fills have come. */
  gateMs = Number.POSITIVE_INFINITY;
  readonly open: OpenBars;
  private readonly guard: JumpGuard;
  private readonly tapes = new Map<string, SymbolTape>();
  private closed = noClosedBars();
  /** Of all partitions but the one whose ticks are being taken. */
  private othersSlowestMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly settings: BarSettings,
    sources: readonly string[],
    state: BuilderState = startingAfter(Number.NEGATIVE_INFINITY),
  ) {
    const { grid, latenessMs, idleTimeoutMs, quotings } = settings;
    this.open = new OpenBars(grid, state.open, settings.keepsTimes);
    this.partitions = new Partitions(sources, idleTimeoutMs, state.partitions);
    const onward = {
      pass: (batch: TickColumns, index: number) => this.take(batch, index),
      refuse: (batch: TickColumns, index: number) => this.closed.rejections.push(rejectionOf("future", batch, index)),
    };
    this.guard = new JumpGuard(grid.barMs + latenessMs, onward, state.held);
    for (const symbol of new Set([...quotings.keys(), ...(state.tapes?.keys() ?? [])]))
      this.addTape(symbol, state.tapes?.get(symbol));
  }

  /** @param nowMs The wall clock, or infinity in a replay. */
  accept(message: FeedMessage, nowMs: number): ClosedBars {
    const partition = this.partitions.note(message);
    if (partition && message.kind === "batch") {
      const { batch } = message;
      this.othersSlowestMs = this.slowestMs(partition);
      for (const rejection of batch.rejections) this.closed.rejections.push(rejection);
      for (let index = 0; index < batch.length; index++) this.guard.offer(partition, batch, index, nowMs);
    } else if (partition) {
      this.settle(partition, nowMs);
      if (this.partitions.haveEnded)
        for (const tape of this.tapes.values()) tape.rejectWithheld(this.closed.rejections);
    }
    return this.closeDueBars();
  }

  wait(elapsedMs: number, nowMs: number): ClosedBars {
    for (const partition of this.partitions.wait(elapsedMs)) this.settle(partition, nowMs);
    return this.closeDueBars();
  }

  /** Whether taking more from this partition would only pile up open bars. */
  isTooFarAhead(message: Batched): boolean {
    const partition = this.partitions.state.get(message.source)?.get(message.partition);
    return this.open.count > MAX_OPEN_BARS && partition !== undefined && partition.timeMs > this.slowestMs();
  }

  save(): BuilderState {
    const tapes = new Map([...this.tapes].map(([symbol, { state }]) => [symbol, state]));
    return { open: this.open.state, partitions: this.partitions.state, held: this.guard.held, tapes };
  }

  private slowestMs(except?: PartitionState): number {
    return Math.min(this.partitions.slowestMs(except), this.gateMs);
  }

  private settle(partition: PartitionState, nowMs: number): void {
    this.othersSlowestMs = this.slowestMs(partition);
    this.guard.settle(partition, nowMs);
  }

  /** Bars close tick by tick, so that the way ticks are batched never decides which of them are late. */
  private take(batch: TickColumns, index: number): void {
    const { closed, settings, tapes } = this;
    const symbol = batch.symbols[index];
    const timeMs = batch.timesMs[index];
    const tape =
      tapes.get(symbol) ?? (tapes.size < settings.quotings.size + MAX_OTHER_SYMBOLS ? this.addTape(symbol) : undefined);
    const fault = tape
      ? tape.record(batch, index, batch.areCloses && settings.grid.isDaily, closed.rejections)
      : "too_many_symbols";
    if (fault) closed.rejections.push(rejectionOf(fault, batch, index));
    else closed.latestUsedMs = Math.max(closed.latestUsedMs, timeMs);
    this.open.closeThrough(Math.min(timeMs, this.othersSlowestMs) - settings.latenessMs, closed.bars);
  }

  private addTape(symbol: string, state?: TapeState): SymbolTape {
    const { grid, quotings } = this.settings;
    const tape = new SymbolTape(
      symbol,
      quotings.get(symbol) ?? plainQuoting(grid.main),
      this.settings,
      this.open,
      state,
    );
    this.tapes.set(symbol, tape);
    return tape;
  }

  private closeDueBars(): ClosedBars {
    const { closed } = this;
    this.open.closeThrough(
      Math.min(this.partitions.watermarkMs(), this.gateMs) - this.settings.latenessMs,
      closed.bars,
    );
    this.closed = noClosedBars();
    return closed;
  }
}

export function noClosedBars(): ClosedBars {
  return { bars: [], rejections: [], latestUsedMs: Number.NEGATIVE_INFINITY };
}
