import type { Bar } from "../market/bars/bar.js";
import { OpenBars, type OpenBarsState } from "../market/bars/open-bars.js";
import type { BarGrid } from "../market/hours/bar-grid.js";
import type { Rejection } from "../market/ticks.js";
import { maxLagOf, ORDINARY_LAG_MS } from "../pipeline/feeds/lag.js";
import type { Closing } from "../pipeline/input/waiting-trades.js";
import type { Report, Setup } from "./records.js";

interface Progress extends Pick<Report, "timeMs" | "closedMs" | "hasBacklog" | "idleMs"> {
  /** The time of the latest price that it has reported, if any. */
  readonly pricedMs?: number;
  /** How far event time had come elsewhere at its last idle report. */
  readonly offeredMs: number;
  /** How far it is known to have had nothing to add. */
  readonly vouchedMs: number;
  /** For fills that keep coming: when, on the writer's clock, `offeredMs` was taken. */
  readonly offeredAtMs?: number;
}

export interface MergerState {
  /** By topic, then by partition. */
  readonly progress: Map<string, Progress[]>;
  readonly open: OpenBarsState;
}

const NEVER = Number.NEGATIVE_INFINITY;
const UNHEARD: Progress = { timeMs: NEVER, hasBacklog: true, idleMs: undefined, offeredMs: NEVER, vouchedMs: NEVER };

const earliest = (timesMs: readonly number[]): number => timesMs.reduce((a, b) => Math.min(a, b), -NEVER);
const activeTimes = (all: readonly Progress[]): number[] =>
  all.flatMap(({ idleMs, timeMs }) => (idleMs === undefined ? [timeMs] : []));

/**
 * Puts the partitions' parts of each bar together. It reads no clock, so every shard closes the same bars.
 *
 * A partition that was idle may have filled up since, with its builder dead or frozen. An idle report therefore vouches
 * only for what the journal held at that partition's report before: the builder looked after that was written.
 */
export class Merger {
  private readonly open: OpenBars;

  constructor(
    private readonly setup: Setup,
    grid: BarGrid,
    readonly state: MergerState = { progress: new Map(), open: { bars: [], closedThroughMs: NEVER } },
  ) {
    this.open = new OpenBars(grid, state.open);
  }

  /** Fills wait while the ticks are catching up, so that today's trades are not judged at yesterday's prices. */
  tradesDueBeforeMs({ readMs = -NEVER }: Pick<Report, "readMs">): number {
    const ticks = this.progressOf(this.setup.sources.ticks);
    if (!ticks.some(({ hasBacklog }) => hasBacklog)) return -NEVER;
    const ticksMs = Math.max(earliest(activeTimes(ticks)), -Number.MAX_VALUE);
    // An ordinary delay makes no figure stale, so it must keep no fill out of one.
    return readMs - ticksMs > ORDINARY_LAG_MS ? ticksMs : -NEVER;
  }

  /** The next bar to close, of which the builders may have reported nothing yet. */
  get closing(): Closing | undefined {
    const { rules, definition } = this.setup;
    const { closedThroughMs } = this.state.open;
    if (!Number.isFinite(closedThroughMs)) return undefined;
    const { endMs } = this.open.spanFrom(closedThroughMs);
    return { endMs, untilMs: Math.max(endMs, this.open.endMs) + maxLagOf(rules, definition.barMs) };
  }

