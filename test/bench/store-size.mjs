// The sizing table of docs/state.md: a real engine's checkpoints, entries and events, in a real store with a dead sink.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Database } from "../../dist/connectors/sqlite/database.js";
import { databasePath } from "../../dist/connectors/sqlite/folder.js";
import { SqliteStore } from "../../dist/connectors/sqlite/store.js";
import { DEFAULT_OUTBOX_BYTES } from "../../dist/src/config/sinks.js";
import { startingAfter } from "../../dist/src/market/bars/bar-builder.js";
import { Floor } from "./floor.mjs";

/** Enough to fill the backtests' windows, which are part of a checkpoint. */
const BARS = 300;
/** The default retention and a seventh more, round the clock. */
const JOURNAL_BARS = 8 * 1440;
/** Those across the retention period with one at each end, the latest two, and one that is being written. */
const CHECKPOINTS = 12;

const size = (bytes) =>
  bytes < 1e6 ? `${Number((bytes / 1e3).toPrecision(2))} kB` : `${Number((bytes / 1e6).toPrecision(2))} MB`;
const IO = "/proc/thread-self/io";
const bytesRead = () => (existsSync(IO) ? Number(/rchar: (\d+)/.exec(readFileSync(IO, "utf8"))[1]) : Number.NaN);

function rowOf(assets, books) {
  const floor = new Floor({ method: "fhs" }, { assets, books });
  const { engine, symbols, prices } = floor;
  const folder = mkdtempSync(join(tmpdir(), "tailwatch-bench-"));
  const open = () => new SqliteStore({ folder, retentionMs: 1e9, sinks: [{ name: "dead" }], log: console });
  const checkpoint = () => ({
    entries: [],
    events: [],
    audit: [],
    checkpoint: { engine: engine.save(), intake: { builder: startingAfter(0) }, lastBarMs: 0 },
  });
  let store = open();
  store.commit(checkpoint());
  for (let i = 0; i < BARS; i++) {
    const { market } = engine.parts;
    // Out along the prices that are left, and back.
    const row = prices[floor.barsSeen + Math.min(i, BARS - i)];
    const input = {
      kind: "bar",
      bar: { ...market.grid.spanFrom(market.state.span.endMs), symbols, prices: [...row] },
      isHistory: false,
    };
    const { events, audit } = engine.beginBar(input, 0).finish();
    store.commit({ entries: [{ input, atMs: 0 }], events, audit });
  }
  store.commit(checkpoint());
  const eventBytes = store.status().outboxBytes / BARS;
  store.close();

  const before = bytesRead();
  store = open();
  store.recover();
  const [startBytes, { file }] = [bytesRead() - before, store.status().bytes];
  store.close();
  const database = new Database(databasePath(folder));
  const onDisk = (table) => database.number("SELECT sum(pgsize) FROM dbstat WHERE name = ?", table) / BARS;
  const checkpointBytes = database.number("SELECT bytes FROM checkpoints ORDER BY id DESC");
  const cells = [
    `${assets}, ${books}`,
    size(checkpointBytes),
    size(onDisk("journal")),
    size(CHECKPOINTS * checkpointBytes + JOURNAL_BARS * onDisk("journal")),
    size(eventBytes),
    `${Number((DEFAULT_OUTBOX_BYTES / eventBytes / 60).toPrecision(2))} h`,
    `${size(startBytes)} of ${size(file)}`,
  ];
  database.close();
  rmSync(folder, { recursive: true });
  return `| ${cells.join(" | ")} |`;
}

console.log(
  "| Symbols, books | Checkpoint | Journal, a bar | Store after 8 days | Events, a bar | 512MB lasts | A start reads |",
);
console.log("|---|---|---|---|---|---|---|");
for (const [assets, books] of [
  [50, 1],
  [100, 50],
  [500, 1000],
])
  console.log(rowOf(assets, books));
