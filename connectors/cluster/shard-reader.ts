import { Follower, type OnStep, type Verdict } from "../../src/cluster/follower.js";
import type { JournalRecord } from "../../src/cluster/records.js";
import type { ShardCheckpoint } from "../../src/cluster/stored-state.js";
import type { Shard } from "../../src/engine/shard.js";
import type { Fitter } from "../../src/pipeline/ports.js";
import { JOURNAL_RECORD } from "../../src/storage/cluster.js";
import type { Page } from "../kafka/partition-log.js";
import { Assembler } from "./frames.js";
import type { ShardCommits } from "./shard-commits.js";

export interface ReaderParts {
  readonly shard: Shard;
  readonly fit: Fitter;
  readonly commits: ShardCommits;
  readonly onStep: OnStep;
  onRecord(record: JournalRecord, verdict: Verdict): void;
}

/** Gives a shard's follower the journal's pages, and has what comes of them committed. */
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
    this.follower = checkpoint && new Follower(checkpoint.follower, parts.shard, parts.fit, parts.onStep);
    this.offset = checkpoint?.offset ?? 0;
    this.assembler = new Assembler(JOURNAL_RECORD, checkpoint?.unfinished);
  }

  /** @param signal Stops it between two records. */
  async take({ records, nextOffset }: Page, signal: AbortSignal): Promise<void> {
    for (const frame of records) {
      if (signal.aborted) return;
      const record = this.assembler.add(frame);
      if (record) this.parts.onRecord(record, await this.followerFor(record).take(record));
      this.offset = Number(frame.offset) + 1;
      if (this.parts.commits.isCheckpointDue) await this.checkpoint();
    }
    this.offset = nextOffset;
    if (this.follower) await this.parts.commits.commit();
  }

  /** Only between two records. */
  async checkpoint(): Promise<void> {
    const { offset, assembler, follower } = this;
    if (follower)
      await this.parts.commits.commit({
        checkpoint: { offset, unfinished: assembler.unfinished, follower: follower.save() },
      });
  }

  private followerFor({ message }: JournalRecord): Follower {
    if (this.follower) return this.follower;
    if (message.kind !== "setup") throw new Error("the journal does not start with a setup");
    const { shard, fit, onStep } = this.parts;
    this.follower = new Follower(message, shard, fit, onStep);
    return this.follower;
  }
}
