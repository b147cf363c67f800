import { afterEach, expect, test, vi } from "vitest";
import { PIECE_BYTES } from "../../../connectors/sqlite/checkpoints.js";
import { databasePath, readJournal } from "../../../connectors/sqlite/folder.js";
import { openDatabase } from "../../../connectors/sqlite/format.js";
import { SqliteStore } from "../../../connectors/sqlite/store.js";
import { checkpointOf } from "../../support/checkpoints.js";
import { scratchFolder } from "../../support/scratch.js";
import { alerts, entryAt, everything, HOUR_MS, nothing, opened } from "./opened.js";

const { engine } = checkpointOf();

afterEach(() => vi.useRealTimers());

test("each sink has its own place, which outlasts the process, and a new sink starts with the next event", () => {
  const folder = scratchFolder().path();
  const { store } = opened(folder);
  const events = [
    { type: "risk", id: "1" },
    { type: "alert", id: "2" },
  ];
  store.commit({ ...nothing, events });
  expect(store.undelivered(alerts).records).toEqual([events[1]]);
  store.markDelivered(alerts, store.undelivered(alerts).mark);
  const { store: again } = opened(folder, [everything, alerts, { name: "new" }]);
  expect([everything, alerts, { name: "new" }].map((sink) => again.undelivered(sink)?.records)).toEqual([
    events,
    undefined,
    undefined,
  ]);
  expect(opened(folder, [alerts]).lines).toEqual([
    "Sink everything is no longer in the config, and 2 events never reached it",
  ]);
});

test("a commit that fails leaves nothing of itself", () => {
  const { store } = opened(scratchFolder().path());
  expect(() =>
    store.commit({
      entries: [entryAt(1)],
      events: [{ type: "alert" }],
      audit: [{ at: "now" }],
      checkpoint: { ...checkpointOf(), lastBarMs: "never" },
    }),
  ).toThrow('a checkpoint cannot be stored: lastBarMs is "never"');
  expect([store.recover(), store.undelivered(everything), store.auditTrail(0, 9)]).toEqual([undefined, undefined, []]);
});

test("retention bounds the journal, the checkpoints and a dead sink's backlog, and what is kept still replays", () => {
  vi.useFakeTimers({ now: 0 });
  const folder = scratchFolder().path();
  const { store, lines } = opened(folder);
  for (let hour = 0; hour < 300; hour++) {
    vi.setSystemTime(hour * HOUR_MS);
    store.commit({
      ...nothing,
      entries: [entryAt(hour)],
      events: [{ type: "risk" }],
      checkpoint: checkpointOf(engine, hour),
    });
  }
  const { checkpoint, entries } = readJournal(folder);
  expect(checkpoint.lastBarMs).toBe(220);
  expect([...entries].map(({ atMs }) => atMs)).toEqual(Array.from({ length: 79 }, (_, i) => 221 + i));
  expect(openDatabase(databasePath(folder)).number("SELECT count(*) FROM checkpoints")).toBe(10);
  expect(store.recover().checkpoint.lastBarMs).toBe(299);
  expect(store.backlog(everything)).toEqual({ waiting: 71, dropped: 229 });
  expect(lines[0]).toMatch(/Sink everything lost 1 events/);
});

test("the audit trail takes any text, and can be neither changed nor cut", () => {
  const folder = scratchFolder().path();
  const { store } = opened(folder);
  const record = { at: "now", actor: "'); DROP TABLE audit; --", action: "commented", subject: "\0", detail: "\ud800" };
  store.commit({ ...nothing, audit: [record, record] });
  const database = openDatabase(databasePath(folder));
  for (const sql of ["DELETE FROM audit", "UPDATE audit SET at = ''"])
    expect(() => database.execute(sql)).toThrow("append-only");
  expect(store.auditTrail(1, 9)).toEqual([{ number: 2, ...record }]);
});

const cellsOf = (checkpoint) => checkpoint.engine.parts.history.moves.columns.get("A").observed;

function large(lastBarMs = 0) {
  const checkpoint = checkpointOf(undefined, lastBarMs);
  const observed = new Uint8Array(3.5 * PIECE_BYTES).map((_, i) => i % 251);
  checkpoint.engine.parts.history.moves.columns.set("A", {
    values: new Float64Array(),
    observed,
    observations: 0,
    nonZero: 0,
  });
  return checkpoint;
}

function recovered(folder) {
  const { checkpoint, entries } = opened(folder).store.recover();
  expect(Buffer.compare(cellsOf(checkpoint), cellsOf(large()))).toBe(0);
  return [checkpoint.lastBarMs, [...entries].map(({ atMs }) => atMs)];
}

test("a large checkpoint is of the moment it was given, and the one before serves until it is whole", () => {
  vi.useFakeTimers();
  const folder = scratchFolder().path();
  const { store } = opened(folder);
  store.commit({ ...nothing, checkpoint: large(0) });
  const checkpoint = large(1);
  store.commit({ ...nothing, entries: [entryAt(1)], checkpoint });
  cellsOf(checkpoint).fill(0);
  vi.advanceTimersToNextTimer();
  store.commit({ ...nothing, entries: [entryAt(2)] });
  expect(recovered(folder)).toEqual([0, [1, 2]]);
  vi.advanceTimersByTime(10_000);
  expect(recovered(folder)).toEqual([1, [2]]);
});

test("the pieces that a crash left, and those of checkpoints that are let go, are removed", () => {
  vi.useFakeTimers();
  const folder = scratchFolder().path();
  const crashed = new SqliteStore({ folder, retentionMs: HOUR_MS, sinks: [], log: console });
  for (const bar of [0, 1]) crashed.commit({ ...nothing, entries: [entryAt(bar)], checkpoint: large(bar) });
  vi.clearAllTimers();
  const { store } = opened(folder);
  for (const bar of [2, 3, 4]) store.commit({ ...nothing, entries: [entryAt(bar)], checkpoint: large(bar) });
  vi.advanceTimersByTime(10_000);
  expect(recovered(folder)).toEqual([4, []]);
  // The oldest and the latest two.
  expect(openDatabase(databasePath(folder)).number("SELECT count(*) FROM checkpoint_pieces")).toBe(3 * 4);
});

test("a piece that cannot be written fails the next commit", () => {
  vi.useFakeTimers();
  const folder = scratchFolder().path();
  const { store } = opened(folder);
  for (const bar of [0, 1]) store.commit({ ...nothing, entries: [entryAt(bar)], checkpoint: large(bar) });
  openDatabase(databasePath(folder)).execute(
    "CREATE TRIGGER refuse BEFORE INSERT ON checkpoint_pieces BEGIN SELECT RAISE(ABORT, 'no room'); END",
  );
  vi.advanceTimersByTime(10_000);
  expect(() => store.commit({ ...nothing, entries: [entryAt(2)] })).toThrow("no room");
  expect(recovered(folder)).toEqual([0, [1]]);
});
