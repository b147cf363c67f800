import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { backUp } from "../../../connectors/sqlite/backup.js";
import { databasePath, readJournal } from "../../../connectors/sqlite/folder.js";
import { PAGE_BYTES } from "../../../connectors/sqlite/format.js";
import { Engine } from "../../../src/engine/engine.js";
import { checkpointOf } from "../../support/checkpoints.js";
import { scratchFolder } from "../../support/scratch.js";
import {
  dropAddedTables,
  entryAt,
  everything,
  execute,
  flipBit,
  flipBitIn,
  HOUR_MS,
  LATEST,
  nothing,
  opened,
  takeAll,
} from "./opened.js";

afterEach(() => vi.useRealTimers());

const { engine } = checkpointOf();
const recordOf = (n) => ({
  at: "2025-01-01T00:00:00Z",
  actor: "ann",
  action: "commented",
  subject: "s",
  detail: `note ${n}`,
});
const waitingAt = (n) => [{ source: "fills", raw: `fill ${n}`, trade: "unread" }];

function checkpointAt(n) {
  const checkpoint = checkpointOf(engine, n);
  return { ...checkpoint, intake: { ...checkpoint.intake, waiting: waitingAt(n) } };
}

/** A closed store with entries, events and audit records 1 to 6, and checkpoints after 0, 2 and 4 of them. */
function filled() {
  const folder = scratchFolder().path();
  const { store, close } = opened(folder);
  store.commit({ ...nothing, checkpoint: checkpointAt(0) });
  for (let n = 1; n <= 6; n++) {
    const checkpoint = n === 2 || n === 4 ? checkpointAt(n) : undefined;
    store.commit({
      entries: [entryAt(n)],
      events: [{ type: "risk", id: `event ${n}` }],
      audit: [recordOf(n)],
      checkpoint,
    });
  }
  close();
  return folder;
}

function recovered(store) {
  const { checkpoint, entries, entryCount } = store.recover();
  const times = [...entries].map(({ atMs }) => atMs);
  expect(entryCount).toBe(times.length);
  return [checkpoint.lastBarMs, times, checkpoint.intake.waiting];
}

/** What `backup` says of the store. One that fails must leave no file. */
function backupVerdict(folder) {
  const target = scratchFolder();
  try {
    backUp(folder, target.path("copy.db"));
    expect(readdirSync(target.path())).toEqual(["copy.db"]);
    return "sound";
  } catch (error) {
    expect([error.name, readdirSync(target.path())], error.message).toEqual(["InputError", []]);
    return error.message;
  }
}

describe("a checkpoint", () => {
  test.for([
    [
      "a flipped bit",
      (folder) => flipBit(folder, "checkpoint_pieces", "bytes", LATEST),
      "checksum does not match in the checkpoint of",
    ],
    ["a lost piece", `DELETE FROM checkpoint_pieces WHERE ${LATEST}`, "has a gap"],
    ["a wrong length", "UPDATE checkpoints SET bytes = bytes - 1 WHERE after_entry = 4", "wrong length"],
    ["a later place", "UPDATE checkpoints SET after_entry = 5 WHERE after_entry = 4", "wrong place"],
    ["an earlier place", "UPDATE checkpoints SET after_entry = 1 WHERE after_entry = 4", "wrong place"],
  ])(
    "with %s gives way to the one before, but for its waiting fills, until the next replaces it",
    ([, harm, words]) => {
      const folder = filled();
      typeof harm === "string" ? execute(folder, harm) : harm(folder);
      expect(backupVerdict(folder)).toContain(words);
      const { store, lines } = opened(folder);
      expect(recovered(store)).toEqual([2, [3, 4, 5, 6], waitingAt(4)]);
      expect([lines, store.status().damaged.checkpoint]).toEqual([[expect.stringContaining(words)], true]);
      store.commit({ ...nothing, checkpoint: checkpointAt(6) });
      expect(backupVerdict(folder)).toBe("sound");
    },
  );

  test("whose row is gone is missed, as its spare is there", () => {
    const folder = filled();
    execute(folder, "DELETE FROM checkpoints WHERE after_entry = 4");
    const { store, lines } = opened(folder);
    expect(recovered(store)).toEqual([2, [3, 4, 5, 6], waitingAt(4)]);
    expect(lines).toEqual([expect.stringContaining("the latest checkpoint is missing")]);
  });

  test("always has another behind it: in a new store, and after a stop longer than the retention period", () => {
    vi.useFakeTimers({ now: 0 });
    const folder = scratchFolder().path();
    const runs = [
      [[], 0],
      [[], 0],
      [[entryAt(1)], 0],
      [[], 0],
      [[entryAt(2)], 1],
    ];
    let count = 0;
    for (const [entries, fallback] of runs) {
      const run = opened(folder);
      count += entries.length;
      run.store.commit({ ...nothing, entries, checkpoint: checkpointAt(count) });
      run.close();
      flipBit(folder, "checkpoint_pieces", "bytes", LATEST);
      const { store, lines, close } = opened(folder);
      expect(recovered(store)).toEqual([fallback, count > 0 ? [count] : [], waitingAt(count)]);
      expect(lines).toEqual([expect.stringContaining("with nothing lost")]);
      close();
      flipBit(folder, "checkpoint_pieces", "bytes", LATEST);
      vi.setSystemTime(Date.now() + 1000 * HOUR_MS);
    }
  });

  test("of an older release has no spare, so the open bars of another length are given up, and the log warns", () => {
    const folder = scratchFolder().path();
    const { store, close } = opened(folder);
    const checkpoint = checkpointAt(0);
    checkpoint.intake.builder.open.bars.push({
      span: new Engine(engine).parts.market.grid.spanFrom(0),
      cells: new Map(),
    });
    store.commit({ ...nothing, checkpoint });
    const configure = { input: { kind: "configure", definition: { ...engine.definition, barMs: 60_000 } }, atMs: 1 };
    store.commit({ ...nothing, entries: [configure], checkpoint: checkpointAt(1) });
    close();
    flipBit(folder, "checkpoint_pieces", "bytes", LATEST);
    dropAddedTables(folder);
    const again = opened(folder);
    expect(again.store.recover().checkpoint.intake.builder.open.bars).toEqual([]);
    expect(again.lines).toEqual([expect.stringContaining("check the positions")]);
  });

  test("that is the oldest costs the journal command its first events, and a start nothing", () => {
    const folder = filled();
    for (const table of ["checkpoint_pieces", "checkpoint_copies"]) flipBit(folder, table, "bytes", "checkpoint = 1");
    expect(readJournal(folder)).toMatchObject({
      entryCount: 4,
      warning: expect.stringContaining("the copy of the checkpoint"),
    });
    expect(recovered(opened(folder).store)).toEqual([4, [5, 6], waitingAt(4)]);
  });
});

