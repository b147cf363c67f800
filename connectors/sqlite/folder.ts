import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../../src/errors.js";
import { Database } from "./database.js";
import { openDatabase } from "./format.js";
import { Journal, type Reading } from "./journal.js";

export function databasePath(folder: string): string {
  return join(folder, "tailwatch.db");
}

/** Holds the folder for this process, by a lock that the system frees however the process ends. Returns its release. */
export function lockFolder(folder: string): () => void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const lock = new Database(join(folder, "lock"));
    lock.execute("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE");
    return () => {
      lock.execute("COMMIT");
      lock.close();
    };
  } catch (error) {
    const isHeld = error instanceof Error && error.cause === "SQLITE_BUSY";
    throw new InputError(
      isHeld ? "another tailwatch process is using this state folder" : `cannot be used for state: ${messageOf(error)}`,
      { file: folder },
    );
  }
}

/** All that the journal still holds, as of now. A monitor may be running on the folder meanwhile. */
export function readJournal(folder: string): Reading | undefined {
  const database = openDatabase(databasePath(folder));
  database.execute("PRAGMA query_only = ON; BEGIN");
  return new Journal(database).readFrom("oldest");
}
