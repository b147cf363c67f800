import type { Codec, FeedMessage } from "../../../src/market/feed.js";
import type { Emit } from "../../../src/pipeline/acknowledged.js";
import type { Positions } from "./positions.js";

/** What one fetch brought for one partition. */
export interface Delivery<Batch> {
  readonly batch: Batch;
  readonly nextOffset: bigint;
  readonly backlog: boolean;
}

/** Enough to fetch while downstream works. */
const MAX_WAITING = 2;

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
    private readonly emit: Emit<FeedMessage<Batch>>,
    readonly codec: Codec<Batch>,
  ) {}

  get isFull(): boolean {
    return this.waiting.length >= MAX_WAITING;
  }

  add(delivery: Delivery<Batch>): void {
    const { batch, nextOffset, backlog } = delivery;
    const isNews = !this.codec.isEmpty(batch) || backlog !== this.backlog;
    this.backlog = backlog;
    if (isNews) {
      this.waiting.push(delivery);
      if (!this.isSending) void this.send();
      return;
    }
    const last = this.waiting.pop();
    if (last) this.waiting.push({ ...last, nextOffset });
    else this.positions.set(this.partition, nextOffset);
  }

  whenRoom(callback: () => void): void {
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
