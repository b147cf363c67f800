import type { Log } from "../../src/pipeline/ports.js";
import { FORMAT_VERSION } from "../../src/storage/stored-type.js";
import { AuditChain } from "./audit-chain.js";
import type { Database } from "./database.js";
import { ADDED_TABLES, formatOf } from "./format.js";
import { Journal } from "./journal.js";

/**
 * Brings an older store to the present format. It is one transaction, so a kill, a full disk or damage that recovery
 * cannot get round leaves the store as the older release wrote it. The outbox and the audit trail are JSON in every format.
 */
export function migrate(database: Database, log: Log): void {
  const format = formatOf(database);
  const absent = Object.entries(ADDED_TABLES).filter(([name]) => !database.hasTable(name));
  if (format === FORMAT_VERSION && absent.length === 0) return;
  if (format !== FORMAT_VERSION) log.info(`Migrating the store from format ${format} to format ${FORMAT_VERSION}`);
  const isUnsealed = !AuditChain.isIn(database);
  let sealed = 0;
  database.transaction(() => {
    for (const [name, columns] of absent) database.execute(`CREATE TABLE ${name} (${columns})`);
    database.execute(
      "DELETE FROM outbox_size; INSERT INTO outbox_size SELECT coalesce(sum(length(events)), 0) FROM outbox",
    );
    if (isUnsealed) sealed = new AuditChain(database).sealAll();
    if (format !== FORMAT_VERSION) {
      new Journal(database).rewrite();
      database.execute(`PRAGMA user_version = ${FORMAT_VERSION}`);
    }
    // Throws, unless all that a start needs can be read.
    for (const _ of new Journal(database).readFrom("latest")?.entries ?? []);
  });
  if (sealed > 0)
    log.warn(`Sealed ${sealed} records of the audit trail as they stand. This is due only once, after an upgrade`);
  if (format !== FORMAT_VERSION)
    log.info(`The store now has format ${FORMAT_VERSION}, which older releases do not read`);
}
