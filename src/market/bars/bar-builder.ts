import type { FeedMessage, Ticks } from "../feed.js";
import type { BarGrid } from "../hours/bar-grid.js";
import { plainQuoting, type Quoting } from "../quoting.js";
import type { Rejection, TickBatch } from "../ticks.js";
import type { Bar } from "./bar.js";
import { JumpGuard } from "./jump-guard.js";
import { OpenBars } from "./open-bars.js";
import { type Partition, Partitions } from "./partitions.js";
import { type Cleaning, rejectionOf, SymbolTape } from "./symbol-tape.js";

export interface BarSettings extends Cleaning {
  readonly grid: BarGrid;
  readonly latenessMs: number;
  readonly idleTimeoutMs: number;
  /** The symbols that the config names. Any other is read as a plain price in the monitor's own hours. */
  readonly instruments: ReadonlyMap<string, Quoting>;
}

/** What came of one message, or of one wait. */
export interface Harvest {
  readonly bars: Bar[];
  readonly rejections: Rejection[];
  /** How many ticks went into bars, and the time of the latest. */
  used: number;
  latestUsedMs: number;
}

/** Besides the symbols that the config names, which always have room. */
export const MAX_OTHER_SYMBOLS = 20_000;
/** With more open bars than this, partitions that are ahead must wait for the slowest. */
const MAX_OPEN_BARS = 1000;

/** Turns ticks into bars in event time. It reads no clock: the caller says what time it is, and when time has passed. */
export class BarBuilder {
  private readonly open: OpenBars;
  private readonly partitions: Partitions;
  private readonly tapes = new Map<string, SymbolTape>();
  private harvest = emptyHarvest();
  /** Of all partitions but the one whose ticks are being taken. */
  private othersSlowestMs = Number.NEGATIVE_INFINITY;

  /** @param resumeMs The end of the last bar that is already known. */
  constructor(
    private readonly settings: BarSettings,
    sources: readonly string[],
    resumeMs: number = Number.NEGATIVE_INFINITY,
  ) {
    const { grid, latenessMs, idleTimeoutMs, instruments } = settings;
    this.open = new OpenBars(grid, resumeMs);
    const onward = {
      pass: (batch: TickBatch, index: number) => this.take(batch, index),
      refuse: (batch: TickBatch, index: number) => this.harvest.rejections.push(rejectionOf("future", batch, index)),
    };
    this.partitions = new Partitions(sources, idleTimeoutMs, () => new JumpGuard(grid.barMs + latenessMs, onward));
    for (const [symbol, quoting] of instruments)
      this.tapes.set(symbol, new SymbolTape(symbol, quoting, settings, this.open));
  }

  /** @param nowMs The wall clock, or infinity in a replay. */
  accept(message: FeedMessage, nowMs: number): Harvest {
    if (message.kind === "connected") this.partitions.connect(message.source, message.partitions);
    else if (message.kind === "disconnected") this.partitions.disconnect(message.source);
    else if (message.kind === "ticks") this.acceptTicks(message, nowMs);
    else {
      const partition = this.partitions.get(message.source, message.partition);
      this.settle(partition, nowMs);
      partition.status = "ended";
    }
    return this.reap();
  }

  wait(elapsedMs: number, nowMs: number): Harvest {
    for (const partition of this.partitions.wait(elapsedMs)) this.settle(partition, nowMs);
    return this.reap();
  }

  /** Whether taking more from this partition would only pile up open bars. */
  isTooFarAhead({ source, partition }: Ticks): boolean {
    return (
      this.open.count > MAX_OPEN_BARS &&
      this.partitions.get(source, partition).guard.timeMs > this.partitions.slowestMs()
    );
  }

  private acceptTicks({ source, partition: number, batch, backlog }: Ticks, nowMs: number): void {
    const partition = this.partitions.get(source, number);
    if (batch.length > 0 || backlog) partition.quietMs = 0;
    partition.status = backlog ? "backlog" : "caught up";
    this.othersSlowestMs = this.partitions.slowestMs(partition);
    for (const rejection of batch.rejections) this.harvest.rejections.push(rejection);
    for (let index = 0; index < batch.length; index++) partition.guard.offer(batch, index, nowMs);
  }

  private settle(partition: Partition, nowMs: number): void {
    this.othersSlowestMs = this.partitions.slowestMs(partition);
    partition.guard.settle(nowMs);
  }

  /** Bars close tick by tick, so that the way ticks are batched never decides which of them are late. */
  private take(batch: TickBatch, index: number): void {
    const { harvest, settings } = this;
    const timeMs = batch.timesMs[index];
    const tape = this.tapes.get(batch.symbols[index]) ?? this.addTape(batch.symbols[index]);
    if (!tape) harvest.rejections.push(rejectionOf("too_many_symbols", batch, index));
    else if (tape.record(batch, index, batch.areCloses && settings.grid.isDaily, harvest.rejections)) {
      harvest.used++;
      harvest.latestUsedMs = Math.max(harvest.latestUsedMs, timeMs);
    }
    this.open.closeThrough(Math.min(timeMs, this.othersSlowestMs) - settings.latenessMs, harvest.bars);
  }

  private addTape(symbol: string): SymbolTape | undefined {
    const { grid, instruments } = this.settings;
    if (this.tapes.size >= instruments.size + MAX_OTHER_SYMBOLS) return undefined;
    const tape = new SymbolTape(symbol, plainQuoting(grid.main), this.settings, this.open);
    this.tapes.set(symbol, tape);
    return tape;
  }

  private reap(): Harvest {
    const { harvest } = this;
    this.open.closeThrough(this.partitions.watermarkMs() - this.settings.latenessMs, harvest.bars);
    this.harvest = emptyHarvest();
    return harvest;
  }
}

function emptyHarvest(): Harvest {
  return { bars: [], rejections: [], used: 0, latestUsedMs: Number.NEGATIVE_INFINITY };
}
