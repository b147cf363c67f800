import type { TickBatch } from "./ticks.js";

/** What a source reports. Losing the connection is a message like any other, so that it is ordered among the rest. */
export type FeedMessage<Batch = TickBatch> = Connected | Batched<Batch> | Disconnected | Ended;

/** Sent before any batch, and again after a reconnect or when the partitions change. Each starts with a backlog. */
export interface Connected {
  readonly kind: "connected";
  readonly source: string;
  readonly partitions: readonly number[];
  /** Messages since the position to resume at are gone, though the source can usually be read again. */
  readonly hasGap?: boolean;
}

/** An empty batch serves to say that a partition has caught up. */
export interface Batched<Batch = TickBatch> {
  readonly kind: "batch";
  readonly source: string;
  readonly partition: number;
  readonly batch: Batch;
  /** More is known to be waiting, so the partition is not idle however long that takes. */
  readonly backlog: boolean;
  /** Where to go on from after this batch, for a source that can be read again. */
  readonly position?: string;
}

/** The source is down and will try again. `cause` is shown to people and must hold no secret. */
export interface Disconnected {
  readonly kind: "disconnected";
  readonly source: string;
  readonly cause: string;
}

/** A partition that will never send again, such as a file read to its end. */
export interface Ended {
  readonly kind: "ended";
  readonly source: string;
  readonly partition: number;
}

/** How a source's raw messages become batches: of ticks, or of fills. */
export interface Codec<Batch> {
  emptyBatch(): Batch;
  isEmpty(batch: Batch): boolean;
  /** Never throws: a message that cannot be used goes into the batch as a rejection. */
  decode(bytes: Buffer, batch: Batch): void;
}
