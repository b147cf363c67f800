import type { Checkpoint, JournalEntry, Recovery } from "../../src/pipeline/ports.js";
import { Checkpoints } from "./checkpoints.js";
import { type Database, damaged } from "./database.js";
import { deserialize, seal, serialize, unseal } from "./format.js";

const PAGE_ENTRIES = 200;

/** The engine's inputs, and checkpoints among them. */
export class Journal {
  private readonly checkpoints: Checkpoints;

  constructor(private readonly database: Database) {
    this.checkpoints = new Checkpoints(database);
  }

  append(entries: readonly JournalEntry[]): void {
    for (const entry of entries) this.database.run("INSERT INTO journal (entry) VALUES (?)", seal(serialize(entry)));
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
    return found && { checkpoint: found.checkpoint, entries: this.entriesAfter(found.afterEntry, this.lastEntry) };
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
      for (const { entry } of rows) yield deserialize<JournalEntry>(unseal(entry, database), database);
    }
  }
}