  /** Returns the bars that the report closes, and its prices that came too late for theirs. */
  take(report: Report): { bars: Bar[]; rejections: Rejection[] } {
    const { topic, partition, hasBacklog, idleMs, readMs } = report;
    const ofTopic = this.state.progress.get(topic) ?? [];
    this.state.progress.set(topic, ofTopic);
    while (ofTopic.length < report.partitions) ofTopic.push(UNHEARD);
    const before = ofTopic[partition];
    const { closedMs = NEVER, pricedMs = NEVER } = before;
    const rejections = report.bars.flatMap((bar) => this.merge(bar, pricedMs));
    // A new builder goes back to a checkpoint, and its time with it.
    ofTopic[partition] = {
      ...before,
      timeMs: Math.max(before.timeMs, report.timeMs),
      closedMs: report.closedMs === undefined ? undefined : Math.max(closedMs, report.closedMs),
      pricedMs: report.bars.reduce((latestMs, { timesMs = [] }) => Math.max(latestMs, ...timesMs), pricedMs),
      hasBacklog,
      idleMs,
    };
    if (idleMs !== undefined)
      ofTopic[partition] = { ...ofTopic[partition], vouchedMs: before.offeredMs, offeredMs: this.eventTimeMs() };
    else if (!hasBacklog && readMs !== undefined && this.setup.sources.fills.includes(topic))
      ofTopic[partition] = this.waitedFor(ofTopic[partition], readMs);
    const bars: Bar[] = [];
    const dueMs = Math.min(this.eventTimeMs(), this.vouchedMs()) - this.setup.rules.latenessMs;
    this.open.closeThrough(Math.min(dueMs, this.reportedMs()), bars);
    return { bars, rejections };
  }

  /** @param heardThroughMs A price up to this time may have been reported before, and is then not late. */
  private merge({ symbols, prices, timesMs = [], ...span }: Bar, heardThroughMs: number): Rejection[] {
    if (span.endMs <= this.state.open.closedThroughMs) {
      return symbols.flatMap((symbol, i) => {
        const raw = JSON.stringify({ symbol, price: prices[i], time: timesMs[i] });
        return timesMs[i] > heardThroughMs ? [{ reason: "late", raw, symbol }] : [];
      });
    }
    for (const [i, symbol] of symbols.entries()) {
      const cell = this.open.cell(symbol, span);
      if (timesMs[i] >= cell.timeMs) Object.assign(cell, { timeMs: timesMs[i], price: prices[i] });
    }
    return [];
  }

  /** Fills that have no backlog hold a bar for `idleTimeout` at most, however late they are. */
  private waitedFor(fills: Progress, atMs: number): Progress {
    if (atMs - (fills.offeredAtMs ?? NEVER) < this.setup.rules.idleTimeoutMs / 2) return fills;
    return { ...fills, vouchedMs: fills.offeredMs, offeredMs: this.tickTimeMs(), offeredAtMs: atMs };
  }

  private eventTimeMs(): number {
    const active = this.progressOf(this.setup.sources.fills).filter(({ idleMs }) => idleMs === undefined);
    return earliest([this.tickTimeMs(), ...active.map(({ timeMs, vouchedMs }) => Math.max(timeMs, vouchedMs))]);
  }

  /** That of the slowest partition that is not idle. When no ticks are coming, it runs on at the wall clock's pace. */
  private tickTimeMs(): number {
    const ticks = this.progressOf(this.setup.sources.ticks);
    const runOnMs = ticks.every(({ idleMs }) => idleMs !== undefined)
      ? Math.max(...ticks.map(({ timeMs }) => timeMs)) + earliest(ticks.map(({ idleMs = 0 }) => idleMs))
      : -NEVER;
    return Math.min(runOnMs, earliest(activeTimes(ticks)));
  }

  /** A builder hears of a shorter lateness later than the shards do, and meanwhile keeps bars that they think due. */
  private reportedMs(): number {
    const active = this.progressOf(this.setup.sources.ticks).filter(({ idleMs }) => idleMs === undefined);
    return earliest(active.flatMap(({ closedMs }) => closedMs ?? []));
  }

  private vouchedMs(): number {
    const { ticks, fills } = this.setup.sources;
    const idle = this.progressOf([...ticks, ...fills]).filter(({ idleMs }) => idleMs !== undefined);
    return earliest(idle.map(({ timeMs, vouchedMs }) => Math.max(timeMs, vouchedMs)));
  }

  private progressOf(topics: readonly string[]): Progress[] {
    return topics.flatMap((topic) => this.state.progress.get(topic) ?? [UNHEARD]);
  }
}
