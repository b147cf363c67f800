import type { MonitorEvent } from "../../src/engine/events.js";
import { Damage, type Database, orDamage } from "./database.js";
import { bytesAt, seal, unseal } from "./format.js";

/** Alerts have a stream of their own, for the sinks that want no more. */
export const STREAMS = ["events", "alerts"] as const;
export type Stream = (typeof STREAMS)[number];

export interface Row {
  /** How many events the stream had had by the end of the row. */
  readonly mark: number;
  readonly at_ms: number;
  readonly bytes: number;
}

export const ROW_COLUMNS = "mark, at_ms, length(events) AS bytes";

/**
 * The outbox's tables: a row of events for each commit. A run of rows can be thinned to one that holds only some of
 * their events, or to none. Marks never change, and `outbox_thinned` says how many events are missing before one.
 * All changes are made within the caller's transaction.
 */
export class OutboxRows {
  constructor(private readonly database: Database) {}

  /** A running total, as adding up the rows would read them all. */
  get bytes(): number {
    return this.database.number("SELECT bytes FROM outbox_size") ?? 0;
  }

  /** How many events the stream has had. */
  head(stream: Stream): number {
    return this.markBefore(stream, Number.MAX_SAFE_INTEGER);
  }

  /** Where the row that ends at `mark` starts. */
  markBefore(stream: Stream, mark: number): number {
    const latestIn = (table: string): string =>
      `coalesce((SELECT max(mark) FROM ${table} WHERE stream = ?1 AND mark < ?2), 0)`;
    const sql = `SELECT max(${["outbox", "outbox_thinned", "sinks"].map(latestIn).join(", ")})`;
    return this.database.number(sql, stream, mark) ?? 0;
  }

  /** How many events it still holds between two marks. */
  count(stream: Stream, after: number, upTo: number): number {
    const sql = "SELECT sum(missing) FROM outbox_thinned WHERE stream = ? AND mark > ? AND mark <= ?";
    return upTo - after - (this.database.number(sql, stream, after, upTo) ?? 0);
  }

  bytesBetween(stream: Stream, after: number, upTo: number): number {
    const sql = "SELECT sum(length(events)) FROM outbox WHERE stream = ? AND mark > ? AND mark <= ?";
    return this.database.number(sql, stream, after, upTo) ?? 0;
  }

  list(stream: Stream, after: number, limit: number): Row[] {
    const sql = `SELECT ${ROW_COLUMNS} FROM outbox WHERE stream = ? AND mark > ? ORDER BY mark LIMIT ?`;
    return this.database.rows<Row>(sql, stream, after, limit);
  }

  /** The row's events as JSON. */
  read(stream: Stream, mark: number): Buffer | Damage {
    const { database } = this;
    const [row] = database.rows<{ bytes: ArrayBuffer }>(bytesAt("outbox", "events", "stream", "mark"), stream, mark);
    return orDamage(() => unseal(row?.bytes ?? null, database, `the outbox's row of ${stream} up to ${mark}`));
  }

  /** Returns its size. */
  insert(stream: Stream, mark: number, atMs: number, events: readonly MonitorEvent[]): number {
    const sealed = seal(Buffer.from(JSON.stringify(events)));
    this.database.run("INSERT INTO outbox VALUES (?, ?, ?, ?)", stream, mark, atMs, sealed);
    this.database.run("UPDATE outbox_size SET bytes = bytes + ?", sealed.length);
    return sealed.length;
  }

  remove(stream: Stream, after: number, upTo: number): void {
    const { database } = this;
    const bytes = this.bytesBetween(stream, after, upTo);
    for (const table of ["outbox", "outbox_thinned"])
      database.run(`DELETE FROM ${table} WHERE stream = ? AND mark > ? AND mark <= ?`, stream, after, upTo);
    // An empty outbox sets the total right, should that have been damaged.
    database.run("UPDATE outbox_size SET bytes = iif(EXISTS (SELECT 1 FROM outbox), bytes - ?, 0)", bytes);
  }

  /** Leaves only `kept` between two marks, between which no sink may stand. Returns how many events that took away. */
  thin(stream: Stream, after: number, { mark, at_ms }: Omit<Row, "bytes">, kept: readonly MonitorEvent[]): number {
    const { database } = this;
    const lost = this.count(stream, after, mark) - kept.length;
    // A stretch that was thinned to nothing is taken in, so that those do not pile up.
    const isAfterNothing =
      after > 0 &&
      !database.number(
        "SELECT 1 FROM outbox WHERE stream = ?1 AND mark = ?2 UNION SELECT 1 FROM sinks WHERE stream = ?1 AND mark = ?2",
        stream,
        after,
      );
    const start = isAfterNothing ? this.markBefore(stream, after) : after;
    this.remove(stream, start, mark);
    if (kept.length > 0) this.insert(stream, mark, at_ms, kept);
    database.run("INSERT INTO outbox_thinned VALUES (?, ?, ?)", stream, mark, mark - start - kept.length);
    return lost;
  }

  /** Reads every row. */
  *faults(): Generator<string> {
    for (const stream of STREAMS) {
      for (const { mark } of this.database.rows<{ mark: number }>("SELECT mark FROM outbox WHERE stream = ?", stream)) {
        const json = this.read(stream, mark);
        if (json instanceof Damage) yield json.detail;
      }
    }
  }
}
