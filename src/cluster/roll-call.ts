import type { FeedHealth } from "../engine/inputs.js";
import type { Queries } from "../engine/queries/queries.js";
import { FeedWatch } from "../pipeline/input/feed-watch.js";
import { listed } from "../wording.js";
import type { Report, Setup } from "./records.js";

/** Judges the feeds by their bar builders' reports: a topic is down while any partition of it goes unreported. */
export class RollCall {
  readonly watch: FeedWatch;
  /** On the wall clock: by topic, then by partition. */
  private readonly heardMs = new Map<string, number[]>();

  /** @param patienceMs Long enough for the group to give a dead builder's partitions to another. */
  constructor(
    private readonly patienceMs: number,
    private readonly startMs: number,
  ) {
    this.watch = new FeedWatch([], startMs);
  }

  note({ topic, partition, partitions, latestUsedMs, nonPositive }: Report, engine: Queries, nowMs: number): void {
    const heardMs = this.heardMs.get(topic) ?? [];
    while (heardMs.length < partitions) heardMs.push(nowMs);
    heardMs[partition] = nowMs;
    this.heardMs.set(topic, heardMs);
    const rejections = nonPositive.map((symbol) => ({ reason: "non_positive_price" as const, raw: "", symbol }));
    this.watch.noteTicks({ latestUsedMs, rejections }, engine, nowMs);
  }

  /** How the feeds are, unless the engine already knows or it is too soon to tell. */
  news(engine: Queries, { sources, rules }: Setup, nowMs: number): FeedHealth | undefined {
    const topics = [...sources.ticks, ...sources.fills];
    const { watch } = this;
    for (const source of watch.connections.keys())
      if (!topics.some((topic) => source === `kafka:${topic}`)) watch.connections.delete(source);
    for (const topic of topics) {
      const source = `kafka:${topic}`;
      const heardMs = this.heardMs.get(topic);
      const silent = (heardMs ?? [this.startMs]).flatMap((atMs, i) => (nowMs - atMs > this.patienceMs ? [`${i}`] : []));
      const cause = `no bar builder is reporting on ${heardMs ? `partition ${listed(silent)}` : "it"}`;
      if (silent.length > 0) watch.noteMessage({ kind: "disconnected", source, cause }, nowMs);
      else if (heardMs && watch.connections.get(source)?.state !== "connected")
        watch.noteMessage({ kind: "connected", source, partitions: [] }, nowMs);
    }
    // A new owner of the shard must not clear an outage merely because it has not yet waited for anyone.
    return nowMs - this.startMs > this.patienceMs ? watch.news(engine, rules, nowMs) : undefined;
  }
}
