import { formatTime } from "../../src/market/time.js";
import type { Checkpoint } from "../../src/pipeline/ports.js";
import { CHECKPOINT, CHECKPOINT_SPARE } from "../../src/storage/monitor.js";
import { takeAll } from "./chores.js";
import { Damage, type Database, orDamage } from "./database.js";
import { bytesAt, decode, seal, unseal } from "./format.js";

export const PIECE_BYTES = 1 << 20;
/** Older checkpoints are kept this many to the retention period, as the points from which the journal can be cut. */
const CHECKPOINTS_KEPT = 7;
/** A spare starts with its checkpoint's `after_entry` as a double, which puts that under a checksum. */
const PLACE_BYTES = 8;

/** A checkpoint with none before it has nothing to fall back on, and so has a copy. */
const PIECE_TABLES = ["checkpoint_pieces", "checkpoint_copies"] as const;
type PieceTable = (typeof PIECE_TABLES)[number];

interface Row {
  readonly id: number;
  readonly after_entry: number;
  readonly at_ms: number;
  readonly bytes: number;
}

type Spare = Omit<Checkpoint, "engine">;

export interface Found {
  readonly checkpoint: Checkpoint;
  readonly afterEntry: number;
  /** What was passed over on the way to it. */
  readonly damage: readonly string[];
  /** Whether a later checkpoint was passed over, and its spare if that is sound. */
  readonly passedOver?: { readonly spare: Spare | undefined };
}

/** Checkpoints in pieces. One exists only once its row does, which is written after its last piece. */
export class Checkpoints {
  /** They go when the next one is whole. */
  private readonly damagedIds = new Set<number>();

  constructor(
    private readonly database: Database,
    private readonly format: number,
  ) {}

  /** The entry after which the oldest was taken. */
  get oldestEntry(): number | undefined {
    return this.database.number("SELECT min(after_entry) FROM checkpoints");
  }

  get latestBytes(): number {
    return this.rows().at(-1)?.bytes ?? 0;
  }

  /** The first sound one from that end. */
  read(which: "oldest" | "latest"): Found | undefined {
    const rows = which === "oldest" ? this.rows() : this.rows().reverse();
    const damage: string[] = [];
    for (const row of rows) {
      for (const table of this.tablesOf(row)) {
        const checkpoint = orDamage(() => this.checkpointOf(row, table));
        if (checkpoint instanceof Damage) {
          damage.push(checkpoint.detail);
          this.damagedIds.add(row.id);
          continue;
        }
        const found = { checkpoint, afterEntry: row.after_entry, damage };
        return which === "oldest" ? found : this.withLaterSpare(found, row === rows[0]);
      }
    }
    if (damage.length > 0) throw new Damage(this.database.path, damage.join("; "));
    return undefined;
  }

  /** Reads all of every one. */
  *faults(): Generator<string> {
    for (const row of this.rows()) {
      const reads = this.tablesOf(row).map((table) => (): unknown => this.checkpointOf(row, table));
      for (const read of [...reads, () => this.spareOf(row)]) {
        const result = orDamage(read);
        if (result instanceof Damage) yield result.detail;
      }
    }
  }

  /** Writes each one again in the present format, within the caller's transaction. A damaged one stays as it is. */
  rewrite(): void {
    const { database } = this;
    takeAll(this.sweep());
    for (const row of this.rows()) {
      const checkpoint = orDamage(() => this.checkpointOf(row, "checkpoint_pieces"));
      if (checkpoint instanceof Damage) continue;
      const bytes = CHECKPOINT.encode(checkpoint);
      database.run("DELETE FROM checkpoint_pieces WHERE checkpoint = ?", row.id);
      takeAll(this.writePieces("checkpoint_pieces", row.id, bytes));
      database.run("UPDATE checkpoints SET bytes = ? WHERE id = ?", bytes.length, row.id);
    }
  }

  /**
   * Copies the checkpoint at once. `write` stores its pieces, in one step if it is small, and `enter` then makes it the
   * latest and lets go of those that are no longer needed.
   */
  draft(
    checkpoint: Checkpoint,
    afterEntry: number,
    nowMs: number,
    retentionMs: number,
  ): { write(): Generator<void, void>; enter(): void } {
    const { database } = this;
    const bytes = CHECKPOINT.encode(checkpoint);
    const { engine: _, ...rest } = checkpoint;
    const spare = Buffer.concat([Buffer.alloc(PLACE_BYTES), CHECKPOINT_SPARE.encode(rest)]);
    spare.writeDoubleBE(afterEntry);
    const earlier = this.rows().filter((row) => row.after_entry < afterEntry && !this.damagedIds.has(row.id));
    const id =
      Math.max(...PIECE_TABLES.map((table) => database.number(`SELECT max(checkpoint) FROM ${table}`) ?? 0)) + 1;
    const pieces = PIECE_TABLES.slice(0, earlier.length > 0 ? 1 : 2).map((table) => this.writePieces(table, id, bytes));
    return {
      *write(): Generator<void, void> {
        for (const steps of pieces) yield* steps;
      },
      enter: (): void => {
        const kept = new Set(stillNeeded(earlier, nowMs, retentionMs).map((row) => row.after_entry));
        for (const { after_entry } of this.rows())
          if (!kept.has(after_entry)) database.run("DELETE FROM checkpoints WHERE after_entry = ?", after_entry);
        database.run("DELETE FROM checkpoint_spares WHERE checkpoint NOT IN (SELECT id FROM checkpoints)");
        database.run("INSERT INTO checkpoints VALUES (?, ?, ?, ?)", afterEntry, id, nowMs, bytes.length);
        database.run("INSERT INTO checkpoint_spares VALUES (?, ?)", id, seal(spare));
      },
    };
  }

