/** How a partition stood at one fetch. */
export interface PartitionEnd {
  /** After the last record, committed or not. */
  readonly highWatermark: bigint;
  /** Where the first open transaction starts, or else the partition ends. */
  readonly stableEnd: bigint;
}

/** Bridges the pause between two commits, and is too short for the partition to pass for idle. */
const NEXT_COMMIT_MS = 250;

/**
 * Judges whether a reader has a backlog. Records in or behind an open transaction are one. But a transactional producer
 * nearly always has one open, so a reader has caught up whenever it gets past all that it had been kept from.
 */
export class Backlog {
  /** The partition's end when the reader was first kept from it. */
  private awaited: bigint | undefined;
  private passedMs = Number.NEGATIVE_INFINITY;

  /** @param nowMs On the monotonic clock. */
  isLeft(nextOffset: bigint, { highWatermark, stableEnd }: PartitionEnd, nowMs: number = performance.now()): boolean {
    if (nextOffset < stableEnd) return true;
    if (this.awaited !== undefined && nextOffset >= this.awaited) [this.awaited, this.passedMs] = [undefined, nowMs];
    if (nextOffset >= highWatermark) return false;
    this.awaited ??= highWatermark;
    return nowMs - this.passedMs >= NEXT_COMMIT_MS;
  }
}
