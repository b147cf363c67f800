import { Follower, type Verdict } from "../../src/cluster/follower.js";
import type { JournalRecord } from "../../src/cluster/records.js";
import type { ShardCheckpoint } from "../../src/cluster/stored-state.js";
import type { Shard } from "../../src/engine/shard.js";
import type { Fitter } from "../../src/pipeline/ports.js";
import { PAUSE, type Pause, type Step, type Submission } from "../../src/pipeline/stepper.js";
import { JOURNAL_RECORD } from "../../src/storage/cluster.js";
import type { Page } from "../kafka/partition-log.js";
import { Assembler } from "./frames.js";

export interface ReaderParts {
  readonly shard: Shard;
  readonly fit: Fitter;
  isCheckpointDue(): boolean;
  onRecord(record: JournalRecord, verdict: Verdict): void;
}

/** Turns the journal's pages into the inputs of a shard's engine. */
export class ShardReader {
  /** Undefined until the journal's first record, which is a setup. */
  follower: Follower | undefined;
  /** Of the next record. */
  offset: number;
  private readonly assembler: Assembler<JournalRecord>;

  constructor(
    private readonly parts: ReaderParts,
    checkpoint: ShardCheckpoint | undefined,
  ) {
    this.follower = checkpoint && new Follower(checkpoint.follower, parts.shard, parts.fit);
    this.offset = checkpoint?.offset ?? 0;
    this.assembler = new Assembler(JOURNAL_RECORD, checkpoint?.unfinished);
  }

  /** @param signal Stops it between two records. */
  *inputsOf({ records, nextOffset }: Page, signal: AbortSignal): Generator<Submission | Pause> {
    for (const frame of records) {
      if (signal.aborted) return;
      const record = this.assembler.add(frame);
      if (record) this.parts.onRecord(record, yield* this.followerFor(record).inputsOf(record));
      this.offset = Number(frame.offset) + 1;
      if (this.parts.isCheckpointDue()) yield PAUSE;
    }
    this.offset = nextOffset;
  }

  step(submission: Submission): Step | Promise<Step> {
    if (!this.follower) throw new Error("a shard has no engine before the journal's setup");
    return this.follower.step(submission);
  }

  /** Valid only between two records. */
  save(): ShardCheckpoint | undefined {
    const { offset, assembler, follower } = this;
    return follower && { offset, unfinished: assembler.unfinished, follower: follower.save() };
  }

  private followerFor({ message }: JournalRecord): Follower {
    if (this.follower) return this.follower;
    if (message.kind !== "setup") throw new Error("the journal does not start with a setup");
    this.follower = new Follower(message, this.parts.shard, this.parts.fit);
    return this.follower;
  }
}
