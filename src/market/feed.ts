import type { TickBatch } from "./ticks.js";

/** What a source reports. Losing the connection is a message like any other, so that it is ordered among the ticks. */
export type FeedMessage = Connected | Ticks | Disconnected | Ended;

/** Sent before any ticks, and again after a reconnect or when the partitions change. Each starts with a backlog. */
export interface Connected {
  readonly kind: "connected";
  readonly source: string;
  readonly partitions: readonly number[];
}

/** An empty batch serves to say that a partition has caught up. */
export interface Ticks {
  readonly kind: "ticks";
  readonly source: string;
  readonly partition: number;
  readonly batch: TickBatch;
  /** More ticks are known to be waiting, so the partition is not idle however long they take. */
  readonly backlog: boolean;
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
