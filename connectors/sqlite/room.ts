import { Chores } from "./chores.js";
import type { Database } from "./database.js";
import { freeBytesIn, LOW_DISK_BYTES } from "./disk.js";
import type { Journal } from "./journal.js";
import type { SqliteOutbox } from "./outbox.js";
import { Shedding } from "./shedding.js";

/** Besides a checkpoint and a commit's events, what a low disk must leave unused within the file. */
const HEADROOM_BYTES = 8 << 20;
const EXPIRY_STEP_BYTES = 2 << 20;

export interface RoomOptions {
  readonly folder: string;
  readonly retentionMs: number;
  readonly maxOutboxBytes: number;
}

/** Bounds the store. Before a commit it frees what that needs; all else goes in the background, so start-up never waits. */
export class Room {
  private readonly shedding: Shedding;
  private readonly tidying: Chores;
  private addedBytes = 0;
  private isDiskShort = false;

  constructor(
    private readonly database: Database,
    private readonly journal: Journal,
    private readonly outbox: SqliteOutbox,
    private readonly options: RoomOptions,
  ) {
    this.shedding = new Shedding(database, outbox, options.maxOutboxBytes);
    this.tidying = new Chores(database);
  }

  /** What the outbox can count on. */
  get outboxBytes(): number {
    return this.isDiskShort ? 0 : this.options.maxOutboxBytes;
  }

  /** Within the file, which SQLite fills before it lets the file grow. */
  get unusedBytes(): number {
    const { database } = this;
    return (database.number("PRAGMA freelist_count") ?? 0) * (database.number("PRAGMA page_size") ?? 0);
  }

  noteAdded(bytes: number): void {
    this.addedBytes = bytes;
  }

  /** Before a commit, so that a sink that keeps up gets all of its events, however many they are. */
  make(): void {
    this.tidying.check();
    const { rows } = this.outbox;
    // An outbox that is far over its cap need only not grow.
    const goal = Math.max(this.options.maxOutboxBytes, rows.bytes - this.addedBytes);
    const isDue = (): boolean => {
      this.isDiskShort = this.diskShortBytes > 0;
      return this.isDiskShort || rows.bytes > goal;
    };
    for (let hasShed = true; hasShed && isDue(); )
      this.database.transaction(() => {
        hasShed = this.shedding.step(this.diskShortBytes);
      });
  }

  /** Lets go of what is older than the retention period or over the cap. Within the caller's transaction. */
  tidy(nowMs: number, isStarting: boolean): void {
    const steps = this.tidySteps(nowMs - this.options.retentionMs);
    if (!isStarting) steps.next();
    this.tidying.start(steps);
  }

  stop(): void {
    this.tidying.stop();
  }

  private get diskShortBytes(): number {
    const free = freeBytesIn(this.options.folder);
    if (free === undefined) return 0;
    const needed = HEADROOM_BYTES + this.journal.checkpoints.latestBytes + this.addedBytes;
    const spare = Math.max(0, free - LOW_DISK_BYTES);
    return spare >= needed ? 0 : needed - spare - this.unusedBytes;
  }

  private *tidySteps(expiryMs: number): Generator<void, void> {
    while (this.outbox.expire(expiryMs, EXPIRY_STEP_BYTES) || this.shedding.step(0)) yield;
    yield* this.journal.cut();
  }
}
