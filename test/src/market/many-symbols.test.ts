import { expect, test } from "vitest";
import { tickReporter } from "../../../src/cluster/reporters.js";
import { settingsOf } from "../../../src/config/load.js";
import { runFit } from "../../../src/figures/refit.js";
import { startingAfter } from "../../../src/market/bars/bar-builder.js";
import { MAX_OTHER_SYMBOLS } from "../../../src/market/bars/tapes.js";
import { TickBatch } from "../../../src/market/ticks.js";
import { MAX_FOLLOWED_AHEAD } from "../../../src/market/unfollowed.js";
import { MAX_QUIET_SYMBOLS } from "../../../src/market/unnamed-symbols.js";
import { acknowledged } from "../../../src/pipeline/acknowledged.js";
import { MemoryStore } from "../../../src/pipeline/delivery/memory-store.js";
import { Monitor } from "../../../src/pipeline/monitor.js";
import { tradeMessageOf } from "../../../src/portfolio/trade-codec.js";
import { randomPrices, START_MS, select, TestDesk } from "../../support/desk.js";
import { Rig } from "./bars/rig.js";

const config = {
  bar: "1s",
  lateness: "0s",
  models: { main: { method: "riskmetrics", window: 20, refitDelay: 1 } },
  portfolios: { book: { positions: { A: 1 } } },
};
const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
const crowd = (second, prefix, count) => names(prefix, count).map((symbol) => [second, 5, symbol]);

function batchOf(ticks) {
  const batch = new TickBatch(false);
  for (const [second, price, symbol] of ticks) batch.addTrade(symbol, START_MS + second * 1000, price);
  return batch;
}

function sourceOf(name, batches, before = undefined) {
  const produce = async (emit) => {
    await emit({ kind: "connected", source: name, partitions: [0] });
    await before;
    for (const batch of batches) await emit({ kind: "batch", source: name, partition: 0, batch, backlog: true });
    await emit({ kind: "ended", source: name, partition: 0 });
    ended.resolve();
  };
  const ended = {};
  const done = new Promise((resolve) => Object.assign(ended, { resolve }));
  return { name, done, open: (signal) => acknowledged(produce, signal) };
}

test("the symbols not seen for longest give way to new ones, also after a restart", () => {
  const rig = new Rig().send([[1, 5, "FIRST"], ...crowd(2, "S", MAX_QUIET_SYMBOLS), [3, 5, "LAST"], [4, 5, "S0"]]);
  rig.restore();
  rig.send([[121, 7, "NEW"]]).end();
  expect(rig.reasons).toEqual([]);
  expect(rig.bars[1]).toMatchObject({ symbols: ["NEW"], prices: [7] });
  const { tapes } = rig.builder.save();
  expect(tapes.size).toBe(MAX_QUIET_SYMBOLS + 1);
  expect(["FIRST", "S1", "S0", "S2", "LAST"].filter((symbol) => !tapes.has(symbol))).toEqual(["FIRST", "S1"]);
});

test("a symbol that is named, held or just traded has room in a full bar, however the ticks are batched", async () => {
  const ticks = [
    ...crowd(0, "S", MAX_OTHER_SYMBOLS),
    ...[0, 1, 2].flatMap((second) => ["A", "TRADED", "OTHER"].map((symbol) => [second, 100 + second, symbol])),
  ];
  const fill = { id: "1", portfolio: "book", symbol: "TRADED", quantity: 10, price: 90, time: START_MS };
  const replay = async (size) => {
    const fills = sourceOf("fills", [[tradeMessageOf(fill)]]);
    const batches = [ticks.slice(0, size), ...ticks.slice(size).map((tick) => [tick])].map(batchOf);
    const monitor = new Monitor({
      ...settingsOf(config),
      sources: [sourceOf("ticks", batches, fills.done)],
      fills: [fills],
      sinks: [],
      store: new MemoryStore([]),
      fit: async (request) => runFit(request),
      log: { debug() {}, info() {}, warn() {}, error() {} },
      isLive: false,
    });
    const events = [];
    monitor.steps$.subscribe((step) => events.push(...step.events));
    await monitor.run(new AbortController().signal);
    return { events, rejected: monitor.counters.rejected.get("too_many_symbols") };
  };
  const [whole, piecemeal] = [await replay(ticks.length), await replay(MAX_OTHER_SYMBOLS)];
  const settled = select(whole.events, { type: "risk", provisional: undefined });
  expect(settled.map(({ value }) => value)).toEqual([1100, 1111, 1122]);
  // OTHER, until the crowd has missed a bar.
  expect(whole.rejected).toBe(2);
  expect(piecemeal).toEqual(whole);
});

