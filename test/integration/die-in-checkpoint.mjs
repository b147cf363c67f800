// Loaded before the monitor. A small checkpoint is written too fast for a kill from outside to be sure of hitting it.
import { Database } from "../../dist/connectors/sqlite/database.js";

let writesLeft = Number(process.env.CHECKPOINT_WRITES_BEFORE_DEATH);
let isStopping = false;
let isWritingCheckpoint = false;
process.once("SIGTERM", () => {
  isStopping = true;
});

const { run } = Database.prototype;
Database.prototype.run = function (sql, ...values) {
  run.call(this, sql, ...values);
  isWritingCheckpoint ||= isStopping && sql.includes("checkpoint_pieces");
  if (isWritingCheckpoint && --writesLeft === 0) process.kill(process.pid, "SIGKILL");
};
