import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { Database } from "../../connectors/sqlite/database.js";
import { databasePath, readJournal } from "../../connectors/sqlite/folder.js";
import { formatOf, seal } from "../../connectors/sqlite/format.js";
import { Journal } from "../../connectors/sqlite/journal.js";
import { SqliteStore } from "../../connectors/sqlite/store.js";
import { flipBit, LATEST } from "../connectors/sqlite/opened.js";
import { firstDifference } from "../support/checkpoints.js";
import { startTailwatch, tailwatch } from "../support/cli.js";
import { startFeed } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";
import { samplesOf } from "./samples.js";

const sample = samplesOf("sqlite").find(({ version }) => version === 1);

function oldStore() {
  const scratch = scratchFolder();
  const folder = scratch.path("state");
  mkdirSync(folder);
  writeFileSync(databasePath(folder), Buffer.from(sample.store, "base64"));
  const use = (work) => {
    const database = new Database(databasePath(folder));
    try {
      return work(database);
    } finally {
      database.close();
    }
  };
  return {
    scratch,
    folder,
    use,
    config: scratch.write("tailwatch.yaml", stringify(sample.config)),
    tables: (names = ["journal", "checkpoints", "checkpoint_pieces", "outbox", "sinks", "audit"]) =>
      use((database) => names.map((name) => database.rows(`SELECT * FROM ${name}`).map(withBlobsAsText))),
    /** Returns what it logged. */
    open() {
      const lines = [];
      const sinks = use((database) => database.rows("SELECT name FROM sinks"));
      new SqliteStore({
        folder,
        retentionMs: 1,
        sinks,
        log: { info: (line) => lines.push(line), warn: (line) => lines.push(line) },
      }).close();
      return lines;
    },
  };
}

const withBlobsAsText = (row) =>
  Object.values(row).map((value) => (value instanceof ArrayBuffer ? Buffer.from(value).toString("base64") : value));

function journalIn(folder) {
  const { checkpoint, entries } = readJournal(folder);
  return [checkpoint, ...entries];
}

test("a migration keeps the whole journal, every checkpoint, the outbox and the audit trail, and is made once", () => {
  const store = oldStore();
  store.use((database) => database.run("INSERT INTO outbox VALUES ('events', 1e9, 0, ?)", seal(Buffer.from("[]"))));
  const untouched = ["outbox", "sinks", "audit"];
  const checkpoints = () => store.use((database) => database.rows("SELECT after_entry, at_ms FROM checkpoints"));
  const before = [journalIn(oldStore().folder), store.tables(untouched), checkpoints()];
  expect(checkpoints().length).toBeGreaterThan(1);
  expect(store.open()).toEqual([
    expect.stringContaining("from format 1 to format 2"),
    expect.stringContaining("Sealed"),
    expect.any(String),
  ]);
  expect(store.use(formatOf)).toBe(2);
  expect(firstDifference(before, [journalIn(store.folder), store.tables(untouched), checkpoints()])).toBeUndefined();
  expect(store.open()).toEqual([]);
});

test.for(["INSERT INTO checkpoint_pieces", "UPDATE journal", "COMMIT"])(
  "a kill before %s leaves the store as it was, to be migrated at the next start",
  (statement) => {
    const store = oldStore();
    const before = store.tables();
    const script = join(import.meta.dirname, "die-in-migration.mjs");
    expect(spawnSync(process.execPath, [script, store.folder, statement]).signal).toBe("SIGKILL");
    expect([store.use(formatOf), store.tables()]).toEqual([1, before]);
    expect(store.open()).toHaveLength(3);
  },
);

test("so does a full disk", async () => {
  const store = oldStore();
  store.use((database) => database.rows("PRAGMA journal_mode = WAL"));
  const before = store.tables();
  const config = { ...sample.config, sources: [(await startFeed()).source], server: { port: 0 } };
  const cramped = startTailwatch(["run", store.scratch.write("run.yaml", stringify(config))], { fileSizeLimitKb: 200 });
  expect(await cramped.exit).toBe(1);
  expect(cramped.output.stdout + cramped.output.stderr).toMatch(/Migrating the store.*the disk may be full/s);
  expect([store.use(formatOf), store.tables()]).toEqual([1, before]);
});

test("so does a damaged entry that a start would need", () => {
  const store = oldStore();
  flipBit(store.folder, "checkpoint_pieces", "bytes", LATEST);
  flipBit(store.folder, "journal", "entry", "number = (SELECT max(number) FROM journal)");
  const before = store.tables();
  expect(store.open).toThrow("a checksum does not match");
  expect([store.use(formatOf), store.tables()]).toEqual([1, before]);
});

test("a damaged checkpoint or entry that a start can do without does not stop a migration", () => {
  const whole = journalIn(oldStore().folder);
  const [checkpoint, entry] = [oldStore(), oldStore()];
  flipBit(checkpoint.folder, "checkpoint_pieces", "bytes", LATEST);
  flipBit(entry.folder, "journal", "entry", "number = 2");
  for (const store of [checkpoint, entry]) {
    store.open();
    expect(store.use(formatOf)).toBe(2);
  }
  const {
    checkpoint: older,
    entries,
    warning,
  } = checkpoint.use((database) => {
    const reading = new Journal(database).readFrom("latest");
    return { ...reading, entries: [...reading.entries] };
  });
  expect(warning).toContain("Going on from an older checkpoint");
  expect(firstDifference([older, ...entries], whole)).toBeUndefined();
  expect(() => journalIn(entry.folder)).toThrow("journal entry 2");
});

test("journal and backup read an older store, and leave it as it is", async () => {
  const store = oldStore();
  const copy = store.scratch.path("copy.db");
  expect((await tailwatch(["backup", store.config, copy])).code).toBe(0);
  expect(formatOf(new Database(copy))).toBe(1);
  const { code, stdout } = await tailwatch(["journal", store.config]);
  expect([code, JSON.parse(stdout.trim().split("\n").at(-1)).time]).toEqual([0, sample.lastBar]);
  expect(readFileSync(databasePath(store.folder)).toString("base64") === sample.store).toBe(true);
});

test("a table that this release does not know is refused", () => {
  const store = oldStore();
  store.use((database) => database.execute("CREATE TABLE novel (line TEXT)"));
  expect(store.open).toThrow("the store has a table novel, which this release does not know");
});
