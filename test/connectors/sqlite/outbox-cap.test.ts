import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { Random } from "../../../src/math/sampling/random.js";
import { onceCaughtUp } from "../../../src/pipeline/delivery/deliver.js";
import { MemoryStore } from "../../../src/pipeline/delivery/memory-store.js";
import { SinkWorker } from "../../../src/pipeline/delivery/sink-worker.js";
import { checkpointOf } from "../../support/checkpoints.js";
import { scratchFolder } from "../../support/scratch.js";
import { alerts, dropAddedTables, everything, HOUR_MS, nothing, opened, takeAll } from "./opened.js";

afterEach(() => vi.useRealTimers());

const CAP = 1e6;
const PADDING = "x".repeat(70);
const isAlert = ({ type }) => type === "alert";
const ids = (events) => events.map(({ id }) => id).join();

/** Numbered events of about 100 bytes. */
function feed(alertEvery, padding = PADDING) {
  const sent = [];
  const next = (count) => {
    const events = Array.from({ length: count }, (_, i) => sent.length + i).map((id) => ({
      type: id % alertEvery === 0 ? "alert" : "risk",
      id,
      padding,
    }));
    sent.push(...events);
    return { ...nothing, events };
  };
  return { sent, next };
}

const STORES = {
  disk: (sinks) => opened(scratchFolder().path(), sinks, { maxOutboxBytes: CAP }),
  memory(sinks) {
    const lines = [];
    return {
      store: new MemoryStore(sinks, undefined, { maxBytes: CAP, log: { error: (line) => lines.push(line) } }),
      lines,
    };
  },
};

describe.each(Object.keys(STORES))("an outbox (%s)", (kind) => {
  test("stays within its cap, and a dead sink loses the oldest figures but no alert", () => {
    vi.useFakeTimers();
    const healthy = { name: "healthy" };
    const { store, lines } = STORES[kind]([everything, alerts, healthy]);
    const { sent, next } = feed(97);
    const taken = [];
    store.commit(next(1000));
    const tried = store.undelivered(everything);
    for (let i = 0; i < 80; i++) {
      taken.push(...takeAll(store, healthy));
      store.commit(next(1000));
      // Beyond the cap: one batch of 5,000 events, one commit, and the batch of alerts.
      expect(store.status().outboxBytes).toBeLessThan(CAP + 0.8e6);
    }
    expect(store.status().bytes?.file ?? 0).toBeLessThan(3 * CAP);
    const { waiting, dropped } = store.backlog(everything);
    store.markDelivered(everything, tried.mark);
    const received = [...tried.records, ...takeAll(store, everything)];
    expect([received.length, dropped]).toEqual([waiting, sent.length - waiting]);
    expect(ids(received.filter(isAlert))).toBe(ids(sent.filter(isAlert)));
    expect(ids(received.slice(-7000))).toBe(ids(sent.slice(-7000)));
    expect(ids(takeAll(store, alerts))).toBe(ids(sent.filter(isAlert)));
    expect(ids([...taken, ...takeAll(store, healthy)])).toBe(ids(sent));
    expect(store.status()).toMatchObject({ outboxBytes: 0, lost: { cap: dropped, cap_alerts: 0 } });
    vi.advanceTimersByTime(60_000);
    const told = lines.map((line) => Number(/^Sink everything lost (\d+) events, none of them an alert/.exec(line)[1]));
    expect([told.length, told[0] + told[1]]).toEqual([2, dropped]);
  });

  test("loses alerts once it holds nothing else, the oldest first", () => {
    const { store, lines } = STORES[kind]([everything]);
    const { sent, next } = feed(2);
    for (let i = 0; i < 50; i++) store.commit(next(1000));
    const { outboxBytes, lost } = store.status();
    const received = takeAll(store, everything);
    const gone = sent.filter(isAlert).length - received.filter(isAlert).length;
    expect([outboxBytes < CAP + 0.8e6, gone > 0]).toEqual([true, true]);
    expect(lost).toMatchObject({ cap_alerts: gone, cap: sent.length - received.length - gone });
    expect(ids(received.filter(isAlert).slice(-7000))).toBe(ids(sent.filter(isAlert).slice(-7000)));
    expect(lines.at(-1)).toContain("all of them alerts");
  });

  test("makes the pipeline wait for a slow sink that works, so that it loses nothing", async () => {
    const received = [];
    const sink = { name: "slow", write: (records) => nextTurn().then(() => received.push(...records)), close() {} };
    const { store } = STORES[kind]([sink]);
    const worker = new SinkWorker(sink, store, console);
    const { sent, next } = feed(97);
    for (let i = 0; i < 4; i++) {
      store.commit(next(20_000));
      worker.wake();
      await onceCaughtUp([worker], Number.POSITIVE_INFINITY);
    }
    await worker.close(Number.POSITIVE_INFINITY);
    expect(ids(received)).toBe(ids(sent));
  });
});

