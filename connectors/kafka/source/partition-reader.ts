import { forEachValue, type RecordBatch } from "../record-batch.js";
import type { Outbox } from "./outbox.js";

/** A fetch is answered within a tenth of this, records or not. */
const DOUBT_AFTER_MS = 1000;

/** Follows one partition for one consumer: how far it has been fetched, and whether that is its end. */
export class PartitionReader<Batch> {
  private silentMs = 0;
  private isPaused = false;
  private highWatermark = 0n;

  /** @param pause Stops fetching the partition, and returns the way to go on. */
  constructor(
    private fetchedTo: bigint,
    private readonly outbox: Outbox<Batch>,
    private readonly pause: () => () => void,
  ) {}

  get nextOffset(): bigint {
    return this.fetchedTo;
  }

  answered(highWatermark: bigint, hasRecords: boolean): void {
    this.silentMs = 0;
    this.highWatermark = highWatermark;
    if (!hasRecords) this.deliver(this.outbox.codec.emptyBatch(), this.fetchedTo < highWatermark);
  }

  /** `lastOffset` counts transaction markers and aborted records, which are not among `records`. */
  read(records: readonly (RecordBatch | { readonly value: Buffer | null })[], lastOffset: bigint): void {
    const batch = this.outbox.codec.emptyBatch();
    forEachValue(records, this.fetchedTo, (value) => this.outbox.codec.decode(value, batch));
    this.fetchedTo = lastOffset + 1n;
    this.deliver(batch, this.fetchedTo < this.highWatermark);
  }

  /** Returns how long the broker has left the partition unanswered. It must not pass for idle meanwhile. */
  countSilence(elapsedMs: number): number {
    if (this.isPaused) return 0;
    this.silentMs += elapsedMs;
    if (this.silentMs > DOUBT_AFTER_MS) this.deliver(this.outbox.codec.emptyBatch(), true);
    return this.silentMs;
  }

  private deliver(batch: Batch, backlog: boolean): void {
    this.outbox.add({ batch, nextOffset: this.fetchedTo, backlog });
    if (this.isPaused || !this.outbox.isFull) return;
    this.isPaused = true;
    const resume = this.pause();
    this.outbox.whenRoom(() => {
      this.isPaused = false;
      resume();
    });
  }
}
