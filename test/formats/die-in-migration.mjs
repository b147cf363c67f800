// Opens a store, and dies before the given statement. A small one migrates too fast for a kill from outside to hit it.
import { Database } from "../../dist/connectors/sqlite/database.js";
import { SqliteStore } from "../../dist/connectors/sqlite/store.js";

const [folder, fatal] = process.argv.slice(2);
for (const method of ["run", "execute"]) {
  const original = Database.prototype[method];
  Database.prototype[method] = function (sql, ...values) {
    if (sql.startsWith(fatal)) process.kill(process.pid, "SIGKILL");
    // With so small a cache, what has been written is on the disk, as it is with a large store.
    if (sql.startsWith("BEGIN")) this.rows("PRAGMA cache_size = 2");
    original.call(this, sql, ...values);
  };
}
new SqliteStore({ folder, retentionMs: 1, sinks: [], log: console });
