import type { Checkpoint } from "../../src/pipeline/ports.js";
import { CHECKPOINT } from "../../src/storage/monitor.js";
import { takeAll } from "./chores.js";
import { type Database, damaged } from "./database.js";
import { decode, seal, unseal } from "./format.js";

export const PIECE_BYTES = 1 << 20;
/** Older checkpoints are kept this many to the retention period, as the points from which the journal can be cut. */
const CHECKPOINTS_KEPT = 7;

interface Row {
  readonly id: number;
  readonly after_entry: number;
  readonly at_ms: number;
  readonly bytes: number;
}

/** Checkpoints in pieces. One exists only once its row does, which is written after its last piece. */
export class Checkpoints {
  constructor(
    private readonly database: Database,
    private readonly format: number,
  ) {}

  /** The entry after which the oldest was taken. */
  get oldestEntry(): number | undefined {
    return this.database.number("SELECT min(after_entry) FROM checkpoints");
  }

  read(which: "oldest" | "latest"): { checkpoint: Checkpoint; afterEntry: number } | undefined {
    const row = this.rows().at(which === "oldest" ? 0 : -1);
    return row && { checkpoint: this.checkpointOf(row), afterEntry: row.after_entry };
  }

  /** Writes each one again in the present format, within the caller's transaction. */
  rewrite(): void {
    const { database } = this;
    takeAll(this.sweep());
    for (const row of this.rows()) {
      const bytes = CHECKPOINT.encode(this.checkpointOf(row));
      database.run("DELETE FROM checkpoint_pieces WHERE checkpoint = ?", row.id);
      takeAll(this.writePieces(row.id, bytes));
      database.run("UPDATE checkpoints SET bytes = ? WHERE id = ?", bytes.length, row.id);
    }
  }

  /** The first step copies the checkpoint, and is the only one for a small checkpoint. */
  *save(checkpoint: Checkpoint, afterEntry: number, nowMs: number, retentionMs: number): Generator<void, void> {
    const { database } = this;
    const bytes = CHECKPOINT.encode(checkpoint);
    const earlier = this.rows();
    const id = (database.number("SELECT max(checkpoint) FROM checkpoint_pieces") ?? 0) + 1;
    yield* this.writePieces(id, bytes);
    const [previous, latest] = [earlier.at(-2), earlier.at(-1)];
    if (previous && latest && latest.at_ms - previous.at_ms < retentionMs / CHECKPOINTS_KEPT) {
      database.run("DELETE FROM checkpoints WHERE id = ?", latest.id);
      earlier.pop();
    }
    database.run("INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?, ?)", afterEntry, id, nowMs, bytes.length);
    const base = earlier.findLast(({ at_ms }) => at_ms <= nowMs - retentionMs);
    if (base) database.run("DELETE FROM checkpoints WHERE after_entry < ?", base.after_entry);
  }

  /** Removes the pieces of checkpoints that were let go, or that a crash left unfinished. */
  *sweep(): Generator<void, void> {
    const { database } = this;
    const sql = "SELECT rowid FROM checkpoint_pieces WHERE checkpoint NOT IN (SELECT id FROM checkpoints)";
    for (const { rowid } of database.rows<{ rowid: number }>(sql)) {
      yield;
      database.run("DELETE FROM checkpoint_pieces WHERE rowid = ?", rowid);
    }
  }

  private checkpointOf(row: Row): Checkpoint {
    const { database } = this;
    const bytes = Buffer.allocUnsafe(row.bytes);
    for (let start = 0; start < row.bytes; ) {
      const [piece] = database.rows<{ bytes: ArrayBuffer }>(
        "SELECT bytes FROM checkpoint_pieces WHERE checkpoint = ? AND start = ?",
        row.id,
        start,
      );
      if (!piece) throw damaged(database.path, "a checkpoint has a gap");
      start += unseal(piece.bytes, database).copy(bytes, start);
    }
    return decode(CHECKPOINT, bytes, this.format, database);
  }

  private *writePieces(id: number, bytes: Buffer): Generator<void, void> {
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      if (start > 0) yield;
      const piece = seal(bytes.subarray(start, start + PIECE_BYTES));
      this.database.run("INSERT INTO checkpoint_pieces VALUES (?, ?, ?)", id, start, piece);
    }
  }

  private rows(): Row[] {
    return this.database.rows<Row>("SELECT * FROM checkpoints ORDER BY after_entry");
  }
}
