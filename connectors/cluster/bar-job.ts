import { setTimeout as sleep } from "node:timers/promises";
import type { Report } from "../../src/cluster/records.js";
import type { Findings, Place, Reporter } from "../../src/cluster/reporters.js";
import type { BarCheckpoint, Published } from "../../src/cluster/stored-state.js";
import type { Counters } from "../../src/pipeline/counters.js";
import { SHARD_STATE, type StoredState } from "../../src/storage/cluster.js";
import { type LogRecord, type Page, PartitionLog } from "../kafka/partition-log.js";
import { forEachValue, type RecordBatch } from "../kafka/record-batch.js";
import type { RecordCodec } from "../kafka/record-codec.js";
import { Hold } from "./hold.js";
import { Lag } from "./lag.js";
import { Lease, type TopicPartition } from "./lease.js";
import type { SetupReader } from "./setup.js";
import type { Site } from "./site.js";
import { readHead } from "./stored-state.js";

/** How one source's partitions are read. */
export interface Reading<Batch extends { readonly length: number }, State> {
  readonly codec: RecordCodec<Batch>;
  readonly stored: StoredState<BarCheckpoint<State>, null>;
  reporter(published: Published, place: Place, state: State | undefined): Reporter<Batch, State>;
}

export interface BarSurroundings {
  readonly site: Site;
  readonly setups: SetupReader;
  readonly counters: Counters;
}

const POLL_MS = 100;
const CHECKPOINT_EVERY_MS = 30_000;
const SETUP_CHECK_MS = 2000;
/** A partition that has reported this many bars beyond the last closed bar waits for the others. */
const MAX_UNCONFIRMED = 1000;

/**
 * Reads one partition of ticks or fills, and reports on it to the journal. Its successor goes back to a checkpoint and
 * reports some bars again, which changes nothing. Fills are reported once, as each report of them has a checkpoint.
 */
export class BarJob<Batch extends { readonly length: number }, State> {
  readonly lag = new Lag();
  private readonly lease: Lease<BarCheckpoint<State>, null>;
  private readonly input: PartitionLog;
  private readonly leadState: PartitionLog;
  private readonly hold: Hold;
  private offset = 0;
  private topicId: string | undefined;
  /** The end of each reported bar that is not known to have closed. */
  private unconfirmed: number[] = [];
  private latestUsedMs = Number.NEGATIVE_INFINITY;
  /** The event time after which records had expired, until that has been reported. */
  private lostFromMs: number | undefined;
  private readonly nonPositive = new Set<string>();

  constructor(
    private readonly around: BarSurroundings,
    readonly place: TopicPartition,
    private readonly reading: Reading<Batch, State>,
  ) {
    const { site } = around;
    this.lease = new Lease(
      site,
      { topic: site.topics.stateOf(place.topic), partition: place.partition },
      reading.stored,
    );
    this.input = new PartitionLog(site.newClient, place.topic, place.partition);
    this.hold = new Hold(`${place.topic}/${place.partition}`, site.log);
    this.leadState = new PartitionLog(site.newClient, site.topics.state, 0);
  }

  /** Also ends when the setup changes, so as to be started again under the new one. */
  async run(signal: AbortSignal): Promise<void> {
    try {
      const published = await this.around.setups.latest();
      if (!published) throw new Error("the cluster has no setup");
      await this.follow(published, await this.restore(published), signal);
    } finally {
      this.hold.end();
      await Promise.all([this.lease.close(), this.input.close(), this.leadState.close()]);
    }
  }

  private async restore(published: Published): Promise<Reporter<Batch, State>> {
    const { topic, partition } = this.place;
    const checkpoint = (await this.lease.take())?.checkpoint;
    this.topicId = await this.input.topicId();
    const [start, end] = [await this.input.offsetOf("start"), await this.input.offsetOf("end")];
    const wanted = checkpoint?.offset ?? published.firstOffsets.get(topic)?.[partition] ?? start;
    const isRemade = Boolean(checkpoint?.topicId && this.topicId && checkpoint.topicId !== this.topicId);
    const isLost = isRemade || wanted < start || wanted > end;
    this.offset = isLost ? start : wanted;
    if (isLost)
      this.around.site.log.error(
        `Offset ${wanted} of ${topic}/${partition} is no longer there${isRemade ? ", as the topic was made again" : ""}; reading from ${start}`,
      );
    this.unconfirmed = checkpoint?.unconfirmed ?? [];
    const reporter = this.reading.reporter(published, { source: topic, partition }, checkpoint?.reporter);
    if (isLost) this.lostFromMs = reporter.timeMs();
    return reporter;
  }

