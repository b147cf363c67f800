import type { Log } from "../../src/pipeline/ports.js";
import { FORMAT_VERSION } from "../../src/storage/stored-type.js";
import type { Database } from "./database.js";
import { formatOf } from "./format.js";
import { Journal } from "./journal.js";

/**
 * Brings an older store to the present format. It is one transaction, so a kill, a full disk or a value that cannot be
 * read leaves the store as the older release wrote it. The outbox and the audit trail are JSON in every format.
 */
export function migrate(database: Database, log: Log): void {
  const format = formatOf(database);
  if (format === FORMAT_VERSION) return;
  log.info(`Migrating the store from format ${format} to format ${FORMAT_VERSION}`);
  database.transaction(() => {
    new Journal(database).rewrite();
    database.execute(`PRAGMA user_version = ${FORMAT_VERSION}`);
  });
  log.info(`The store now has format ${FORMAT_VERSION}, which older releases do not read`);
}
