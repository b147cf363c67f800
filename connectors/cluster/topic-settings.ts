import { MINUTE_MS } from "../../src/market/time.js";
import { MAX_CHUNK_BYTES } from "../kafka/chunks.js";

/** What one setting of a topic must be. */
export interface Need {
  readonly name: string;
  readonly value: string;
  /** What another value does, to follow "or". */
  readonly harm: string;
  /** Whether another value will do too. */
  allows?(found: number): boolean;
}

export const FOR_EVER = -1;
/** Kafka's own default. */
const MAX_MESSAGE_BYTES = 1_048_588;
/** A chunk's records take up to some 30 bytes each for their framing. */
const LARGEST_BATCH_BYTES = MAX_CHUNK_BYTES + (64 << 10);

/** Only open segments escape compaction and deletion. This saves space, so it is set but never checked. */
export const SHORT_SEGMENTS = { name: "segment.ms", value: `${10 * MINUTE_MS}` };

export const COMPACTED: readonly Need[] = [{ name: "cleanup.policy", value: "compact", harm: "it will lose records" }];

/** @param mayBeLonger Whether a topic that keeps its records for longer is left so. */
export function keptFor(retentionMs: number, mayBeLonger: boolean = true): Need[] {
  const isLonger = (found: number): boolean => found < 0 || (retentionMs !== FOR_EVER && found > retentionMs);
  return [
    { name: "cleanup.policy", value: "delete", harm: "it will lose records" },
    {
      name: "retention.ms",
      value: `${Math.ceil(retentionMs)}`,
      harm: retentionMs === FOR_EVER ? "it will lose records" : "its records will not be kept as long as they should",
      allows: (found) => mayBeLonger && isLonger(found),
    },
    { name: "retention.bytes", value: "-1", harm: "it will lose records as it grows", allows: (found) => found < 0 },
  ];
}

/** What every topic needs, so that a write is taken, and stays once it has been. */
export function durable(replicas: number): Need[] {
  // With fewer than three replicas, a second copy of each write would stop the cluster whenever a broker is down.
  const copies: Need = {
    name: "min.insync.replicas",
    value: "2",
    harm: "the loss of one broker can lose committed records",
    allows: (found) => found > 2,
  };
  return [
    { name: "unclean.leader.election.enable", value: "false", harm: "a change of leader can lose committed records" },
    {
      name: "max.message.bytes",
      value: `${MAX_MESSAGE_BYTES}`,
      harm: "it will refuse large writes",
      allows: (found) => found >= LARGEST_BATCH_BYTES,
    },
    ...(replicas >= 3 ? [copies] : []),
  ];
}

export function isMet({ value, allows }: Need, found: string): boolean {
  return found === value || (allows?.(Number(found)) ?? false);
}