test("a cluster's bar builder reports a new symbol among a crowd that changes with every bar", () => {
  const place = { source: "ticks", partition: 0 };
  const reporter = tickReporter(settingsOf(config), place, startingAfter(Number.NEGATIVE_INFINITY));
  const ticks = [
    ...[0, 1, 2].flatMap((second) => [
      [second, 100, "HELD"],
      ...crowd(second + 0.5, `${second}S`, MAX_QUIET_SYMBOLS + 1),
    ]),
    [3, 7, "NEW"],
    [3, 100, "HELD"],
    [4, 1, "A"],
  ];
  const { bars, rejections } = reporter.take(
    { kind: "batch", ...place, batch: batchOf(ticks), backlog: true },
    0,
    Infinity,
  );
  expect(rejections).toEqual([]);
  expect(bars[3]).toMatchObject({ symbols: ["HELD", "NEW"], prices: [100, 7] });
  expect(reporter.save().tapes.size).toBe(2 * MAX_QUIET_SYMBOLS + 4);
});

test("the market forgets the oldest prices of the symbols that it does not follow", async () => {
  const desk = new TestDesk(config);
  const priced = (symbols) => Object.fromEntries(["A", ...symbols].map((symbol) => [symbol, 5]));
  await desk.bars([["OLD", "BACK"], names("S", MAX_QUIET_SYMBOLS - 1), ["BACK"]].map(priced));
  desk.restart();
  await desk.bar(priced(["NEW"]));
  const { others, othersSeen } = desk.engine.save().parts.market;
  expect([others.size, othersSeen.size]).toEqual([MAX_QUIET_SYMBOLS + 1, MAX_QUIET_SYMBOLS + 1]);
  for (const symbol of ["OLD", "BACK"]) await desk.trade({ portfolio: "book", symbol, quantity: 1, price: 1000 });
  await desk.bar(priced([]));
  expect(desk.risk().value).toBe(5 + 5 + 1000);
});

const described = (count) => Object.fromEntries(names("I", count).map((symbol) => [symbol, { multiplier: 10 }]));

test("instruments that nobody holds or prices are not followed, and change no event", async () => {
  const rows = randomPrices(["A", "I7"], 40);
  const run = async (count) => {
    const desk = new TestDesk({ ...config, instruments: described(count) });
    await desk.bars(rows.slice(0, 30));
    await desk.trade({ portfolio: "book", symbol: "I7", quantity: 3 });
    desk.restart();
    await desk.bars(rows.slice(30));
    return desk;
  };
  const [few, many] = [await run(8), await run(MAX_FOLLOWED_AHEAD + 1)];
  expect([...many.parts.market.riskFactors].map(({ symbol }) => symbol)).toEqual(["A", "I7"]);
  expect(many.risk().status).toBe("ok");
  expect(many.events).toEqual(few.events);
});

test("one that found no place among the followed is traded at its last price, in today's shares", async () => {
  const splits = { "2024-01-03": 2, "2024-01-05": 5 };
  const desk = new TestDesk({ ...config, bar: "1d", instruments: { ...described(MAX_FOLLOWED_AHEAD), Z: { splits } } });
  await desk.bar(Object.fromEntries(["A", ...names("I", MAX_FOLLOWED_AHEAD), "Z"].map((symbol) => [symbol, 100])));
  expect([...desk.parts.market.riskFactors]).toHaveLength(MAX_FOLLOWED_AHEAD);
  await desk.bars([{ A: 100 }, { A: 100 }]);
  await desk.trade({ portfolio: "book", symbol: "Z", quantity: 1 });
  await desk.bars([{ A: 100 }, { A: 100, Z: 10 }]);
  const values = select(desk.events, { type: "risk" }).map(({ value }) => value);
  expect(values.slice(-3)).toEqual([150, 150, 150]);
});
