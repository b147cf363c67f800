import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { databasePath, readJournal } from "../../../connectors/sqlite/folder.js";
import { openDatabase } from "../../../connectors/sqlite/format.js";
import { SqliteStore } from "../../../connectors/sqlite/store.js";
import { scratchFolder } from "../../support/scratch.js";

const HOUR_MS = 3_600_000;
const [everything, alerts] = [{ name: "everything" }, { name: "alerts", alertsOnly: true }];
const nothing = { entries: [], events: [], audit: [] };

afterEach(() => vi.useRealTimers());

function opened(folder, sinks = [everything, alerts]) {
  const lines = [];
  const log = { warn: (line) => lines.push(line), error: (line) => lines.push(line) };
  const store = new SqliteStore({ folder, retentionMs: 70 * HOUR_MS, sinks, log });
  onTestFinished(() => store.close());
  return { store, lines };
}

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
      entries: [{ atMs: 1 }],
      events: [{ type: "alert" }],
      audit: [{ at: "now" }],
      checkpoint: { unwritable() {} },
    }),
  ).toThrow();
  expect([store.recover(), store.undelivered(everything), store.auditTrail(0, 9)]).toEqual([undefined, undefined, []]);
});

test("retention bounds the journal, the checkpoints and a dead sink's backlog, and what is kept still replays", () => {
  vi.useFakeTimers({ now: 0, toFake: ["Date"] });
  const folder = scratchFolder().path();
  const { store, lines } = opened(folder);
  for (let hour = 0; hour < 300; hour++) {
    vi.setSystemTime(hour * HOUR_MS);
    store.commit({
      ...nothing,
      entries: [{ atMs: hour }],
      events: [{ type: "risk" }],
      checkpoint: { lastBarMs: hour },
    });
  }
  const { checkpoint, entries } = readJournal(folder);
  expect(checkpoint.lastBarMs).toBe(220);
  expect([...entries].map(({ atMs }) => atMs)).toEqual(Array.from({ length: 79 }, (_, i) => 221 + i));
  expect(openDatabase(databasePath(folder)).number("SELECT count(*) FROM checkpoints")).toBe(9);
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
