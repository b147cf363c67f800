import { setImmediate as nextTurn } from "node:timers/promises";
import type { JournalRecord } from "../../src/cluster/records.js";
import type { ShardCheckpoint, ShardProgress } from "../../src/cluster/stored-state.js";
import type { Step } from "../../src/pipeline/stepper.js";
import { SHARD_STATE } from "../../src/storage/cluster.js";
import { eventKey } from "../kafka/sink.js";
import { Lease } from "./lease.js";
import type { Site } from "./site.js";

/** What the shard has at the moment of a commit. */
export interface ShardPosition extends Omit<ShardProgress, "steps"> {
  readonly offset: number;
}

/** A long catch-up lets the event loop turn this often, for heartbeats and scrapes. */
const TURN_MS = 25;
const MAX_UNCOMMITTED_EVENTS = 20_000;
/** These bound the work of a fail-over. */
const CHECKPOINT_EVERY_MS = 30_000;
const CHECKPOINT_EVERY_STEPS = 500;

/**
 * Commits a shard's events and audit lines in one transaction with the count of the steps that gave them. A successor
 * runs the journal from the last checkpoint, and keeps silent until it has passed that count.
 */
export class ShardCommits {
  private readonly lease: Lease<ShardCheckpoint, ShardProgress>;
  private uncommitted: Step[] = [];
  private eventCount = 0;
  private steps = 0;
  private stepsSinceCheckpoint = 0;
  private checkpointMs = Number.NEGATIVE_INFINITY;
  private turnMs = performance.now();
  private committedDeliveries = "";

  constructor(
    private readonly site: Site,
    private readonly shard: number,
    private readonly position: () => ShardPosition,
    private readonly onCommitted: (step: Step) => void,
  ) {
    this.lease = new Lease(site, { topic: site.topics.state, partition: shard }, SHARD_STATE);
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

  /** Returns whether the step is new, and not one that an earlier owner committed. */
  async add(step: Step, number: number): Promise<boolean> {
    const isNew = number > this.steps;
    if (isNew) {
      this.uncommitted.push(step);
      this.eventCount += step.events.length;
      this.steps = number;
    }
    this.stepsSinceCheckpoint++;
    if (this.eventCount >= MAX_UNCOMMITTED_EVENTS) await this.commit();
    if (performance.now() - this.turnMs >= TURN_MS) {
      await nextTurn();
      this.turnMs = performance.now();
    }
    return isNew;
  }

  async commit({
    checkpoint,
    journal,
  }: {
    checkpoint?: ShardCheckpoint;
    journal?: JournalRecord[];
  } = {}): Promise<void> {
    const { site, shard, uncommitted, steps } = this;
    const { offset, lastBarMs, delivered } = this.position();
    const deliveries = `${[...(delivered?.values() ?? [])]}`;
    if (uncommitted.length === 0 && !checkpoint && !journal && deliveries === this.committedDeliveries) return;
    const events = uncommitted.flatMap((step) =>
      step.events.map((event) => ({ key: eventKey(event), value: JSON.stringify(event) })),
    );
    const audit = uncommitted.flatMap((step) =>
      step.audit.map((line) => ({ key: line.subject, value: JSON.stringify(line) })),
    );
    if (checkpoint) site.log.debug(`Writing a checkpoint of shard ${shard}`);
    await this.lease.commit({
      journal,
      output: [
        { topic: site.topics.events, partition: shard, records: events },
        { topic: site.topics.audit, partition: 0, records: audit },
      ],
      state: { progress: { steps, lastBarMs, delivered }, checkpoint },
      consumed: { group: `${site.name}.shard-${shard}`, topic: site.topics.journal, partition: 0, offset },
    });
    [this.uncommitted, this.eventCount, this.committedDeliveries] = [[], 0, deliveries];
    if (checkpoint) [this.stepsSinceCheckpoint, this.checkpointMs] = [0, performance.now()];
    for (const step of uncommitted) this.onCommitted(step);
  }

  close(): Promise<void> {
    return this.lease.close();
  }
}
