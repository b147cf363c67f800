import type { FollowerState } from "./follower.js";
import type { Setup } from "./records.js";

/** The last record of every commit to a partition of state. */
export interface Head<Progress> {
  /** Where the latest checkpoint starts. */
  readonly checkpointOffset: number;
  readonly progress: Progress;
}

/** What the bar builders need, kept apart from the journal, which they do not read. */
export interface Published {
  readonly setup: Setup;
  /** The end of the history: ticks for earlier bars are late. */
  readonly startMs: number;
  /** For a source that is not read from its beginning: where each partition ended when it was added. */
  readonly firstOffsets: ReadonlyMap<string, readonly number[]>;
}

export interface BarCheckpoint<State> {
  readonly offset: number;
  /** Of the topic in which the offset lies, where the broker has ids. */
  readonly topicId?: string;
  readonly reporter: State;
  readonly unconfirmed: number[];
}

export interface ShardCheckpoint {
  /** In the journal. */
  readonly offset: number;
  readonly unfinished: Map<string, Uint8Array[]>;
  readonly follower: FollowerState;
}

export interface ShardProgress {
  /** How many steps have had their events committed. */
  readonly steps: number;
  readonly lastBarMs: number;
  /** For each sink, how far it has come in the shard's partition of events. */
  readonly delivered: ReadonlyMap<string, number> | undefined;
}
