import { existsSync } from "node:fs";
import type { AuditRecord, MonitorEvent } from "../../src/engine/events.js";
import { messageOf } from "../../src/errors.js";
import type { Commit, Log, Recipient, Recovery, Store } from "../../src/pipeline/ports.js";
import { Chores, takeAll } from "./chores.js";
import type { Database } from "./database.js";
import { databasePath } from "./folder.js";
import { createDatabase, openDatabase, PAGE_BYTES } from "./format.js";
import { Journal } from "./journal.js";
import { migrate } from "./migration.js";
import { SqliteOutbox } from "./outbox.js";

export interface StoreOptions {
  readonly folder: string;
  readonly retentionMs: number;
  readonly sinks: readonly Recipient[];
  readonly log: Log;
}

/** The write-ahead log is moved into the file at this size, by the commit that reaches it. */
const LOG_BYTES = 4 << 20;

/** The journal, checkpoints, outbox and audit trail in one SQLite file, so that they are committed together. */
export class SqliteStore implements Store {
  readonly isDurable = true;

  private readonly database: Database;
  private readonly journal: Journal;
  private readonly outbox: SqliteOutbox;
  private readonly chores: Chores;
  private hasCheckpointed = false;

  /** The caller must hold the folder, through `lockFolder`. */
  constructor(private readonly options: StoreOptions) {
    const path = databasePath(options.folder);
    if (!existsSync(path)) createDatabase(path);
    this.database = openDatabase(path);
    this.database.execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864");
    this.database.execute(`PRAGMA wal_autocheckpoint = ${LOG_BYTES / PAGE_BYTES}`);
    migrate(this.database, options.log);
    this.chores = new Chores(this.database);
    this.journal = new Journal(this.database);
    this.outbox = new SqliteOutbox(this.database, options.sinks, options.log);
  }

  recover(): Recovery | undefined {
    return this.journal.readFrom("latest");
  }

  /** A large checkpoint is copied now and written bit by bit. Until it is whole, recovery starts from the one before. */
  commit({ entries, events, audit, checkpoint }: Commit): void {
    const { database, journal, outbox, chores } = this;
    const nowMs = Date.now();
    const saving = checkpoint && journal.saveCheckpoint(checkpoint, nowMs, this.options.retentionMs);
    if (saving) chores.finish();
    else chores.check();
    database.transaction(() => {
      journal.append(entries);
      outbox.add(events, nowMs);
      for (const record of audit)
        database.run("INSERT INTO audit (at, record) VALUES (?, ?)", record.at, JSON.stringify(record));
      if (!saving) return;
      // The one at start-up holds what no entry does: all of a new state, or that open bars were given up.
      if (this.hasCheckpointed) saving.next();
      else takeAll(saving);
      outbox.dropOlderThan(nowMs - this.options.retentionMs);
    });
    if (!saving) return;
    this.hasCheckpointed = true;
    chores.start(saving);
  }

  auditEnd(): number {
    return this.database.number("SELECT max(number) FROM audit") ?? 0;
  }

  auditTrail(after: number, limit: number): (AuditRecord & { number: number })[] {
    const rows = this.database.rows<{ number: number; record: string }>(
      "SELECT number, record FROM audit WHERE number > ? ORDER BY number LIMIT ?",
      after,
      limit,
    );
    return rows.map(({ number, record }) => ({ number, ...(JSON.parse(record) as AuditRecord) }));
  }

  undelivered(sink: Recipient): { records: MonitorEvent[]; mark: number } | undefined {
    return this.outbox.undelivered(sink);
  }

  markDelivered(sink: Recipient, mark: number): void {
    this.outbox.markDelivered(sink, mark);
  }

  backlog(sink: Recipient): { waiting: number; dropped: number } {
    return this.outbox.backlog(sink);
  }

  /** Leaves everything in the one file, if the disk has room for that. The write-ahead log is safe either way. */
  close(): void {
    try {
      this.chores.finish();
      this.database.rows("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch (error) {
      this.options.log.warn(messageOf(error));
    }
    this.database.close();
  }
}
