import type { Checkpoint, JournalEntry, Recovery } from "../../src/pipeline/ports.js";
import { JOURNAL_ENTRY } from "../../src/storage/monitor.js";
import { Checkpoints } from "./checkpoints.js";
import { type Database, damaged } from "./database.js";
import { decode, formatOf, seal, unseal } from "./format.js";

const PAGE_ENTRIES = 200;

/** The engine's inputs, and checkpoints among them. */
export class Journal {
  private readonly checkpoints: Checkpoints;
  private readonly format: number;

  constructor(private readonly database: Database) {
    this.format = formatOf(database);
    this.checkpoints = new Checkpoints(database, this.format);
  }

  append(entries: readonly JournalEntry[]): void {
    for (const entry of entries)
      this.database.run("INSERT INTO journal (entry) VALUES (?)", seal(JOURNAL_ENTRY.encode(entry)));
  }

  /** Also lets go of what is older than the retention period. Entries may be appended after any of its steps. */
  *saveCheckpoint(checkpoint: Checkpoint, nowMs: number, retentionMs: number): Generator<void, void> {
    const { database, checkpoints } = this;
    yield* checkpoints.save(checkpoint, this.lastEntry, nowMs, retentionMs);
    yield* checkpoints.sweep();
    const last = checkpoints.oldestEntry ?? 0;
    for (
      let from = database.number("SELECT min(number) FROM journal") ?? last + 1;
      from <= last;
      from += PAGE_ENTRIES
    ) {
      yield;
      database.run("DELETE FROM journal WHERE number < ? AND number <= ?", from + PAGE_ENTRIES, last);
    }
  }

  /** Undefined for a store that holds nothing yet. */
  readFrom(which: "oldest" | "latest"): Recovery | undefined {
    const found = this.checkpoints.read(which);
    if (!found && this.lastEntry > 0) throw damaged(this.database.path, "it has a journal but no checkpoint");
    if (!found) return undefined;
    const { checkpoint, afterEntry } = found;
    const { lastEntry } = this;
    return { checkpoint, entries: this.entriesAfter(afterEntry, lastEntry), entryCount: lastEntry - afterEntry };
  }

  /** Writes every entry and checkpoint again in the present format, within the caller's transaction. */
  rewrite(): void {
    const { database, checkpoints, lastEntry } = this;
    checkpoints.rewrite();
    // Entries up to the oldest checkpoint are never read again, and are there only if a crash kept them from being cut.
    let number = checkpoints.oldestEntry ?? 0;
    database.run("DELETE FROM journal WHERE number <= ?", number);
    for (const entry of this.entriesAfter(number, lastEntry))
      database.run("UPDATE journal SET entry = ? WHERE number = ?", seal(JOURNAL_ENTRY.encode(entry)), ++number);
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
      for (const { entry } of rows) yield decode(JOURNAL_ENTRY, unseal(entry, database), this.format, database);
    }
  }
}
