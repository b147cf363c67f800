import { setImmediate as nextTurn } from "node:timers/promises";
import { Subject } from "rxjs";
import type { MonitorEvent } from "../../engine/events.js";
import type { Checkpoint, Log, Sink, Store } from "../ports.js";
import type { Step } from "../stepper.js";
import { SinkWorker } from "./sink-worker.js";

/** A long catch-up commits and lets the event loop turn this often, for heartbeats, scrapes and deliveries. */
const TURN_MS = 25;
/** These bound the work of a recovery. */
const CHECKPOINT_EVERY_MS = 30_000;
const CHECKPOINT_EVERY_ENTRIES = 500;
/** A checkpoint holds up everything while it is copied, so it waits this long for the lull that follows a bar's alerts. */
const LULL_PATIENCE_MS = 5000;

/** Commits the engine's steps to the store, and only then lets anyone know of them. */
export class Committer {
  readonly steps$ = new Subject<Step>();
  readonly sinkWorkers: readonly SinkWorker<MonitorEvent>[];
  private uncommitted: Step[] = [];
  private turnMs = performance.now();
  private checkpointMs = performance.now();
  private entriesSinceCheckpoint = 0;
  private lastBarMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly store: Store,
    sinks: readonly Sink<MonitorEvent>[],
    private readonly log: Log,
  ) {
    this.sinkWorkers = sinks.map((sink) => new SinkWorker(sink, store, log));
  }

  get isCheckpointDue(): boolean {
    const dueMs = this.checkpointMs + CHECKPOINT_EVERY_MS;
    const isLull =
      this.lastBarMs >= dueMs &&
      this.uncommitted.length === 0 &&
      !this.sinkWorkers.some(({ sink, isDelivering }) => sink.alertsOnly && isDelivering);
    return (
      isLull || this.entriesSinceCheckpoint >= CHECKPOINT_EVERY_ENTRIES || performance.now() >= dueMs + LULL_PATIENCE_MS
    );
  }

  async add(step: Step): Promise<void> {
    this.uncommitted.push(step);
    this.entriesSinceCheckpoint++;
    if (step.entry.input.kind === "bar") this.lastBarMs = performance.now();
    if (performance.now() - this.turnMs < TURN_MS) return;
    this.commit();
    await nextTurn();
    for (const sinkWorker of this.sinkWorkers) await sinkWorker.keepUp();
    this.turnMs = performance.now();
  }

  /** @param checkpoint Asked for only if the store can use it. */
  commit(checkpoint?: () => Checkpoint): void {
    const steps = this.uncommitted;
    if (steps.length === 0 && !checkpoint) return;
    if (checkpoint && this.store.isDurable) this.log.debug("Writing a checkpoint");
    this.store.commit({
      entries: steps.map(({ entry }) => entry),
      events: steps.flatMap(({ events }) => events),
      audit: steps.flatMap(({ audit }) => audit),
      checkpoint: this.store.isDurable ? checkpoint?.() : undefined,
    });
    this.uncommitted = [];
    if (checkpoint) [this.entriesSinceCheckpoint, this.checkpointMs] = [0, performance.now()];
    for (const sinkWorker of this.sinkWorkers) sinkWorker.wake();
    for (const step of steps) {
      for (const note of step.notes) this.log.info(note);
      this.steps$.next(step);
    }
  }
}