test.for([
  [3, (folder, n) => flipBit(folder, "journal", "entry", `number = ${n}`), "does not match in journal entry"],
  [3, (folder, n) => execute(folder, `DELETE FROM journal WHERE number = ${n}`), "lacks entry"],
])("a damaged entry is named, and stops a start only if that needs it (%#)", ([early, harm, words]) => {
  const folder = filled();
  harm(folder, early);
  expect(backupVerdict(folder)).toContain(`${words} ${early}`);
  const { store } = opened(folder);
  expect(recovered(store)).toEqual([4, [5, 6], waitingAt(4)]);
  harm(folder, 6);
  expect(() => recovered(store)).toThrow(`${words} 6`);
});

test.for([1, 3, 6])("a flipped bit in row %i of the outbox costs that row, and holds up no sink", (n) => {
  const folder = filled();
  flipBitIn(folder, `event ${n}`);
  expect(backupVerdict(folder)).toContain(`the outbox's row of events up to ${n}`);
  const { store, lines } = opened(folder);
  store.commit({ ...nothing, events: [{ id: "event 7" }] });
  const others = [1, 2, 3, 4, 5, 6, 7].filter((other) => other !== n);
  expect(takeAll(store, everything).map(({ id }) => id)).toEqual(others.map((other) => `event ${other}`));
  expect(store.backlog(everything)).toEqual({ waiting: 0, dropped: 1 });
  expect(store.status()).toMatchObject({ lost: { damage: 1 }, damaged: { outbox: true } });
  expect(lines.join()).toMatch(/store is damaged.*Sink everything lost 1 events/);
});

test("a row that is gone from the outbox is counted", () => {
  const folder = filled();
  execute(folder, "DELETE FROM outbox WHERE mark = 2");
  const { store } = opened(folder);
  expect(takeAll(store, everything)).toHaveLength(5);
  expect(store.status()).toMatchObject({ lost: { damage: 1 }, damaged: { outbox: true } });
});

test("a sink whose name is damaged is not taken for a new one", () => {
  const folder = filled();
  const bytes = readFileSync(databasePath(folder));
  bytes[bytes.lastIndexOf("everything")] ^= 1;
  writeFileSync(databasePath(folder), bytes);
  expect(() => opened(folder)).toThrow("the store is damaged");
});

test("backup names damage to a spare and to the file's structure, and can keep the copy under another name", () => {
  const [spare, structure, target] = [filled(), filled(), scratchFolder()];
  flipBit(spare, "checkpoint_spares", "bytes", LATEST);
  expect(() => backUp(spare, target.path("copy.db"), true)).toThrow("the spare of the checkpoint");
  expect(readdirSync(target.path())).toEqual(["copy.db.damaged"]);
  const bytes = readFileSync(databasePath(structure));
  bytes[PAGE_BYTES] ^= 0x40;
  writeFileSync(databasePath(structure), bytes);
  expect(backupVerdict(structure)).toContain("no backup was written");
});

