import { existsSync, renameSync, rmSync } from "node:fs";
import { crc32 } from "node:zlib";
import { InputError, messageOf } from "../../src/errors.js";
import { FORMAT_VERSION, READABLE_FORMATS, type StoredType } from "../../src/storage/stored-type.js";
import { Damage, Database } from "./database.js";

/** "TWch", which marks the file as Tailwatch's. */
const APPLICATION_ID = 0x54576368;

/** Most of what is written is large blobs, and each page costs calls to the system. */
export const PAGE_BYTES = 16_384;

const SCHEMA = `
  CREATE TABLE journal (number INTEGER PRIMARY KEY AUTOINCREMENT, entry BLOB NOT NULL);
  CREATE TABLE checkpoints (after_entry INTEGER PRIMARY KEY, id INTEGER NOT NULL, at_ms REAL NOT NULL, bytes INTEGER NOT NULL);
  CREATE TABLE checkpoint_pieces (checkpoint INTEGER NOT NULL, start INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (checkpoint, start));
  CREATE TABLE outbox (stream TEXT NOT NULL, mark INTEGER NOT NULL, at_ms REAL NOT NULL, events BLOB NOT NULL, PRIMARY KEY (stream, mark));
  CREATE TABLE sinks (name TEXT NOT NULL, stream TEXT NOT NULL, mark INTEGER NOT NULL, dropped INTEGER NOT NULL, PRIMARY KEY (name, stream));
  CREATE TABLE audit (number INTEGER PRIMARY KEY AUTOINCREMENT, at TEXT NOT NULL, record TEXT NOT NULL);
  CREATE TRIGGER audit_is_never_changed BEFORE UPDATE ON audit BEGIN SELECT RAISE(ABORT, 'the audit trail is append-only'); END;
  CREATE TRIGGER audit_is_never_cut BEFORE DELETE ON audit BEGIN SELECT RAISE(ABORT, 'the audit trail is append-only'); END;
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT_VERSION};
`;

/** The tables that format 2 has gained. A store that lacks one is given it by `migrate`. */
export const ADDED_TABLES = {
  checkpoint_spares: "checkpoint INTEGER PRIMARY KEY, bytes BLOB NOT NULL",
  checkpoint_copies:
    "checkpoint INTEGER NOT NULL, start INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (checkpoint, start)",
  outbox_thinned: "stream TEXT NOT NULL, mark INTEGER NOT NULL, missing INTEGER NOT NULL, PRIMARY KEY (stream, mark)",
  outbox_size: "bytes INTEGER NOT NULL",
  audit_seals: "number INTEGER PRIMARY KEY, hash BLOB NOT NULL",
  audit_head: "number INTEGER NOT NULL, hash BLOB NOT NULL",
} as const;

/** Made under another name and then moved, so that a file without tables is always damage and never a new store. */
export function createDatabase(path: string): void {
  const draft = `${path}.new`;
  if (existsSync(`${path}-wal`)) throw new Damage(path, "the file is missing but its write-ahead log is there");
  for (const leftover of [draft, `${draft}-journal`]) rmSync(leftover, { force: true });
  const database = new Database(draft);
  database.execute(`PRAGMA page_size = ${PAGE_BYTES}`);
  database.transaction(() => database.execute(SCHEMA));
  database.close();
  renameSync(draft, path);
}

/** Checks what the file is before anything is written to it, but reads none of its rows. */
export function openDatabase(path: string): Database {
  if (!existsSync(path)) throw new InputError("there is no store here yet", { file: path });
  const database = new Database(path);
  if (database.number("PRAGMA application_id") !== APPLICATION_ID)
    throw new Damage(path, "it is not a Tailwatch store");
  const version = formatOf(database);
  if (!READABLE_FORMATS.includes(version)) {
    throw new InputError(
      `the store has format ${version}, from a newer release; this one reads up to format ${FORMAT_VERSION}. It was left as it is`,
      { file: path },
    );
  }
  const [unknown] = database
    .rows<{ name: string }>("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'")
    .filter(({ name }) => !SCHEMA.includes(`CREATE TABLE ${name} (`) && !Object.hasOwn(ADDED_TABLES, name));
  if (unknown) {
    throw new InputError(
      `the store has a table ${unknown.name}, which this release does not know. It was left as it is`,
      { file: path },
    );
  }
  return database;
}

const CHECKSUM_BYTES = 4;

/** SQLite checks its own structure but not what it holds, so each value goes with a checksum. */
export function seal(bytes: Uint8Array): Buffer {
  const sealed = Buffer.allocUnsafe(CHECKSUM_BYTES + bytes.length);
  sealed.writeUInt32BE(crc32(bytes));
  sealed.set(bytes, CHECKSUM_BYTES);
  return sealed;
}

/** @param what Names the value, should it be damaged. Damage may also have made it null. */
export function unseal(blob: ArrayBuffer | null, { path }: Database, what: string): Buffer {
  const sealed = Buffer.from(blob ?? new ArrayBuffer(0));
  const bytes = sealed.subarray(CHECKSUM_BYTES);
  if (sealed.length < CHECKSUM_BYTES || sealed.readUInt32BE() !== crc32(bytes))
    throw new Damage(path, `a checksum does not match in ${what}`);
  return bytes;
}

/** The query for a value by its two keys. It checks them in the row, as a damaged index may point to another sound one. */
export function bytesAt(table: string, column: string, key: string, subkey: string): string {
  const rowid = `SELECT rowid FROM ${table} WHERE ${key} = ?1 AND ${subkey} = ?2`;
  return `SELECT CAST(${column} AS BLOB) AS bytes FROM ${table} WHERE rowid = (${rowid}) AND +${key} = ?1 AND +${subkey} = ?2`;
}

/** What SQLite finds wrong with its own structure: in the whole file, or in one table and its indexes. */
export function structuralFaults(
  database: Database,
  pragma: "quick_check" | "integrity_check",
  table?: string,
): string[] {
  const verdicts = database.rows<Record<string, string>>(`PRAGMA ${pragma}(${table ?? 3})`).map((row) => row[pragma]);
  return verdicts.filter((verdict) => verdict !== "ok").map((verdict) => verdict.replaceAll("\n", " "));
}

export function formatOf(database: Database): number {
  return database.number("PRAGMA user_version") ?? 0;
}

/** The bytes have passed their checksum, so a fault here means that another release or Node.js wrote them. */
export function decode<T>(type: StoredType<T>, bytes: Buffer, format: number, { path }: Database): T {
  try {
    return type.decode(bytes, format);
  } catch (error) {
    throw new InputError(`${messageOf(error)}. The store was left as it is`, { file: path });
  }
}
