import type { Bar } from "../../market/bars/bar.js";
import type { BarBuilder, ClosedBars, TickRules } from "../../market/bars/bar-builder.js";
import { MAX_CLOCK_SKEW_MS } from "../../market/bars/jump-guard.js";
import type { Partitions } from "../../market/bars/partitions.js";
import type { Batched, FeedMessage } from "../../market/feed.js";
import { BlindSpells, type BlindSpellsState } from "./blind-spells.js";
import { maxLagOf } from "./lag.js";
import type { Sources } from "./sources.js";

/** What takes the sources' messages. A new config replaces it. */
export interface Readers {
  readonly rules: TickRules;
  readonly builder: BarBuilder;
  readonly fillPartitions: Partitions;
}

const NEVER = Number.NEGATIVE_INFINITY;

/** Keeps the record of a live intake: how far each source has come, when it could not be heard, and which are awaited. */
export class Listener {
  readonly blindSpells: BlindSpells;

  constructor(
    private readonly sources: Sources,
    private readonly readers: () => Readers,
    state: BlindSpellsState | undefined,
  ) {
    this.blindSpells = new BlindSpells(sources, state);
  }

  /** For a new store: nothing is known of the time since the history's last bar. */
  startAfter(lastBarMs: number): void {
    for (const source of this.sources.namesOf("ticks")) this.blindSpells.begin(source, lastBarMs, "start");
  }

  /** For a restart: what the lossy sources sent meanwhile is gone. */
  resumeAfter(lastBarMs: number): void {
    for (const source of this.lossySources)
      this.blindSpells.begin(source, Math.max(lastBarMs, this.heardThroughMs(source)), "outage");
  }

  /** A history's bars join the open ones, so that they meet the fills and the ticks that can be read again. */
  fillIn(missed: readonly Bar[]): void {
    const { builder, rules } = this.readers();
    for (const bar of missed) if (builder.open.fillIn(bar)) this.blindSpells.noteFilled(bar);
    const throughMs = (missed.at(-1)?.endMs ?? NEVER) + rules.latenessMs;
    for (const partition of this.lossySources.flatMap((source) => builder.partitions.of(source)))
      partition.timeMs = Math.max(partition.timeMs, throughMs);
  }

  /** Gives the message to the bar builder. */
  takeTicks(message: FeedMessage, nowMs: number): ClosedBars {
    const { sources, blindSpells } = this;
    const { builder } = this.readers();
    const { source } = message;
    if (message.kind === "batch") {
      blindSpells.noteTicks(source, message.partition, message.batch.timesMs, builder.open.state.closedThroughMs);
      sources.symbols.note(source, message.batch.symbols);
    } else if (message.kind === "connected" && message.hasGap) {
      blindSpells.begin(source, this.heardThroughMs(source), "loss");
    } else if (message.kind === "disconnected" && sources.named(source)?.traits.isLossy) {
      blindSpells.begin(source, this.heardThroughMs(source), "outage");
    }
    const newestMs = message.kind === "batch" ? newsIn(message, builder, nowMs) : undefined;
    const closed = builder.accept(message, nowMs, newestMs === undefined);
    this.noteProgress(message, builder.partitions, newestMs, nowMs);
    // At once, or a source that has just turned late would make every book stale until the next pulse.
    const isLate = newestMs !== undefined && nowMs - newestMs > maxLagOf(this.readers().rules, builder.open.grid.barMs);
    if (isLate && sources.ofTicks.length > 1) this.review(nowMs);
    return closed;
  }

  /** Once its partition has been moved on. */
  noteFills(message: FeedMessage<unknown>, isTimed: boolean, nowMs: number): void {
    this.noteProgress(message, this.readers().fillPartitions, isTimed ? NEVER : undefined, nowMs);
  }

  review(nowMs: number): void {
    const { sources } = this;
    const { rules, builder, fillPartitions } = this.readers();
    sources.review(rules, builder.open.grid, nowMs);
    for (const source of sources.namesOf("ticks"))
      if (sources.passedOver.has(source)) this.blindSpells.begin(source, this.heardThroughMs(source), "outage");
    for (const partitions of [builder.partitions, fillPartitions]) partitions.passOver(sources.passedOver);
  }

  private get lossySources(): string[] {
    return this.sources.ofTicks.flatMap(({ traits }) => (traits.isLossy ? [traits.name] : []));
  }

  /** @param newestMs Undefined for a batch that says nothing of the time. */
  private noteProgress(
    message: FeedMessage<unknown>,
    partitions: Partitions,
    newestMs: number | undefined,
    nowMs: number,
  ): void {
    const source = this.sources.named(message.source);
    if (message.kind === "connected" || message.kind === "disconnected") {
      source?.noteConnection(message, nowMs);
      // At once, so that no bar closes without the backlog of a source that is back.
      this.review(nowMs);
      return;
    }
    const partition = partitions.get(message);
    // A history moves a lossy partition on, which says nothing of how late its own ticks are.
    const isFilledIn = source?.traits.isLossy && source.traits.brings === "ticks";
    const timeMs = Math.max(isFilledIn ? NEVER : partition.timeMs, newestMs ?? NEVER);
    const hasBacklog = partition.status === "backlog";
    source?.notePartition(message.partition, { timeMs, hasBacklog, isTimed: newestMs !== undefined }, nowMs);
  }

  /** While a source is quiet, bars close by the wall clock, and it has then been heard as far as they have. */
  private heardThroughMs(source: string): number {
    const { builder, rules } = this.readers();
    const timesMs = builder.partitions.of(source).map(({ timeMs }) => timeMs);
    const closedMs = builder.open.state.closedThroughMs + rules.latenessMs;
    return timesMs.length > 0 ? Math.max(closedMs, Math.min(...timesMs)) : closedMs;
  }
}

/**
 * The time of a batch's latest tick, whether or not the jump guard lets it through yet. Undefined if it has none, or only
 * repeats old ones while the market is shut, as a feed that polls does all night.
 */
function newsIn(message: Batched, { partitions, open }: BarBuilder, nowMs: number): number | undefined {
  if (message.batch.length === 0) return undefined;
  let newestMs = NEVER;
  for (const timeMs of message.batch.timesMs)
    if (timeMs > newestMs && timeMs <= nowMs + MAX_CLOCK_SKEW_MS) newestMs = timeMs;
  const isRepeat = Number.isFinite(newestMs) && newestMs <= partitions.get(message).timeMs;
  return isRepeat && !open.grid.calendars.some((calendar) => calendar.isOpenDuring(nowMs, nowMs + 1))
    ? undefined
    : newestMs;
}
