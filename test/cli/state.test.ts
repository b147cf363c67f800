import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { flipBit, flipBitIn, LATEST } from "../connectors/sqlite/opened.js";
import { eventually, readJsonLines, replay, startMonitor, tailwatch } from "../support/cli.js";
import { randomPrices, START_MS, select } from "../support/desk.js";
import { asCsv, settledEvents, startFeed, ticksOf } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";

const ticks = ticksOf(randomPrices(["A", "B"], 120, 1, 0.001), START_MS, 60_000);
const config = {
  bar: "1m",
  lateness: "0s",
  models: { main: { window: 40, refitEvery: 15, refitDelay: 5 } },
  horizons: [1, 7],
  portfolios: { book: { positions: { A: 100, B: -50 } } },
  limits: [{ id: "tight", portfolio: "book", measure: "var", max: 5 }],
};

function stored() {
  const folder = scratchFolder();
  const events = () => readJsonLines(folder.path("events.jsonl"));
  const start = async (changes = {}, options = {}) => {
    const feed = await startFeed();
    const sinks = [{ type: "file", path: "events.jsonl" }];
    const monitor = await startMonitor(
      folder,
      { ...config, sources: [{ ...feed.source, name: "feed" }], sinks, state: "state", ...changes },
      options,
    );
    /** Sends these bars, and the first tick of the next, which closes the last of them. */
    const play = async (from, to) => {
      await feed.send(ticks.slice(2 * from, 2 * to + 1));
      await eventually(() =>
        expect(Date.parse(select(events(), { type: "risk" }).at(-1).time)).toBe(START_MS + to * 60_000),
      );
    };
    return { ...monitor, feed, play };
  };
  return { folder, events, start, database: folder.path("state/tailwatch.db") };
}

test("after a kill and after a clean stop the monitor goes on as if nothing had happened, and its journal says the same", async () => {
  const { folder, events, start } = stored();
  for (const [from, to, signal] of [
    [0, 57, "SIGKILL"],
    [57, 88, "SIGTERM"],
    [88, 119, "SIGKILL"],
  ]) {
    const monitor = await start();
    await monitor.play(from, to);
    await monitor.stop(signal);
  }
  const { events: expected } = await replay(folder, config, [folder.write("all.csv", asCsv(ticks.slice(0, 238)))]);
  expect(select(expected, { kind: "limit" })).toHaveLength(1);
  expect(settledEvents(events())).toEqual(expected);
  const { stdout } = await tailwatch(["journal", folder.path("tailwatch.yaml")]);
  expect(stdout).toBe(readFileSync(folder.path("events.jsonl"), "utf8"));
});

test("a flipped bit in the latest checkpoint changes no event, and neither it nor an altered audit record passes unseen", async () => {
  const { folder, events, start } = stored();
  const first = await start();
  await first.play(0, 70);
  // The next bar is then whole, though open, and only the latest checkpoint has its ticks.
  await first.feed.send(ticks.slice(141, 142));
  await eventually(async () => expect(await first.metric("tailwatch_ticks_total")).toBe(142));
  await first.stop();
  flipBit(folder.path("state"), "checkpoint_pieces", "bytes", LATEST);
  flipBitIn(folder.path("state"), '"actor"');
  expect(await tailwatch(["backup", first.file, folder.path("copy.db")])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/does not match in the checkpoint.*audit record 1 does not match its seal/s),
  });
  expect(readdirSync(folder.path()).filter((name) => name.startsWith("copy"))).toEqual([]);

  const second = await start({ maxOutbox: "2MB" });
  expect(await second.metric("tailwatch_outbox_max_bytes")).toBe(2e6);
  await second.printed(/"error".*Going on from an older checkpoint/);
  await second.play(71, 119);
  await eventually(async () => expect(await second.metric('tailwatch_store_damaged{part="audit"')).toBe(1));
  expect(await second.metric('tailwatch_store_damaged{part="checkpoint"')).toBe(1);
  expect((await (await fetch(`${second.url}/api/v1/audit`)).json()).records[0]).toMatchObject({
    number: 1,
    action: "damaged",
  });
  expect(await second.metric('tailwatch_store_bytes{part="wal"')).toBeGreaterThan(0);
  expect(await second.metric('tailwatch_store_bytes{part="file"')).toBeGreaterThan(0);
  await second.stop();
  const { events: expected } = await replay(folder, config, [folder.write("all.csv", asCsv(ticks.slice(0, 238)))]);
  expect(settledEvents(events())).toEqual(expected);
});

