import { Backlog, type PartitionEnd } from "../backlog.js";
import { forEachValue, type PlainRecord, type RecordBatch } from "../record-batch.js";
import type { Lookup } from "../record-codec.js";
import type { Outbox } from "./outbox.js";

/** A fetch is answered within a tenth of this, records or not. */
const DOUBT_AFTER_MS = 1000;

/** Follows one partition for one consumer: how far it has been fetched, and whether that is its end. */
export class PartitionReader<Batch> {
  private silentMs = 0;
  /** The part of that silence which no quota explains. */
  private unexplainedMs = 0;
  private isPaused = false;
  private end: PartitionEnd = { highWatermark: 0n, stableEnd: 0n };
  private readonly backlog = new Backlog();

  /** @param pause Stops fetching the partition, and returns the way to go on. */
  constructor(
    private fetchedTo: bigint,
    private readonly outbox: Outbox<Batch>,
    private readonly pause: () => () => void,
  ) {}

  get nextOffset(): bigint {
    return this.fetchedTo;
  }

  answered(end: PartitionEnd, hasRecords: boolean): void {
    [this.silentMs, this.unexplainedMs, this.end] = [0, 0, end];
    if (!hasRecords) this.deliver(this.outbox.openBatch(), this.backlog.isLeft(this.fetchedTo, end));
  }

  /** What must succeed before these records are read. */
  lookupFor(records: readonly (RecordBatch | PlainRecord)[]): Lookup | undefined {
    return this.outbox.codec.lookupFor?.((visit) => forEachValue(records, this.fetchedTo, visit));
  }

  /** `lastOffset` counts transaction markers and aborted records, which are not among `records`. */
  read(records: readonly (RecordBatch | PlainRecord)[], lastOffset: bigint): void {
    const batch = this.outbox.openBatch();
    let bytes = 0;
    forEachValue(records, this.fetchedTo, (value, schemaHeader) => {
      bytes += value.length;
      this.outbox.codec.decode(value, batch, schemaHeader);
    });
    this.fetchedTo = lastOffset + 1n;
    this.deliver(batch, this.backlog.isLeft(this.fetchedTo, this.end), bytes);
  }

  /** Returns how long the broker has left the partition unanswered for no reason. It must not pass for idle meanwhile. */
  countSilence(elapsedMs: number, isThrottled: boolean): number {
    if (this.isPaused) return 0;
    this.silentMs += elapsedMs;
    this.unexplainedMs = isThrottled ? 0 : this.unexplainedMs + elapsedMs;
    if (this.silentMs > DOUBT_AFTER_MS) this.deliver(this.outbox.openBatch(), true);
    return this.unexplainedMs;
  }

  private deliver(batch: Batch, backlog: boolean, bytes: number = 0): void {
    this.outbox.add({ batch, nextOffset: this.fetchedTo, backlog, bytes });
    if (this.isPaused || !this.outbox.isFull) return;
    this.isPaused = true;
    const resume = this.pause();
    this.outbox.whenRoom(() => {
      this.isPaused = false;
      resume();
    });
  }
}