describe("the audit trail", () => {
  const UNGUARD = "DROP TRIGGER audit_is_never_changed; DROP TRIGGER audit_is_never_cut;";
  const forged = `'2025-01-01T00:00:00Z', '${JSON.stringify(recordOf(99))}'`;
  const both = (where) => `DELETE FROM audit WHERE ${where}; DELETE FROM audit_seals WHERE ${where}`;

  test.for([
    [
      "a changed record",
      "UPDATE audit SET record = replace(record, 'ann', 'bob') WHERE number = 3",
      "record 3 does not match",
      [3],
    ],
    ["a changed time", "UPDATE audit SET at = '' WHERE number = 6", "record 6 does not match", [6]],
    ["a bit that spoils the text", (folder) => flipBitIn(folder, "note 2", 0x80), "record 2 does not match", [2]],
    ["a removed record", "DELETE FROM audit WHERE number = 1", "record 1 is missing", [1]],
    ["records removed with their seals", both("number IN (2, 3)"), "records 2 to 3 are missing", [3, 4]],
    [
      "an end cut off with its seals",
      `${both("number > 4")}; UPDATE sqlite_sequence SET seq = 4 WHERE name = 'audit'`,
      "records 5 to 6 are missing",
      [6],
    ],
    ["an inserted record", `INSERT INTO audit VALUES (7, ${forged})`, "record 7 has no seal", [7]],
    [
      "records that changed places, with their seals",
      ["audit", "audit_seals"]
        .map(
          (table) =>
            `UPDATE ${table} SET number = -number WHERE number IN (2, 3); UPDATE ${table} SET number = 5 + number WHERE number < 0`,
        )
        .join(";"),
      "record 2 does not match",
      [2, 3, 4],
    ],
  ])("shows %s to backup, to the running store and to a reader", ([, harm, words, marked]) => {
    vi.useFakeTimers();
    const folder = filled();
    typeof harm === "string" ? execute(folder, UNGUARD + harm) : harm(folder);
    expect(backupVerdict(folder)).toContain(words);
    const { store, lines } = opened(folder);
    store.commit({ ...nothing, checkpoint: checkpointAt(6) });
    expect(store.status().damaged.audit).toBe(false);
    vi.advanceTimersByTime(1000);
    expect([store.status().damaged.audit, lines[0]]).toEqual([true, expect.stringContaining(words)]);

    const trail = store.auditTrail(0, 99);
    expect(trail.filter(({ action }) => action === "damaged").map(({ number }) => number)).toEqual(marked);
    for (const { number, ...record } of trail) if (!marked.includes(number)) expect(record).toEqual(recordOf(number));
    const paged = [];
    while (paged.length < trail.length) paged.push(...store.auditTrail(paged.at(-1)?.number ?? 0, 1));
    expect(paged).toEqual(trail);

    // A new record neither hides the damage nor shares in it, unless the seal before it is gone.
    store.commit({ ...nothing, audit: [recordOf(0), recordOf(0)] });
    expect(backupVerdict(folder)).toContain(words);
    expect(store.auditTrail(store.auditEnd() - 1, 9)).toMatchObject([recordOf(0)]);
  });

  test("is checked to its end, and again while the store runs", () => {
    vi.useFakeTimers();
    const folder = scratchFolder().path();
    const { store, lines } = opened(folder);
    store.commit({
      ...nothing,
      audit: Array.from({ length: 1200 }, (_, n) => recordOf(n)),
      checkpoint: checkpointAt(0),
    });
    vi.advanceTimersByTime(60_000);
    expect(lines).toEqual([]);
    execute(folder, `${UNGUARD} UPDATE audit SET at = '' WHERE number = 1100`);
    vi.advanceTimersByTime(1_300_000);
    expect(lines).toEqual(["The audit trail is damaged: audit record 1100 does not match its seal"]);
  });

  test("of an older store is sealed once, as it stands, and its seals are as the docs define them", () => {
    const folder = filled();
    dropAddedTables(folder);
    expect(backupVerdict(folder)).toBe("sound");
    const first = opened(folder);
    expect(first.lines).toEqual([expect.stringContaining("Sealed 6 records")]);
    first.store.commit({ ...nothing, audit: [recordOf(7)] });
    first.close();
    let hash = Buffer.alloc(0);
    for (let n = 1; n <= 7; n++)
      hash = createHash("sha256")
        .update(hash)
        .update(`${n}\n${recordOf(n).at}\n${JSON.stringify(recordOf(n))}`)
        .digest();
    expect(backUp(folder, scratchFolder().path("copy.db"))).toEqual({ number: 7, hash });
    flipBitIn(folder, "note 4");
    const { store, lines } = opened(folder);
    expect([[...lines], store.auditTrail(3, 1)[0].action]).toEqual([[], "damaged"]);
  });
});
