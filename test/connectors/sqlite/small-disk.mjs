// Runs a store with a dead sink and no effective cap on a small disk, and then lets something else fill that disk.
import { appendFileSync, statfsSync } from "node:fs";
import { join } from "node:path";
import { SqliteStore } from "../../../dist/connectors/sqlite/store.js";

const folder = process.argv[2];
const sink = { name: "dead" };
const seen = {
  lines: [],
  writtenBytes: 0,
  leastFreeBytes: Number.POSITIVE_INFINITY,
  alertsSent: [],
  alertsReceived: [],
};
const log = { error: (line) => seen.lines.push(line), warn() {} };
const open = () => new SqliteStore({ folder, retentionMs: 1e9, keepsReserve: true, sinks: [sink], log });
const padding = "x".repeat(1e6);

function commit(store, entries = []) {
  const id = seen.alertsSent.length;
  // So many events are a batch by themselves.
  const events = [{ type: "alert", id }, { type: "risk", padding }, ...Array(id === 0 ? 5000 : 0).fill({})];
  store.commit({ entries, events, audit: [] });
  seen.alertsSent.push(id);
  seen.writtenBytes += padding.length;
}

function fillDisk() {
  try {
    for (;;) appendFileSync(join(folder, "other"), padding);
  } catch {}
}

const first = open();
for (let i = 0; i < 140; i++) {
  commit(first);
  const { bavail, bsize } = statfsSync(folder);
  seen.leastFreeBytes = Math.min(seen.leastFreeBytes, bavail * bsize);
}
fillDisk();
try {
  // Larger than the write-ahead log, which then cannot grow.
  commit(first, [{ input: { kind: "refused-trade", source: "", raw: padding.repeat(9), cause: "" }, atMs: 0 }]);
} catch (error) {
  seen.failure = error.message;
}
first.close();

for (let start = 0; start < 2; start++) {
  fillDisk();
  const store = open();
  for (let i = 0; i < 25; i++) commit(store);
  for (let batch = start === 1 && store.undelivered(sink); batch; batch = store.undelivered(sink)) {
    seen.alertsReceived.push(...batch.records.filter(({ type }) => type === "alert").map(({ id }) => id));
    store.markDelivered(sink, batch.mark);
  }
  store.close();
}
console.log(JSON.stringify(seen));