  private async follow(published: Published, reporter: Reporter<Batch, State>, signal: AbortSignal): Promise<void> {
    const { definition, rules } = published.setup;
    // An idle partition holds a bar back for two of these.
    const reportEveryMs = Math.min(1000, definition.barMs / 4, rules.idleTimeoutMs / 4);
    let [reportedMs, checkpointMs, setupCheckedMs] = [Number.NEGATIVE_INFINITY, performance.now(), performance.now()];
    let wasIdle = false;
    for (let isLast = false; !isLast; ) {
      const findings = await this.fetch(reporter);
      const nowMs = performance.now();
      isLast = signal.aborted;
      if (nowMs - setupCheckedMs >= SETUP_CHECK_MS) {
        setupCheckedMs = nowMs;
        isLast ||= (await this.around.setups.latest()) !== published;
      }
      const isIdle = findings.idleMs !== undefined;
      const needsCheckpoint = isLast || findings.trades.length > 0 || nowMs - checkpointMs >= CHECKPOINT_EVERY_MS;
      if (needsCheckpoint || findings.bars.length > 0 || isIdle !== wasIdle || nowMs - reportedMs >= reportEveryMs) {
        await this.report(findings, needsCheckpoint ? reporter : undefined);
        [reportedMs, wasIdle] = [nowMs, isIdle];
        if (needsCheckpoint) checkpointMs = nowMs;
      }
    }
  }

  private async fetch(reporter: Reporter<Batch, State>): Promise<Findings> {
    const { topic: source, partition } = this.place;
    const { codec } = this.reading;
    const batch = codec.emptyBatch();
    const startMs = performance.now();
    const page = await this.nextPage();
    const fetchedMs = Date.now();
    // Time spent in a stalled process is not quiet.
    const elapsedMs = Math.min(performance.now() - startMs, 2 * POLL_MS);
    forEachValue(page?.records ?? [], BigInt(this.offset), (value, header) => codec.decode(value, batch, header));
    const backlog = page?.hasBacklog ?? true;
    const findings = reporter.take({ kind: "batch", source, partition, batch, backlog }, elapsedMs, fetchedMs);
    if (page) {
      this.offset = page.nextOffset;
      this.lag.note(page, fetchedMs);
    }
    this.around.counters.ticks += batch.length - findings.trades.length;
    this.around.counters.noteRejections(findings.rejections);
    this.latestUsedMs = Math.max(this.latestUsedMs, findings.latestUsedMs);
    for (const { reason, symbol } of findings.rejections)
      if (reason === "non_positive_price" && symbol !== undefined) this.nonPositive.add(symbol);
    return findings;
  }

  /** Undefined while the partition has to wait. */
  private async nextPage(): Promise<Page<RecordBatch | LogRecord> | undefined> {
    if (this.hold.isOn || (await this.isTooFarAhead())) return sleep(POLL_MS, undefined);
    const page = await this.input.readBatches(this.offset, POLL_MS);
    const lookup = this.reading.codec.lookupFor?.((visit) => forEachValue(page.records, BigInt(this.offset), visit));
    if (!lookup) return page;
    this.hold.until(lookup);
    return undefined;
  }

  /** Without this, every risk worker would have to hold all the bars by which one partition is ahead of another. */
  private async isTooFarAhead(): Promise<boolean> {
    if (this.unconfirmed.length <= MAX_UNCONFIRMED) return false;
    const closedMs = (await readHead(this.leadState, SHARD_STATE.head))?.progress.lastBarMs;
    this.unconfirmed = this.unconfirmed.filter((timeMs) => closedMs === undefined || timeMs > closedMs);
    return this.unconfirmed.length > MAX_UNCONFIRMED;
  }

  private async report(findings: Findings, toSave: Reporter<Batch, State> | undefined): Promise<void> {
    const { timeMs, closedMs, hasBacklog, readMs, idleMs, bars, trades } = findings;
    const { place, offset, topicId, unconfirmed, latestUsedMs } = this;
    for (const { endMs } of bars) if (idleMs === undefined) unconfirmed.push(endMs);
    const partitions = await this.input.partitionCount();
    const nonPositive = [...this.nonPositive];
    this.nonPositive.clear();
    const lostFromMs = closedMs === undefined || bars.length > 0 ? this.lostFromMs : undefined;
    if (lostFromMs !== undefined) this.lostFromMs = undefined;
    const report: Report = {
      ...place,
      partitions,
      timeMs,
      closedMs,
      hasBacklog,
      idleMs,
      bars,
      trades,
      latestUsedMs,
      nonPositive,
      lostFromMs,
      readMs,
    };
    await this.lease.commit({
      journal: [{ message: { kind: "report", ...report }, atMs: Date.now() }],
      state: toSave && { progress: null, checkpoint: { offset, reporter: toSave.save(), unconfirmed, topicId } },
      consumed: toSave && { ...place, group: `${this.around.site.name}.bars`, offset },
    });
  }
}
