import type { Batched } from "../../../src/market/feed.js";
import type { Emit } from "../../../src/pipeline/acknowledged.js";
import type { RecordCodec } from "../record-codec.js";
import type { Positions } from "./positions.js";

/** What one fetch, or a run of small ones, brought for one partition. */
export interface Delivery<Batch> {
  readonly batch: Batch;
  readonly nextOffset: bigint;
  readonly backlog: boolean;
  readonly bytes: number;
}

/** Enough to fetch while downstream works. */
const MAX_WAITING = 2;
/** A batch that waits takes in later fetches until it has this much. */
const FULL_BATCH_BYTES = 512 << 10;

/**
 * Sends one partition's batches downstream, one at a time, and moves its position as each goes out. It outlives
 * consumers, as a batch may be held across a reconnect.
 */
export class Outbox<Batch> {
  private waiting: Delivery<Batch>[] = [];
  private isSending = false;
  /** What downstream will believe once it has all that is waiting. */
  private backlog = true;
  private onRoom: (() => void) | undefined;

  constructor(
    private readonly source: string,
    private readonly partition: number,
    private readonly positions: Positions,
    private readonly emit: Emit<Batched<Batch>>,
    readonly codec: RecordCodec<Batch>,
  ) {}

  get isFull(): boolean {
    return this.waiting.length >= MAX_WAITING;
  }

  /**
   * The batch to decode the next fetch into. If a busy feed's small fetches queued up one by one, there would always be
   * one waiting, and a reader that keeps up would seem to have a backlog.
   */
  openBatch(): Batch {
    const last = this.waiting.at(-1);
    return last && last.bytes < FULL_BATCH_BYTES ? last.batch : this.codec.emptyBatch();
  }

  add(delivery: Delivery<Batch>): void {
    const { batch, nextOffset, backlog } = delivery;
    const last = this.waiting.at(-1);
    if (last?.batch === batch) {
      this.waiting.splice(-1, 1, { ...delivery, bytes: last.bytes + delivery.bytes });
      this.backlog = backlog;
      return;
    }
    const isNews = !this.codec.isEmpty(batch) || backlog !== this.backlog;
    this.backlog = backlog;
    if (isNews) {
      this.waiting.push(delivery);
      if (!this.isSending) void this.send();
      return;
    }
    if (last) this.waiting.splice(-1, 1, { ...last, nextOffset });
    else this.positions.set(this.partition, nextOffset);
  }

  /** The partition is not fetched until then, so nobody knows what is piling up behind the last batch. */
  whenRoom(callback: () => void): void {
    const last = this.waiting.at(-1);
    if (last) this.waiting.splice(-1, 1, { ...last, backlog: true });
    this.backlog = true;
    this.onRoom = callback;
  }

  /** Forgets what has not gone out. The next consumer fetches it again. */
  reset(): void {
    this.waiting = [];
    this.backlog = true;
    this.onRoom = undefined;
  }

  private async send(): Promise<void> {
    const { source, partition } = this;
    this.isSending = true;
    for (let next = this.waiting.shift(); next; next = this.waiting.shift()) {
      this.positions.set(partition, next.nextOffset);
      if (!this.isFull) {
        this.onRoom?.();
        this.onRoom = undefined;
      }
      const backlog = next.backlog || this.waiting.length > 0;
      await this.emit({ kind: "batch", source, partition, batch: next.batch, backlog, position: `${next.nextOffset}` });
    }
    this.isSending = false;
  }
}
