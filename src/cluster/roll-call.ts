import type { Upkeep } from "../engine/inputs.js";
import type { Queries } from "../engine/queries/queries.js";
import { FeedWatch } from "../pipeline/feeds/feed-watch.js";
import { Sources, traitsOf } from "../pipeline/feeds/sources.js";
import { listed } from "../wording.js";
import { type Report, type Setup, sourceOf } from "./records.js";

/** A shard's engine, and the setup that it runs under. */
export interface Following {
  readonly engine: Queries;
  readonly setup: Setup;
}

/**
 * Judges the feeds by their bar builders' reports: a topic is down while any partition of it goes unreported. Every shard
 * keeps one, so that none looks sound only because the lead, which alone raises the alerts, is gone.
 */
export class RollCall {
  readonly watch: FeedWatch;
  /** By topic, then by partition: when it was heard of, on this wall clock, and its event time. */
  private readonly heard = new Map<string, { atMs: number; timeMs: number }[]>();
  private setup: Setup | undefined;

  /** @param patienceMs Long enough for the group to give a dead builder's partitions to another. */
  constructor(
    private readonly patienceMs: number,
    private readonly startMs: number,
    private readonly following: () => Following | undefined,
  ) {
    const sources = new Sources([], startMs);
    sources.areAllAwaited = true;
    this.watch = new FeedWatch(sources, () => {
      const followed = following();
      return followed && { engine: followed.engine, rules: followed.setup.rules };
    });
  }

  /** @param writtenMs When the builder reported, so that this shard's own delay is not held against the source. */
  note(report: Report, writtenMs: number, nowMs: number): void {
    const { topic, partition, partitions, timeMs, hasBacklog, bars, latestUsedMs, nonPositive } = report;
    const followed = this.follow(nowMs);
    const source = this.watch.sources.named(sourceOf(topic));
    if (!followed || !source) return;
    const heard = this.heard.get(topic) ?? [];
    while (heard.length < partitions) heard.push({ atMs: nowMs, timeMs: Number.POSITIVE_INFINITY });
    source.notePartition(partition, { timeMs, hasBacklog, isTimed: timeMs > heard[partition].timeMs }, writtenMs);
    heard[partition] = { atMs: nowMs, timeMs };
    this.heard.set(topic, heard);
    const rejections = nonPositive.map((symbol) => ({ reason: "non_positive_price" as const, raw: "", symbol }));
    this.watch.noteTicks({ bars: [...bars], latestUsedMs, rejections }, followed.engine, writtenMs);
    if (source.connection.state === "connecting")
      source.noteConnection({ kind: "connected", source: source.traits.name, partitions: [] }, writtenMs);
  }

  /** @param nowMs When the journal was last read to its end. */
  call(nowMs: number): void {
    const { ticks = [], fills = [] } = this.follow(nowMs)?.setup.sources ?? {};
    for (const topic of [...ticks, ...fills]) {
      const source = sourceOf(topic);
      const progress = this.watch.sources.named(source);
      const heard = this.heard.get(topic);
      const silent = (heard ?? [{ atMs: this.startMs }]).flatMap(({ atMs }, i) =>
        nowMs - atMs > this.patienceMs ? [`${i}`] : [],
      );
      const cause = `no bar builder is reporting on ${heard ? `partition ${listed(silent)}` : "it"}`;
      if (silent.length > 0) progress?.noteConnection({ kind: "disconnected", source, cause }, nowMs);
      else if (heard && !progress?.isConnected)
        progress?.noteConnection({ kind: "connected", source, partitions: [] }, nowMs);
    }
  }

  /** What the engines should be told, unless they know or it is too soon to tell. */
  news(nowMs: number): Upkeep | undefined {
    // A new owner of the shard must not clear an outage merely because it has not yet waited for anyone.
    return this.watch.clockNews() ?? (nowMs - this.startMs > this.patienceMs ? this.watch.news(nowMs) : undefined);
  }

  private follow(nowMs: number): Following | undefined {
    const followed = this.following();
    if (!followed || followed.setup === this.setup) return followed;
    this.setup = followed.setup;
    const named = (topics: readonly string[]): { name: string }[] => topics.map((topic) => ({ name: sourceOf(topic) }));
    const { ticks, fills } = followed.setup.sources;
    this.watch.sources.follow(traitsOf(named(ticks), named(fills)), nowMs);
    return followed;
  }
}
