import { existsSync } from "node:fs";
import { DEFAULT_OUTBOX_BYTES } from "../../src/config/sinks.js";
import type { AuditRecord, MonitorEvent } from "../../src/engine/events.js";
import { messageOf } from "../../src/errors.js";
import type { Commit, Log, Recipient, Recovery, Store, StoreStatus } from "../../src/pipeline/ports.js";
import { AuditChain, recordOrNotice } from "./audit-chain.js";
import { AuditWatch } from "./audit-watch.js";
import { Chores, takeEach } from "./chores.js";
import type { Database } from "./database.js";
import { freeBytesIn, Reserve, sizeOf } from "./disk.js";
import { databasePath } from "./folder.js";
import { createDatabase, openDatabase, PAGE_BYTES } from "./format.js";
import { Journal } from "./journal.js";
import { migrate } from "./migration.js";
import { SqliteOutbox } from "./outbox.js";
import { Room } from "./room.js";

export interface StoreOptions {
  readonly folder: string;
  readonly retentionMs: number;
  readonly maxOutboxBytes?: number;
  /** Whether to hold room in the folder for a start on a full disk. */
  readonly keepsReserve?: boolean;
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
  private readonly audit: AuditChain;
  private readonly auditWatch: AuditWatch;
  private readonly room: Room;
  private readonly reserve: Reserve | undefined;
  /** The rest of the latest checkpoint. */
  private readonly saving: Chores;
  private hasCheckpointed = false;
  private hasFallenBack = false;

  /** The caller must hold the folder, through `lockFolder`. */
  constructor(private readonly options: StoreOptions) {
    const { folder, retentionMs, maxOutboxBytes = DEFAULT_OUTBOX_BYTES, sinks, log } = options;
    const path = databasePath(folder);
    this.reserve = options.keepsReserve ? new Reserve(folder) : undefined;
    this.adjustReserve();
    if (!existsSync(path)) createDatabase(path);
    const database = openDatabase(path);
    this.database = database;
    database.execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864");
    database.execute(`PRAGMA wal_autocheckpoint = ${LOG_BYTES / PAGE_BYTES}`);
    migrate(database, log);
    this.saving = new Chores(database);
    this.journal = new Journal(database);
    this.outbox = new SqliteOutbox(database, sinks, log);
    this.room = new Room(database, this.journal, this.outbox, { folder, retentionMs, maxOutboxBytes });
    this.audit = new AuditChain(database);
    this.auditWatch = new AuditWatch(this.audit, log);
  }

  get capacity(): number {
    return this.room.outboxBytes / this.outbox.meanBytes;
  }

  recover(): Recovery | undefined {
    const reading = this.journal.readFrom("latest");
    if (reading?.warning) {
      this.hasFallenBack = true;
      this.options.log.error(reading.warning);
    }
    return reading;
  }

  /** A large checkpoint is copied now and written bit by bit. Until it is whole, recovery starts from the one before. */
  commit({ entries, events, audit, checkpoint }: Commit): void {
    const { database, journal, outbox, saving, room } = this;
    const nowMs = Date.now();
    const isFirst = !this.hasCheckpointed;
    if (checkpoint) this.adjustReserve();
    room.make();
    if (checkpoint) saving.finish();
    else saving.check();
    const draft =
      checkpoint &&
      journal.checkpoints.draft(checkpoint, journal.lastEntry + entries.length, nowMs, this.options.retentionMs);
    // The one at start-up holds what no entry does: all of a new state, or that open bars were given up.
    if (draft && isFirst) takeEach(database, draft.write());
    const steps = (function* (): Generator<void, void> {
      if (!isFirst && draft) yield* draft.write();
      draft?.enter();
      yield* journal.checkpoints.sweep();
    })();
    database.transaction(() => {
      journal.append(entries);
      room.noteAdded(outbox.add(events, nowMs));
      this.audit.append(audit);
      if (!draft) return;
      steps.next();
      room.tidy(nowMs, isFirst);
    });
    if (!draft) return;
    this.hasCheckpointed = true;
    saving.start(steps);
    if (isFirst) this.auditWatch.start();
  }

  auditEnd(): number {
    return this.audit.end;
  }

  auditTrail(after: number, limit: number): (AuditRecord & { number: number })[] {
    const page = this.audit.read(after, limit);
    for (const checked of page) if ("fault" in checked) this.auditWatch.note(checked.fault);
    return page.map(recordOrNotice);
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

  status(): StoreStatus {
    const { database, outbox, room } = this;
    return {
      outboxBytes: outbox.rows.bytes,
      maxOutboxBytes: this.options.maxOutboxBytes ?? DEFAULT_OUTBOX_BYTES,
      lost: outbox.losses.counts,
      bytes: { file: sizeOf(database.path), wal: sizeOf(`${database.path}-wal`), unused: room.unusedBytes },
      diskFreeBytes: freeBytesIn(this.options.folder),
      damaged: { checkpoint: this.hasFallenBack, outbox: outbox.hasMetDamage, audit: this.auditWatch.isDamaged },
    };
  }

  /** Leaves everything in the one file, if the disk has room for that. The write-ahead log is safe either way. */
  close(): void {
    this.auditWatch.stop();
    this.room.stop();
    this.outbox.losses.flush();
    try {
      this.saving.finish();
      this.database.rows("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch (error) {
      this.options.log.warn(messageOf(error));
    }
    this.database.close();
    this.reserve?.fill();
  }

  private adjustReserve(): void {
    if (this.reserve?.adjust())
      this.options.log.error("The store's disk is full, so its reserve is now in use. Make room");
  }
}
