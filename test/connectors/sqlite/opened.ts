import { readFileSync, writeFileSync } from "node:fs";
import { onTestFinished } from "vitest";
import { Database } from "../../../connectors/sqlite/database.js";
import { databasePath } from "../../../connectors/sqlite/folder.js";
import { ADDED_TABLES } from "../../../connectors/sqlite/format.js";
import { SqliteStore } from "../../../connectors/sqlite/store.js";

export const HOUR_MS = 3_600_000;
export const [everything, alerts] = [{ name: "everything" }, { name: "alerts", alertsOnly: true }];
export const entryAt = (atMs) => ({ input: { kind: "clock" }, atMs });
export const nothing = { entries: [], events: [], audit: [] };

/** A store that is closed with the test, and what it logs. */
export function opened(folder, sinks = [everything, alerts], options = {}) {
  const lines = [];
  const log = { warn: (line) => lines.push(line), error: (line) => lines.push(line) };
  const store = new SqliteStore({ folder, retentionMs: 70 * HOUR_MS, sinks, log, ...options });
  let isOpen = true;
  const close = () => {
    if (isOpen) store.close();
    isOpen = false;
  };
  onTestFinished(close);
  return { store, lines, close };
}

export function execute(folder, sql) {
  const database = new Database(databasePath(folder));
  database.execute(`${sql}; PRAGMA wal_checkpoint(TRUNCATE)`);
  database.close();
}

/** Leaves the store as format 2 first had it. */
export const dropAddedTables = (folder) =>
  execute(
    folder,
    Object.keys(ADDED_TABLES)
      .map((name) => `DROP TABLE ${name}`)
      .join(";"),
  );

/** Flips one bit of the value that the query gives. */
export function flipBit(folder, table, column, where) {
  const database = new Database(databasePath(folder));
  const [{ id, value }] = database.rows(`SELECT rowid AS id, ${column} AS value FROM ${table} WHERE ${where}`);
  const bytes = Buffer.from(value);
  bytes[bytes.length >> 1] ^= 4;
  database.run(`UPDATE ${table} SET ${column} = ? WHERE rowid = ?`, bytes, id);
  database.execute("PRAGMA wal_checkpoint(TRUNCATE)");
  database.close();
}

/** Flips one bit in the file of a closed store, wherever it has the text. */
export function flipBitIn(folder, text, mask = 1) {
  const bytes = readFileSync(databasePath(folder));
  if (!bytes.includes(text)) throw new Error(`The store does not hold ${text}`);
  for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at)) bytes[at] ^= mask;
  writeFileSync(databasePath(folder), bytes);
}

export const LATEST = "checkpoint = (SELECT max(id) FROM checkpoints)";

export function takeAll(outbox, sink) {
  const taken = [];
  for (let batch = outbox.undelivered(sink); batch; batch = outbox.undelivered(sink)) {
    taken.push(...batch.records);
    outbox.markDelivered(sink, batch.mark);
  }
  return taken;
}
