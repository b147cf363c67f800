import { TURN_MS } from "../flow.js";
import type { Checkpoint, Log, Store } from "../ports.js";
import type { Step } from "../stepper.js";
import type { Committer } from "./commit.js";

/** These bound the work of a recovery. */
const CHECKPOINT_EVERY_MS = 30_000;
const CHECKPOINT_EVERY_ENTRIES = 500;
/** A checkpoint holds up everything while it is copied, so it waits this long for the lull that follows a bar's alerts. */
const LULL_PATIENCE_MS = 5000;

export interface CommitterOptions {
  readonly store: Store;
  readonly log: Log;
  /** Asked for only in a pause, and only if the store can use it. */
  checkpoint(): Checkpoint;
  areAlertsOnTheirWay(): boolean;
  announce(step: Step): void;
}

/** Commits a single monitor's steps to its store, with a checkpoint now and then. */
export class StoreCommitter implements Committer {
  private uncommitted: Step[] = [];
  private committedMs = performance.now();
  private checkpointMs = performance.now();
  private entriesSinceCheckpoint = 0;
  private lastBarMs = Number.NEGATIVE_INFINITY;

  constructor(private readonly options: CommitterOptions) {}

  get isFull(): boolean {
    return performance.now() - this.committedMs >= TURN_MS;
  }

  add(step: Step): void {
    this.uncommitted.push(step);
    this.entriesSinceCheckpoint++;
    if (step.entry.input.kind === "bar") this.lastBarMs = performance.now();
  }

  /** Makes the next pause take one. */
  requireCheckpoint(): void {
    this.checkpointMs = Number.NEGATIVE_INFINITY;
  }

  commit(isPause: boolean): readonly Step[] {
    const { store, log, checkpoint, announce } = this.options;
    const steps = this.uncommitted;
    const isDue = isPause && this.isCheckpointDue;
    if (steps.length === 0 && !isDue) return [];
    if (isDue && store.isDurable) log.debug("Writing a checkpoint");
    store.commit({
      entries: steps.map(({ entry }) => entry),
      events: steps.flatMap(({ events }) => events),
      audit: steps.flatMap(({ audit }) => audit),
      checkpoint: isDue && store.isDurable ? checkpoint() : undefined,
    });
    this.uncommitted = [];
    if (isDue) [this.entriesSinceCheckpoint, this.checkpointMs] = [0, performance.now()];
    for (const step of steps) announce(step);
    this.committedMs = performance.now();
    return steps;
  }

  private get isCheckpointDue(): boolean {
    const dueMs = this.checkpointMs + CHECKPOINT_EVERY_MS;
    const isLull = this.lastBarMs >= dueMs && this.uncommitted.length === 0 && !this.options.areAlertsOnTheirWay();
    return (
      isLull || this.entriesSinceCheckpoint >= CHECKPOINT_EVERY_ENTRIES || performance.now() >= dueMs + LULL_PATIENCE_MS
    );
  }
}
