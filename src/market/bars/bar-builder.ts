import type { Batched, FeedMessage } from "../feed.js";
import type { BarGrid } from "../hours/bar-grid.js";
import type { Rejection, TickColumns } from "../ticks.js";
import type { Bar } from "./bar.js";
import { type HeldTicks, JumpGuard } from "./jump-guard.js";
import { OpenBars, type OpenBarsState } from "./open-bars.js";
import { type PartitionState, Partitions, type PartitionsState } from "./partitions.js";
import { type Cleaning, rejectionOf, type TapeState } from "./symbol-tape.js";
import { type TapeSettings, Tapes } from "./tapes.js";

export type Clock = "live" | "replay";

export interface TickRules extends Cleaning {
  readonly latenessMs: number;
  readonly idleTimeoutMs: number;
  /** Absent for the default, which depends on the bar. */
  readonly maxLagMs?: number;
  /** Whether the ticks are meant to keep up with the wall clock. Absent where the feed itself is to show that. */
  readonly clock?: Clock;
  /** How long the blotter keeps a trade. Absent for the default. */
  readonly retentionMs?: number;
}

export interface BarSettings extends TickRules, TapeSettings {
  readonly grid: BarGrid;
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
  private readonly tapes: Tapes;
  private closed = noClosedBars();
  /** Of all partitions but the one whose ticks are being taken. */
  private othersSlowestMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly settings: BarSettings,
    sources: readonly string[],
    state: BuilderState = startingAfter(Number.NEGATIVE_INFINITY),
  ) {
    const { grid, latenessMs, idleTimeoutMs } = settings;
    this.open = new OpenBars(grid, state.open, settings.keepsTimes);
    this.partitions = new Partitions(sources, idleTimeoutMs, state.partitions);
    const onward = {
      pass: (batch: TickColumns, index: number) => this.take(batch, index),
      refuse: (batch: TickColumns, index: number) => this.closed.rejections.push(rejectionOf("future", batch, index)),
    };
    this.guard = new JumpGuard(grid.barMs + latenessMs, onward, state.held);
    this.tapes = new Tapes(settings, this.open, state.tapes);
  }

  /**
   * @param nowMs The wall clock, or infinity in a replay.
   * @param staysQuiet The ticks are no sign that more are coming.
   */
  accept(message: FeedMessage, nowMs: number, staysQuiet: boolean = false): ClosedBars {
    const partition = this.partitions.note(
      staysQuiet && message.kind === "batch" ? { ...message, batch: [] } : message,
    );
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
    const tapes = this.tapes.save();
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
    const tape = tapes.forTick(symbol, timeMs);
    const fault = tape
      ? tape.record(batch, index, batch.areCloses && settings.grid.isDaily, closed.rejections)
      : "too_many_symbols";
    if (fault) closed.rejections.push(rejectionOf(fault, batch, index));
    else closed.latestUsedMs = Math.max(closed.latestUsedMs, timeMs);
    this.open.closeThrough(Math.min(timeMs, this.othersSlowestMs) - settings.latenessMs, closed.bars);
  }

  private closeDueBars(): ClosedBars {
    const { closed } = this;
    const { open, partitions } = this;
    const dueMs = Math.min(partitions.watermarkMs(), this.gateMs) - this.settings.latenessMs;
    // A source that is passed over may still bring the bars in which nobody else has had a price.
    open.closeThrough(partitions.isAnyPassedOver ? Math.min(dueMs, open.endMs) : dueMs, closed.bars);
    this.closed = noClosedBars();
    return closed;
  }
}

export function noClosedBars(): ClosedBars {
  return { bars: [], rejections: [], latestUsedMs: Number.NEGATIVE_INFINITY };
}
