import { Backoff } from "../../src/pipeline/backoff.js";
import { type LogRecord, PartitionLog } from "../kafka/partition-log.js";
import type { TopicPartition } from "./lease.js";
import { describeFault, type Site } from "./site.js";

export interface TailListener {
  /** At the start, and after each failure: whatever came meanwhile has been missed. */
  positioned(): void;
  lost?(): void;
  records(records: readonly LogRecord[]): void;
}

const POLL_MS = 500;
const LONGEST_RETRY_MS = 2000;

/** Passes on a partition's new records until the signal aborts. Never rejects. */
export async function tail(
  site: Site,
  { topic, partition }: TopicPartition,
  listener: TailListener,
  signal: AbortSignal,
): Promise<void> {
  const log = new PartitionLog(site.newClient, topic, partition);
  signal.addEventListener("abort", () => log.close(), { once: true });
  const backoff = new Backoff(undefined, LONGEST_RETRY_MS);
  while (!signal.aborted) {
    try {
      let offset = await log.offsetOf("end");
      listener.positioned();
      while (!signal.aborted) {
        const { records, nextOffset } = await log.read(offset, POLL_MS);
        offset = nextOffset;
        listener.records(records);
        backoff.reset();
      }
    } catch (error) {
      listener.lost?.();
      if (!signal.aborted) site.log.debug(`Not reading ${topic}: ${describeFault(site, error)}`);
      await backoff.wait(signal);
    }
  }
}
