import { mapEach, type Stage } from "../flow.js";
import type { SinkWorker } from "./sink-worker.js";

/** A live engine must not wait long for a sink, as its alerts to the other sinks would wait too. */
export const LIVE_PATIENCE_MS = 2000;
/** Nothing else has a clock to keep up with, so it waits for any sink that is not failing. */
export const UNLIMITED_PATIENCE_MS = Number.POSITIVE_INFINITY;

/**
 * Wakes the sinks for each batch that has been put in their outbox. A sink that works but is far behind then slows the
 * pipeline to its pace, rather than lose records.
 */
export function deliver<Batch extends readonly unknown[]>(
  sinkWorkers: Iterable<SinkWorker<object>>,
  patienceMs: number,
): Stage<Batch, Batch> {
  return mapEach((batch) => {
    if (batch.length === 0) return batch;
    for (const worker of sinkWorkers) worker.wake();
    return onceCaughtUp(sinkWorkers, patienceMs, batch);
  });
}

/** Gives the value, at once unless a sink is far behind. */
export function onceCaughtUp<T>(
  sinkWorkers: Iterable<SinkWorker<object>>,
  patienceMs: number,
  value: T,
): T | Promise<T> {
  const behind = [...sinkWorkers].filter((worker) => worker.isWorthWaitingFor(patienceMs));
  return behind.length === 0 ? value : Promise.all(behind.map((worker) => worker.keepUp(patienceMs))).then(() => value);
}