test.for([1, 2, 3])(
  "through stalls, restarts and expiry, each event is delivered once or counted (seed %i)",
  (seed) => {
    vi.useFakeTimers({ now: 0 });
    const random = new Random(seed);
    const chance = (probability) => random.uniform() < probability;
    const folder = scratchFolder().path();
    const sinks = [everything, alerts, { name: "second" }, { name: "third" }];
    const open = () => opened(folder, sinks, { maxOutboxBytes: 2e5 });
    let { store, close } = open();
    const { sent, next } = feed([3, 40, 900][seed - 1], "");
    const received = sinks.map(() => []);
    const tried = [];
    for (let step = 0; step < 80; step++) {
      store.commit(next(1 + Math.floor(2000 * random.uniform())));
      for (const [i, sink] of sinks.entries()) {
        tried[i] ??= store.undelivered(sink);
        if (!tried[i] || !chance(0.04 * (i + 1))) continue;
        store.markDelivered(sink, tried[i].mark);
        received[i].push(...tried[i].records);
        tried[i] = undefined;
      }
      if (!chance(0.07)) continue;
      close();
      ({ store, close } = open());
      tried.length = 0;
      vi.setSystemTime(Date.now() + 40 * HOUR_MS);
      store.commit({ ...nothing, checkpoint: checkpointOf() });
      vi.advanceTimersByTime(1000);
    }
    for (const [i, sink] of sinks.entries()) {
      const { waiting, dropped } = store.backlog(sink);
      const rest = takeAll(store, sink);
      const all = [...received[i], ...rest];
      expect([rest.length, all.length + dropped]).toEqual([
        waiting,
        (sink.alertsOnly ? sent.filter(isAlert) : sent).length,
      ]);
      expect(all.every(({ id }, k) => k === 0 || id > all[k - 1].id)).toBe(true);
    }
    expect([store.backlog(everything).dropped > 0, store.status().outboxBytes]).toEqual([true, 0]);
  },
);

const bytesRead = () => Number(/rchar: (\d+)/.exec(readFileSync("/proc/thread-self/io", "utf8"))[1]);

test.skipIf(!existsSync("/proc/thread-self/io")).for([1, 1000])(
  "a start after %i hours reads little of a store that is over its cap, which then shrinks and reuses the room",
  (hours) => {
    vi.useFakeTimers({ now: 0 });
    const folder = scratchFolder().path();
    const before = opened(folder, [everything]);
    const { sent, next } = feed(97, "x".repeat(200));
    const text = "x".repeat(1500);
    for (let i = 0; i < 25; i++) {
      const entries = Array(400).fill({ input: { kind: "refused-trade", source: "", raw: text, cause: "" }, atMs: i });
      const audit = Array(100).fill({ at: "now", detail: text });
      before.store.commit({ ...next(4000), entries, audit, checkpoint: checkpointOf() });
    }
    before.close();

    vi.setSystemTime(hours * HOUR_MS);
    const start = bytesRead();
    const { store } = opened(folder, [everything], { maxOutboxBytes: CAP });
    expect([...store.recover().entries]).toEqual([]);
    store.commit({ ...nothing, checkpoint: checkpointOf() });
    store.backlog(everything);
    const { file } = store.status().bytes;
    expect(bytesRead() - start).toBeLessThan(file / 50);

    vi.advanceTimersByTime(10_000);
    expect(store.status().outboxBytes).toBeLessThan(3 * CAP);
    for (let i = 0; i < 8; i++) store.commit(next(4000));
    expect(store.status().bytes.file).toBeLessThan(file + CAP);
    if (hours === 1) expect(ids(takeAll(store, everything).filter(isAlert))).toBe(ids(sent.filter(isAlert)));
  },
);

test("the outbox of an older store is measured when it is first opened", () => {
  const folder = scratchFolder().path();
  const { store, close } = opened(folder, [everything]);
  const commit = feed(97).next(500);
  store.commit(commit);
  close();
  dropAddedTables(folder);
  expect(opened(folder, [everything]).store.status().outboxBytes).toBe(JSON.stringify(commit.events).length + 4);
});

const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", import.meta.dirname]).status === 0;

test.skipIf(!canMount)("a dead sink cannot fill a small disk, and the store starts again on one that is full", () => {
  const script = 'mount -t tmpfs -o size=128m none "$1" && "$2" "$3" "$1"';
  const args = [scratchFolder().path(), process.execPath, join(import.meta.dirname, "small-disk.mjs")];
  const seen = JSON.parse(execFileSync("unshare", ["-rm", "sh", "-c", script, "-", ...args], { encoding: "utf8" }));
  expect(seen.writtenBytes).toBeGreaterThan(128 * 2 ** 20);
  expect(seen.leastFreeBytes).toBeGreaterThan(50e6);
  expect(seen.failure).toContain("the disk may be full");
  expect(seen.alertsReceived).toEqual(seen.alertsSent);
  expect(seen.lines.join("\n")).toMatch(/because the disk is nearly full.*its reserve is now in use/s);
});

test("the cap is written with its unit", () => {
  const capOf = (maxOutbox) =>
    settingsOf({ bar: "1d", portfolios: { book: { positions: { A: 1 } } }, maxOutbox }).config.maxOutbox;
  expect([undefined, "2GB", "1.5 gb", "64MiB"].map(capOf)).toEqual([512e6, 2e9, 1.5e9, 2 ** 26]);
  for (const bad of [512, "512", "-1GB", "5m", "10KB"]) expect(() => capOf(bad)).toThrow("maxOutbox");
});
