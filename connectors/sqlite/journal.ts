import type { Checkpoint, JournalEntry, Recovery } from "../../src/pipeline/ports.js";
import { type Database, damaged } from "./database.js";
import { decode, encode } from "./format.js";

const PAGE_ENTRIES = 200;
/** Older checkpoints are kept this many to the retention period, as the points from which the journal can be cut. */
const CHECKPOINTS_KEPT = 7;

interface Mark {
  readonly after_entry: number;
  readonly at_ms: number;
}

/** The engine's inputs, and checkpoints among them. */
export class Journal {
  constructor(private readonly database: Database) {}

  append(entries: readonly JournalEntry[]): void {
    for (const entry of entries) this.database.run("INSERT INTO journal (entry) VALUES (?)", encode(entry));
  }

  /** Also lets go of what is older than the retention period. */
  saveCheckpoint(checkpoint: Checkpoint, nowMs: number, retentionMs: number): void {
    const { database } = this;
    const marks = database.rows<Mark>("SELECT after_entry, at_ms FROM checkpoints ORDER BY after_entry");
    const [previous, latest] = [marks.at(-2), marks.at(-1)];
    if (previous && latest && latest.at_ms - previous.at_ms < retentionMs / CHECKPOINTS_KEPT) {
      database.run("DELETE FROM checkpoints WHERE after_entry = ?", latest.after_entry);
      marks.pop();
    }
    database.run("INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?)", this.lastEntry, nowMs, encode(checkpoint));
    const base = marks.findLast(({ at_ms }) => at_ms <= nowMs - retentionMs);
    if (!base) return;
    database.run("DELETE FROM checkpoints WHERE after_entry < ?", base.after_entry);
    database.run("DELETE FROM journal WHERE number <= ?", base.after_entry);
  }

  /** Undefined for a store that holds nothing yet. */
  readFrom(which: "oldest" | "latest"): Recovery | undefined {
    const order = which === "oldest" ? "ASC" : "DESC";
    const [row] = this.database.rows<{ after_entry: number; state: ArrayBuffer }>(
      `SELECT after_entry, state FROM checkpoints ORDER BY after_entry ${order} LIMIT 1`,
    );
    if (!row && this.lastEntry > 0) throw damaged(this.database.path, "it has a journal but no checkpoint");
    return (
      row && {
        checkpoint: decode(row.state, this.database),
        entries: this.entriesAfter(row.after_entry, this.lastEntry),
      }
    );
  }

  private get lastEntry(): number {
    return this.database.number("SELECT seq FROM sqlite_sequence WHERE name = 'journal'") ?? 0;
  }

  private *entriesAfter(after: number, last: number): Generator<JournalEntry> {
    const { database } = this;
    for (let from = after; from < last; from += PAGE_ENTRIES) {
      const to = Math.min(from + PAGE_ENTRIES, last);
      const rows = database.rows<{ entry: ArrayBuffer }>(
        "SELECT entry FROM journal WHERE number > ? AND number <= ? ORDER BY number",
        from,
        to,
      );
      if (rows.length < to - from) throw damaged(database.path, "the journal has a gap");
      for (const { entry } of rows) yield decode<JournalEntry>(entry, database);
    }
  }
}
