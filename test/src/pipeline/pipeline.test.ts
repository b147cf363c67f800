import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { runFit } from "../../../src/figures/refit.js";
import { startingAfter } from "../../../src/market/bars/bar-builder.js";
import { TickBatch } from "../../../src/market/ticks.js";
import { acknowledged } from "../../../src/pipeline/acknowledged.js";
import { MemoryStore } from "../../../src/pipeline/delivery/memory-store.js";
import { Monitor } from "../../../src/pipeline/monitor.js";
import { recover } from "../../../src/pipeline/recovery/recover.js";
import { tradeMessageOf } from "../../../src/portfolio/trade-codec.js";
import { eventually } from "../../support/cli.js";
import { randomPrices, START_MS, select, TestDesk } from "../../support/desk.js";

const silent = { debug() {}, info() {}, warn() {}, error() {} };
const fit = async (request) => runFit(request);
const config = {
  bar: "1s",
  lateness: "0s",
  models: { main: { method: "riskmetrics", window: 20 } },
  portfolios: { book: { positions: { A: 1, B: 2 } } },
};
const { definition, rules } = settingsOf(config);

/** One partition for each symbol, each sending `size` bars at a time as fast as it is let. */
function partitioned(rows, size, onBatch = async () => undefined) {
  const source = "test";
  const send = async (emit, symbol, partition) => {
    for (let start = 0; start < rows.length; start += size) {
      await onBatch(symbol, start);
      const batch = new TickBatch(true);
      for (const [t, row] of rows.slice(start, start + size).entries())
        batch.addTrade(symbol, START_MS + (start + t) * 1000, row[symbol]);
      await emit({ kind: "batch", source, partition, batch, backlog: true });
    }
    await emit({ kind: "ended", source, partition });
  };
  const produce = async (emit) => {
    await emit({ kind: "connected", source, partitions: [0, 1] });
    await Promise.all(["A", "B"].map((symbol, partition) => send(emit, symbol, partition)));
  };
  return { name: source, open: (signal) => acknowledged(produce, signal) };
}

function recordingSink(name, write = async () => undefined) {
  const records = [];
  const sink = { name, records, close: async () => undefined };
  sink.write = async (batch) => {
    await write();
    records.push(...batch);
  };
  return sink;
}

const monitorOf = (source, sinks, fills = []) =>
  new Monitor({
    definition,
    rules,
    fills,
    sources: [source],
    sinks,
    store: new MemoryStore(sinks),
    fit,
    log: silent,
    isLive: false,
  });

test("a replay refuses a fill from after its last bar, and leaves the figures as they were", async () => {
  const rows = randomPrices(["A", "B"], 30);
  const batch = [10, 40].map((bar) =>
    tradeMessageOf({ id: bar, portfolio: "book", symbol: "A", quantity: 5, time: START_MS + bar * 1000 }),
  );
  const messages = [
    { kind: "connected", partitions: [0] },
    { kind: "batch", partition: 0, batch, backlog: true },
    { kind: "ended", partition: 0 },
  ];
  const open = () =>
    acknowledged(async (emit) => {
      for (const message of messages) await emit({ source: "fills", ...message });
    });
  const sink = recordingSink("all");
  await monitorOf(partitioned(rows, 7), [sink], [{ name: "fills", open }]).run(new AbortController().signal);
  expect(select(sink.records, { type: "risk" }).at(-1).value).toBe(6 * rows[29].A + 2 * rows[29].B);
  expect(select(sink.records, { kind: "data" })).toMatchObject([
    { message: expect.stringContaining("later than the last bar") },
  ]);
});

test("a partition that is far ahead waits for the slowest, and nothing is lost", async () => {
  const reached = { A: 0, B: 0 };
  let lead = 0;
  const source = partitioned(randomPrices(["A", "B"], 5000), 100, async (symbol, start) => {
    if (symbol === "B") await sleep(2);
    reached[symbol] = start;
    lead = Math.max(lead, reached.A - reached.B);
  });
  const sink = recordingSink("all");
  await monitorOf(source, [sink]).run(new AbortController().signal);
  expect(lead).toBeGreaterThan(900);
  expect(lead).toBeLessThanOrEqual(1300);
  expect(select(sink.records, { type: "risk", status: "ok" })).toHaveLength(4980);
});

test("a sink that is down delays neither the engine nor another sink, and later gets everything in order", async () => {
  let isDown = true;
  const [healthy, failing] = [
    recordingSink("healthy"),
    recordingSink("failing", async () => (isDown ? Promise.reject(new Error("down")) : undefined)),
  ];
  const running = monitorOf(partitioned(randomPrices(["A", "B"], 60), 5), [failing, healthy]).run(
    new AbortController().signal,
  );
  await eventually(() => expect(select(healthy.records, { type: "risk" })).toHaveLength(60));
  expect(failing.records).toEqual([]);
  isDown = false;
  expect(await running).toBe(0);
  expect(failing.records).toEqual(healthy.records);
});

test("a live bar does not wait for a challenger's fit, and its journal gives the same events again", async () => {
  const slow = [];
  const models = { ...config.models, rival: { method: "historical", window: 20 } };
  const desk = new TestDesk({ ...config, confidence: 0.95, models }, (request) =>
    request.method === "historical"
      ? new Promise((resolve) => slow.push(() => resolve(runFit(request))))
      : fit(request),
  );
  const checkpoint = {
    engine: structuredClone(desk.engine.save()),
    intake: { builder: startingAfter(0) },
    lastBarMs: 0,
  };
  const steps = [];
  for (const [t, row] of randomPrices(["A", "B"], 30).entries()) {
    if (t === 25) slow[0]();
    await sleep(0);
    const bar = {
      ...desk.parts.market.grid.spanFrom(START_MS + t * 1000),
      symbols: Object.keys(row),
      prices: Object.values(row),
    };
    steps.push(await desk.stepper.step({ input: { kind: "bar", bar, isHistory: false }, atMs: 0, isUrgent: true }));
  }
  const statusOf = (t, model) => select(steps[t].events, { type: "risk", model })[0].status;
  expect([statusOf(20, "main"), statusOf(24, "rival"), statusOf(25, "rival")]).toEqual(["ok", "warming", "ok"]);
  const again = [];
  await recover({ checkpoint, entries: steps.map(({ entry }) => entry) }, fit, async ({ events }) =>
    again.push(events),
  );
  expect(again).toEqual(steps.map(({ events }) => events));
});