  /** Removes the pieces of checkpoints that were let go, or that a crash left unfinished. */
  *sweep(): Generator<void, void> {
    const { database } = this;
    for (const table of PIECE_TABLES) {
      const sql = `SELECT rowid FROM ${table} WHERE checkpoint NOT IN (SELECT id FROM checkpoints)`;
      for (const { rowid } of database.rows<{ rowid: number }>(sql)) {
        yield;
        database.run(`DELETE FROM ${table} WHERE rowid = ?`, rowid);
      }
    }
  }

  /** A spare from further on in the journal also shows a checkpoint whose row has been lost. */
  private withLaterSpare(found: Found, isLatest: boolean): Found {
    const { database } = this;
    const id = database.hasTable("checkpoint_spares")
      ? database.number("SELECT max(checkpoint) FROM checkpoint_spares")
      : undefined;
    const spare = id === undefined ? undefined : orDamage(() => this.spareOf({ id, at_ms: Number.NaN }));
    if (spare && !(spare instanceof Damage) && spare.afterEntry > found.afterEntry) {
      const damage = isLatest ? [...found.damage, "the latest checkpoint is missing"] : found.damage;
      return { ...found, damage, passedOver: { spare: spare.value } };
    }
    return isLatest ? found : { ...found, passedOver: { spare: undefined } };
  }

  private tablesOf({ id }: Row): readonly PieceTable[] {
    const { database } = this;
    const hasCopy =
      database.hasTable("checkpoint_copies") &&
      database.number("SELECT 1 FROM checkpoint_copies WHERE checkpoint = ?", id);
    return PIECE_TABLES.slice(0, hasCopy ? 2 : 1);
  }

  private checkpointOf(row: Row, table: PieceTable): Checkpoint {
    const { database } = this;
    const name = `${table === "checkpoint_copies" ? "the copy of " : ""}${nameOf(row)}`;
    const spare = orDamage(() => this.spareOf(row));
    if (!(spare instanceof Damage) && spare && spare.afterEntry !== row.after_entry)
      throw new Damage(database.path, `${name} has the wrong place in the journal`);
    const pieces: Buffer[] = [];
    let start = 0;
    while (start < row.bytes) {
      const [piece] = database.rows<{ bytes: ArrayBuffer }>(
        bytesAt(table, "bytes", "checkpoint", "start"),
        row.id,
        start,
      );
      const bytes = piece && unseal(piece.bytes, database, name);
      if (!bytes?.length) throw new Damage(database.path, `${name} has a gap`);
      pieces.push(bytes);
      start += bytes.length;
    }
    if (start === 0 || start !== row.bytes) throw new Damage(database.path, `${name} has the wrong length`);
    return decode(CHECKPOINT, Buffer.concat(pieces), this.format, database);
  }

  /** Undefined if an older release wrote the checkpoint. */
  private spareOf(row: Pick<Row, "id" | "at_ms">): { afterEntry: number; value: Spare } | undefined {
    const { database } = this;
    if (!database.hasTable("checkpoint_spares")) return undefined;
    const sql = "SELECT CAST(bytes AS BLOB) AS bytes FROM checkpoint_spares WHERE checkpoint = ?";
    const [spare] = database.rows<{ bytes: ArrayBuffer }>(sql, row.id);
    if (!spare) return undefined;
    const bytes = unseal(spare.bytes, database, `the spare of ${nameOf(row)}`);
    return {
      afterEntry: bytes.readDoubleBE(),
      value: decode(CHECKPOINT_SPARE, bytes.subarray(PLACE_BYTES), this.format, database),
    };
  }

  private *writePieces(table: PieceTable, id: number, bytes: Buffer): Generator<void, void> {
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      if (start > 0) yield;
      const piece = seal(bytes.subarray(start, start + PIECE_BYTES));
      this.database.run(`INSERT INTO ${table} VALUES (?, ?, ?)`, id, start, piece);
    }
  }

  /** Oldest first. */
  private rows(): Row[] {
    return this.database.rows<Row>("SELECT * FROM checkpoints ORDER BY id");
  }
}

/** Of those before a new one: always the last, to fall back on, and enough others to span the retention period. */
function stillNeeded(earlier: readonly Row[], nowMs: number, retentionMs: number): Row[] {
  const kept = [...earlier];
  const [third, second] = [kept.at(-3), kept.at(-2)];
  if (third && second && second.at_ms - third.at_ms < retentionMs / CHECKPOINTS_KEPT) kept.splice(-2, 1);
  return kept.slice(
    Math.max(
      0,
      kept.findLastIndex(({ at_ms }) => at_ms <= nowMs - retentionMs),
    ),
  );
}

function nameOf({ at_ms }: Pick<Row, "at_ms">): string {
  return Number.isNaN(new Date(at_ms).getTime()) ? "a checkpoint" : `the checkpoint of ${formatTime(at_ms)}`;
}
