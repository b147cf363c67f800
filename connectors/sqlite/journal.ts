import type { Checkpoint, JournalEntry, Recovery } from "../../src/pipeline/ports.js";
import { JOURNAL_ENTRY } from "../../src/storage/monitor.js";
import { Checkpoints, type Found } from "./checkpoints.js";
import { Damage, type Database, orDamage } from "./database.js";
import { decode, formatOf, seal, unseal } from "./format.js";

const PAGE_ENTRIES = 200;

export interface Reading extends Recovery {
  /** What was damaged, and what was done about it. */
  readonly warning?: string;
}

/** The engine's inputs, and checkpoints among them. */
export class Journal {
  readonly checkpoints: Checkpoints;
  private readonly format: number;

  constructor(private readonly database: Database) {
    this.format = formatOf(database);
    this.checkpoints = new Checkpoints(database, this.format);
  }

  get lastEntry(): number {
    const { database } = this;
    return Math.max(
      database.number("SELECT seq FROM sqlite_sequence WHERE name = 'journal'") ?? 0,
      database.number("SELECT max(number) FROM journal") ?? 0,
    );
  }

  append(entries: readonly JournalEntry[]): void {
    for (const entry of entries)
      this.database.run("INSERT INTO journal (entry) VALUES (?)", seal(JOURNAL_ENTRY.encode(entry)));
  }

  /** Removes the entries up to the oldest checkpoint. Others may be appended after any of its steps. */
  *cut(): Generator<void, void> {
    const { database } = this;
    const last = this.checkpoints.oldestEntry ?? 0;
    for (
      let from = database.number("SELECT min(number) FROM journal") ?? last + 1;
      from <= last;
      from += PAGE_ENTRIES
    ) {
      database.run("DELETE FROM journal WHERE number < ? AND number <= ?", from + PAGE_ENTRIES, last);
      yield;
    }
  }

  /** Undefined for a store that holds nothing yet. A damaged checkpoint is passed over, and a damaged entry never. */
  readFrom(which: "oldest" | "latest"): Reading | undefined {
    const found = this.checkpoints.read(which);
    const { lastEntry } = this;
    if (!found && lastEntry > 0) throw new Damage(this.database.path, "it has a journal but no checkpoint");
    if (!found) return undefined;
    const entryCount = lastEntry - found.afterEntry;
    if (entryCount < 0) throw new Damage(this.database.path, "a checkpoint lies beyond the end of the journal");
    return {
      checkpoint: found.passedOver ? this.inPlaceOfLatest(found) : found.checkpoint,
      entries: this.entriesAfter(found.afterEntry, lastEntry),
      entryCount,
      ...(found.damage.length > 0 && { warning: warningOf(found, which, entryCount) }),
    };
  }

  /** Reads every checkpoint, and every entry since the oldest. */
  *faults(): Generator<string> {
    const { checkpoints, lastEntry } = this;
    yield* checkpoints.faults();
    if (checkpoints.oldestEntry === undefined && lastEntry > 0) yield "it has a journal but no checkpoint";
    for (const [, entry] of this.scan(checkpoints.oldestEntry ?? 0, lastEntry))
      if (entry instanceof Damage) yield entry.detail;
  }

  /**
   * Writes every entry and checkpoint again in the present format, within the caller's transaction. What is damaged
   * stays as it is, and fails its checksum in any format.
   */
  rewrite(): void {
    const { database, checkpoints, lastEntry } = this;
    checkpoints.rewrite();
    // Entries up to the oldest checkpoint are never read again, and are there only if a crash kept them from being cut.
    const first = checkpoints.oldestEntry ?? 0;
    database.run("DELETE FROM journal WHERE number <= ?", first);
    for (const [number, entry] of this.scan(first, lastEntry)) {
      if (entry instanceof Damage) continue;
      database.run("UPDATE journal SET entry = ? WHERE number = ?", seal(JOURNAL_ENTRY.encode(entry)), number);
    }
  }

  /** The journal brings an older engine up to date. The open bars, waiting fills and offsets come from the spare. */
  private inPlaceOfLatest({ checkpoint, afterEntry, passedOver }: Found): Checkpoint {
    const { engine, lastBarMs, intake } = checkpoint;
    if (passedOver?.spare) return { ...passedOver.spare, engine, lastBarMs };
    for (const { input } of this.entriesAfter(afterEntry, this.lastEntry)) {
      // The start-up that took a new length of bar gave up the open bars, which no entry says.
      if (input.kind === "configure" && input.definition.barMs !== engine.definition.barMs)
        intake.builder.open.bars.length = 0;
    }
    return checkpoint;
  }

  private *entriesAfter(after: number, last: number): Generator<JournalEntry> {
    for (const [, entry] of this.scan(after, last)) {
      if (entry instanceof Damage) throw entry;
      yield entry;
    }
  }

  private *scan(after: number, last: number): Generator<[number, JournalEntry | Damage]> {
    const { database, format } = this;
    const gap = (from: number, to: number): [number, Damage] => [
      from,
      new Damage(database.path, `the journal lacks ${from === to ? `entry ${from}` : `entries ${from} to ${to}`}`),
    ];
    for (let previous = after; previous < last; ) {
      const rows = database.rows<{ number: number; entry: ArrayBuffer }>(
        "SELECT number, CAST(entry AS BLOB) AS entry FROM journal WHERE number > ? AND number <= ? ORDER BY number LIMIT ?",
        previous,
        last,
        PAGE_ENTRIES,
      );
      if (rows.length === 0) return yield gap(previous + 1, last);
      for (const { number, entry } of rows) {
        if (number <= previous) throw new Damage(database.path, `the journal is out of order after entry ${previous}`);
        if (number > previous + 1) yield gap(previous + 1, number - 1);
        const read = (): JournalEntry =>
          decode(JOURNAL_ENTRY, unseal(entry, database, `journal entry ${number}`), format, database);
        yield [number, orDamage(read)];
        previous = number;
      }
    }
  }
}

function warningOf({ damage, passedOver }: Found, which: "oldest" | "latest", entryCount: number): string {
  const start = `The store is damaged (${damage.join("; ")}).`;
  if (which === "oldest") return `${start} The events start at the oldest checkpoint that is sound`;
  if (!passedOver) return `${start} Going on from its copy, with nothing lost. Check the disk`;
  const fallback = `${start} Going on from an older checkpoint and ${entryCount} entries of the journal`;
  return passedOver.spare
    ? `${fallback}, with nothing lost. Check the disk`
    : `${fallback}. Ticks and fills from a WebSocket that were still waiting are lost: check the positions, and the disk`;
}