test("a changed config keeps the filters that still apply, and says what must warm up again", async () => {
  const { events, start } = stored();
  const first = await start();
  await first.play(0, 60);
  await first.stop("SIGKILL");
  const before = select(events(), { type: "risk", horizon: "1" }).at(-1);
  const second = await start({
    models: { ...config.models, rival: { method: "historical", window: 30 } },
    portfolios: { book: { positions: { A: 200, B: -100 } } },
  });
  await second.printed(/Model rival needs 30 more returns/);
  expect(await second.metric('tailwatch_var{portfolio="book",model="main",confidence="0.99",horizon="1"')).toBe(
    2 * before.var,
  );
  expect(
    await second.metric('tailwatch_var_observations_total{portfolio="book",model="main",confidence="0.99",horizon="1"'),
  ).toBe(19);
  await second.stop();
  await (await start({ bar: "5m" })).printed(/every model must warm up again/);
});

test("a second process is refused, and a backup of the running one restores", async () => {
  const { folder, start } = stored();
  const monitor = await start();
  await monitor.play(0, 50);
  expect(await tailwatch(["run", monitor.file])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("another tailwatch process is using this state folder"),
  });
  expect(await tailwatch(["backup", monitor.file, folder.path("copy.db")])).toMatchObject({ code: 0 });
  const other = stored();
  mkdirSync(other.folder.path("state"));
  copyFileSync(folder.path("copy.db"), other.database);
  const restored = await other.start();
  await eventually(async () =>
    expect(await restored.metric('tailwatch_var{portfolio="book"')).toBe(
      await monitor.metric('tailwatch_var{portfolio="book"'),
    ),
  );
  expect(await restored.metric('tailwatch_limit_level{limit="tight"')).toBe(2);
});

test("a damaged or newer store gets a clear error and is left as it is", async () => {
  const { start, database } = stored();
  const monitor = await start();
  await monitor.play(0, 50);
  await monitor.stop();
  const sound = readFileSync(database);
  const altered = (change) => {
    const bytes = Buffer.from(sound);
    change(bytes);
    return bytes;
  };
  const inEveryCheckpoint = (bytes) => {
    for (let at = bytes.indexOf("officialModel"); at >= 0; at = bytes.indexOf("officialModel", at)) bytes[at] ^= 1;
  };
  for (const [bytes, cause] of [
    [altered((copy) => copy.writeUInt32BE(99, 60)), /format 99, from a newer release/],
    [altered(inEveryCheckpoint), /damaged \(a checksum does not match in the checkpoint/],
    [sound.subarray(0, sound.length / 2), /damaged/],
    [Buffer.from("not a database, though long enough to be taken for one".repeat(9)), /damaged/],
    [Buffer.alloc(0), /damaged/],
  ]) {
    writeFileSync(database, bytes);
    expect(await tailwatch(["run", monitor.file])).toMatchObject({ code: 2, stderr: expect.stringMatching(cause) });
    expect(readFileSync(database).equals(bytes)).toBe(true);
  }
});

test("a full disk stops the monitor with a clear error, and what it had stored is whole", async () => {
  const { events, start } = stored();
  const cramped = await start({}, { fileSizeLimitKb: 400 });
  let bar = 0;
  const played = (async () => {
    for (; cramped.child.exitCode === null && bar < 119; bar++)
      await Promise.race([cramped.play(bar, bar + 1).catch(() => undefined), cramped.exit]);
  })();
  expect(await cramped.exit).toBe(1);
  await played;
  expect(cramped.output.stderr).toMatch(/tailwatch\.db: .*the disk may be full/);
  await (await start()).play(0, 119);
  const ends = select(settledEvents(events()), { type: "risk", horizon: "1" }).map(({ time }) => Date.parse(time));
  expect(ends).toEqual(Array.from({ length: 119 }, (_, i) => START_MS + (i + 1) * 60_000));
});

test("a file that has grown since it ended gives its new bars after a restart", async () => {
  const folder = scratchFolder();
  const config = {
    bar: "1d",
    state: "state.db",
    sources: [{ type: "file", path: "prices.csv" }],
    portfolios: { book: { positions: { A: 1 } } },
  };
  for (const days of [3, 5]) {
    const rows = Array.from({ length: days }, (_, day) => `2024-01-0${day + 1},${100 + day}`);
    folder.write("prices.csv", ["date,A", ...rows].join("\n"));
    const monitor = await startMonitor(folder, config);
    await eventually(async () => expect(await monitor.metric("tailwatch_portfolio_value")).toBe(99 + days));
    await monitor.stop();
  }
});
