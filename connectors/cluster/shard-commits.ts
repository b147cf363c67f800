import type { JournalRecord } from "../../src/cluster/records.js";
import type { ShardCheckpoint, ShardProgress } from "../../src/cluster/stored-state.js";
import type { Committer } from "../../src/pipeline/delivery/commit.js";
import type { Step } from "../../src/pipeline/stepper.js";
import { SHARD_STATE } from "../../src/storage/cluster.js";
import { eventKey } from "../kafka/sink.js";
import { Lease } from "./lease.js";
import type { Site } from "./site.js";

/** The shard, as of the moment at which it is asked. */
export interface CommittedShard {
  readonly index: number;
  position(): ShardProgress & { readonly offset: number };
  /** Undefined until the shard has an engine. */
  checkpoint(): ShardCheckpoint | undefined;
  announce(step: Step): void;
}

const MAX_UNCOMMITTED_EVENTS = 20_000;
/** These bound the work of a fail-over. */
const CHECKPOINT_EVERY_MS = 30_000;
const CHECKPOINT_EVERY_STEPS = 500;

/**
 * Commits a shard's events and audit lines in one transaction with the count of the steps that gave them. A successor
 * runs the journal from the last checkpoint, and keeps silent until it has passed that count.
 */
export class ShardCommits implements Committer {
  private readonly lease: Lease<ShardCheckpoint, ShardProgress>;
  private uncommitted: Step[] = [];
  private eventCount = 0;
  private steps = 0;
  private stepsSinceCheckpoint = 0;
  private checkpointMs = Number.NEGATIVE_INFINITY;
  private forJournal: JournalRecord[] = [];
  private committedDeliveries = "";

  constructor(
    private readonly site: Site,
    private readonly shard: CommittedShard,
  ) {
    this.lease = new Lease(site, { topic: site.topics.state, partition: shard.index }, SHARD_STATE);
  }

  get isFull(): boolean {
    return this.eventCount >= MAX_UNCOMMITTED_EVENTS;
  }

  get isCheckpointDue(): boolean {
    return (
      this.stepsSinceCheckpoint >= CHECKPOINT_EVERY_STEPS ||
      performance.now() - this.checkpointMs >= CHECKPOINT_EVERY_MS
    );
  }

  async take(): Promise<{ progress: ShardProgress; checkpoint: ShardCheckpoint } | undefined> {
    const stored = await this.lease.take();
    this.steps = stored?.progress.steps ?? 0;
    if (stored) this.checkpointMs = performance.now();
    return stored;
  }

  /** Passes over a step that an earlier owner committed. */
  add(step: Step): void {
    const { steps } = this.shard.position();
    this.stepsSinceCheckpoint++;
    if (steps <= this.steps) return;
    this.uncommitted.push(step);
    this.eventCount += step.events.length;
    this.steps = steps;
  }

  /** With the next commit. */
  writeToJournal(record: JournalRecord): void {
    this.forJournal.push(record);
  }

  /** Makes the next pause take one. */
  requireCheckpoint(): void {
    this.checkpointMs = Number.NEGATIVE_INFINITY;
  }

  async commit(isPause: boolean): Promise<readonly Step[]> {
    const { site, uncommitted, steps, forJournal: journal } = this;
    const { index } = this.shard;
    const { offset, lastBarMs, delivered } = this.shard.position();
    const checkpoint = isPause && this.isCheckpointDue ? this.shard.checkpoint() : undefined;
    const deliveries = `${[...(delivered?.values() ?? [])]}`;
    const hasNews = uncommitted.length > 0 || journal.length > 0 || deliveries !== this.committedDeliveries;
    if (!hasNews && !checkpoint) return [];
    const events = uncommitted.flatMap((step) =>
      step.events.map((event) => ({ key: eventKey(event), value: JSON.stringify(event) })),
    );
    const audit = uncommitted.flatMap((step) =>
      step.audit.map((line) => ({ key: line.subject, value: JSON.stringify(line) })),
    );
    if (checkpoint) site.log.debug(`Writing a checkpoint of shard ${index}`);
    await this.lease.commit({
      journal,
      output: [
        { topic: site.topics.events, partition: index, records: events },
        { topic: site.topics.audit, partition: 0, records: audit },
      ],
      state: { progress: { steps, lastBarMs, delivered }, checkpoint },
      consumed: { group: `${site.name}.shard-${index}`, topic: site.topics.journal, partition: 0, offset },
    });
    [this.uncommitted, this.forJournal, this.eventCount, this.committedDeliveries] = [[], [], 0, deliveries];
    if (checkpoint) [this.stepsSinceCheckpoint, this.checkpointMs] = [0, performance.now()];
    for (const step of uncommitted) this.shard.announce(step);
    return uncommitted;
  }

  close(): Promise<void> {
    return this.lease.close();
  }
}
