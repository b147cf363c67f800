import fc from "fast-check";
import { expect, test } from "vitest";
import { Merger } from "../../../src/cluster/merger.js";
import { fillReporter, tickReporter } from "../../../src/cluster/reporters.js";
import { settingsOf } from "../../../src/config/load.js";
import { setUpMarket } from "../../../src/definition/market-setup.js";
import { startingAfter } from "../../../src/market/bars/bar-builder.js";
import { TickBatch } from "../../../src/market/ticks.js";

const START_MS = Date.UTC(2025, 0, 6);
const IDLE_MS = 5000;
const { definition, rules } = settingsOf({ bar: "10s", lateness: "2s", portfolios: { book: { positions: { A: 1 } } } });

/** Some partitions' reporters and their merger. Times are in seconds from the start. */
function rig(partitions, fills = [], mergerRules = rules) {
  const setup = { definition, rules, sources: { ticks: ["ticks"], fills } };
  const merger = new Merger({ ...setup, rules: mergerRules }, setUpMarket(definition).grid);
  const newReporter = (partition, state = startingAfter(Number.NEGATIVE_INFINITY)) =>
    tickReporter(setup, { source: "ticks", partition }, state);
  const reporters = Array.from({ length: partitions }, (_, partition) => newReporter(partition));
  const ofFills = fillReporter(setup, { source: "fills", partition: 0 }, undefined);
  const [bars, late] = [[], []];
  const merge = (report) => {
    const closed = merger.take({ nonPositive: [], ...report });
    bars.push(
      ...closed.bars.map(({ endMs, symbols, prices }) => [
        (endMs - START_MS) / 1000,
        Object.fromEntries(symbols.map((symbol, i) => [symbol, prices[i]])),
      ]),
    );
    late.push(...closed.rejections.map(({ symbol }) => symbol));
  };
  const fetch = (partition, ticks, { elapsedMs = 0, backlog = false } = {}) => {
    const batch = new TickBatch(true);
    for (const [symbol, seconds, price] of ticks) batch.addTrade(symbol, START_MS + 1000 * seconds, price);
    const nowMs = START_MS + 1000 * (ticks.at(-1)?.[1] ?? 0);
    const findings = reporters[partition].take(
      { kind: "batch", source: "ticks", partition, batch, backlog },
      elapsedMs,
      nowMs,
    );
    merge({ topic: "ticks", partition, partitions, ...findings });
  };
  const fetchFills = (batch, elapsedMs = 0, nowMs = Number.MAX_SAFE_INTEGER) => {
    const message = { kind: "batch", source: "fills", partition: 0, batch, backlog: false };
    merge({
      topic: "fills",
      partition: 0,
      partitions: 1,
      ...ofFills.take(message, elapsedMs, nowMs),
    });
  };
  const quiet = (partition, elapsedMs) => fetch(partition, [], { elapsedMs });
  return { bars, late, fetch, fetchFills, quiet, reporters, newReporter, merger };
}

test("however the partitions' reports interleave, and though builders go back to checkpoints, each bar has the last prices", () => {
  const tick = fc.tuple(
    fc.constantFrom("A", "B", "C"),
    fc.nat(2),
    fc.integer({ min: 1, max: 40 }),
    fc.integer({ min: 90, max: 110 }),
  );
  const move = fc.tuple(fc.nat(2), fc.constantFrom("read", "read", "read", "checkpoint", "fail"));
  fc.assert(
    fc.property(fc.array(tick, { minLength: 5, maxLength: 60 }), fc.array(move, { maxLength: 150 }), (drawn, moves) => {
      const queues = [[], [], []];
      const expected = new Map();
      let tenths = 0;
      for (const [symbol, partition, gap, price] of drawn) {
        tenths += gap;
        queues[partition].push([symbol, tenths / 10, price]);
        const end = 10 * (Math.floor(tenths / 100) + 1);
        expected.set(end, { ...expected.get(end), [symbol]: price });
      }
      for (const queue of queues) queue.push(["Z", tenths / 10 + 25, 1]);
      const { bars, late, fetch, reporters, newReporter } = rig(3);
      const offsets = [0, 0, 0];
      const checkpoints = offsets.map(() => [0]);
      const read = (partition) => fetch(partition, queues[partition].slice(offsets[partition], ++offsets[partition]));
      for (const [partition, kind] of moves) {
        if (kind === "read") read(partition);
        if (kind === "checkpoint")
          checkpoints[partition] = [offsets[partition], structuredClone(reporters[partition].save())];
        if (kind !== "fail") continue;
        offsets[partition] = checkpoints[partition][0];
        reporters[partition] = newReporter(partition, structuredClone(checkpoints[partition][1]));
      }
      for (const partition of [0, 1, 2]) while (offsets[partition] < queues[partition].length) read(partition);
      expect(bars).toEqual([...expected]);
      expect(late).toEqual([]);
    }),
  );
});

test("a partition that has not reported, or has a backlog, holds every bar however long it takes", () => {
  const { bars, fetch } = rig(2);
  fetch(0, [
    ["A", 5, 100],
    ["A", 13, 101],
  ]);
  expect(bars).toEqual([]);
  for (let i = 0; i < 5; i++) fetch(1, [], { backlog: true, elapsedMs: IDLE_MS });
  expect(bars).toEqual([]);
  fetch(1, [
    ["B", 9, 50],
    ["B", 12, 51],
  ]);
  expect(bars).toEqual([[10, { A: 100, B: 50 }]]);
});

test("an idle partition lets the bar close, with the price that it had, and a later one for that bar is counted", () => {
  const { bars, late, fetch, quiet } = rig(2);
  fetch(1, [["B", 4, 50]]);
  fetch(0, [
    ["A", 5, 100],
    ["A", 13, 101],
  ]);
  quiet(1, IDLE_MS);
  expect(bars).toEqual([]);
  quiet(1, 250);
  expect(bars).toEqual([[10, { A: 100, B: 50 }]]);
  fetch(1, [
    ["B", 8, 49],
    ["B", 14, 52],
  ]);
  expect([bars.length, late]).toEqual([1, ["B"]]);
});

test("a late price is counted once, though its partition's time was reported before its bar", () => {
  const { late, fetch, quiet, reporters, newReporter } = rig(2);
  fetch(0, [
    ["A", 5, 100],
    ["A", 13, 101],
  ]);
  fetch(1, [["B", 4, 50]]);
  for (let i = 0; i < 2; i++) quiet(1, IDLE_MS);
  const checkpoint = structuredClone(reporters[1].save());
  for (let run = 0; run < 2; run++) {
    fetch(1, [["B", 8, 49]]);
    fetch(1, [["B", 14, 52]]);
    expect(late).toEqual(["B"]);
    reporters[1] = newReporter(1, structuredClone(checkpoint));
  }
});

test("a shorter lateness that has yet to reach the builders loses no bar", () => {
  const { bars, fetch } = rig(1, [], { ...rules, latenessMs: 0 });
  for (const [seconds, price] of [
    [5, 100],
    [11, 101],
    [13, 102],
  ])
    fetch(0, [["A", seconds, price]]);
  expect(bars).toEqual([[10, { A: 100 }]]);
});

test("a builder that dies with its partition idle closes no bar, even with one stale report on its way", () => {
  const { bars, fetch, quiet } = rig(2);
  fetch(0, [["A", 1, 100]]);
  for (let i = 0; i < 3; i++) quiet(1, IDLE_MS);
  fetch(0, [
    ["A", 13, 101],
    ["A", 23, 102],
  ]);
  quiet(1, 250);
  for (let i = 0; i < 20; i++) quiet(0, IDLE_MS);
  expect(bars).toEqual([]);
  fetch(1, [
    ["B", 9, 50],
    ["B", 12, 51],
  ]);
  expect(bars).toEqual([[10, { A: 100, B: 50 }]]);
});

test("when all are idle, time runs on from the last tick, and the bar closes no sooner than its lateness allows", () => {
  const { bars, fetch, quiet } = rig(2);
  fetch(0, [["A", 3, 100]]);
  const wait = (seconds) => {
    for (const partition of [0, 1]) quiet(partition, 1000 * seconds);
    for (const partition of [0, 1, 0, 1]) quiet(partition, 0);
  };
  wait(8.9);
  expect(bars).toEqual([]);
  wait(0.1);
  expect(bars).toEqual([[10, { A: 100 }]]);
});

test("a bar waits for the fills, and fills wait for ticks that are catching up", () => {
  const { bars, fetch, fetchFills, merger } = rig(1, ["fills"]);
  const fill = (seconds) => ({ raw: "", trade: { kind: "fill", timeMs: START_MS + 1000 * seconds } });
  fetch(
    0,
    [
      ["A", 5, 100],
      ["A", 13, 101],
    ],
    { backlog: true },
  );
  fetchFills([fill(9)]);
  expect([bars, merger.tradesDueBeforeMs({ readMs: START_MS + 44_000 })]).toEqual([[], START_MS + 13_000]);
  expect(merger.tradesDueBeforeMs({ readMs: START_MS + 43_000 })).toBe(Number.POSITIVE_INFINITY);
  fetchFills([fill(12)]);
  fetch(0, []);
  expect([bars, merger.tradesDueBeforeMs({ readMs: START_MS + 44_000 })]).toEqual([
    [[10, { A: 100 }]],
    Number.POSITIVE_INFINITY,
  ]);
});

test.each([
  ["without a time", () => undefined, 12 + 2],
  ["that come 40 s late", (nowMs) => nowMs - 40_000, 12 + IDLE_MS / 1000 + 1],
])("fills %s hold a bar only for a while", (_, timeOf, latest) => {
  const { bars, fetch, fetchFills } = rig(1, ["fills"]);
  for (let second = 0; second <= latest; second++) {
    const nowMs = START_MS + 1000 * second;
    fetch(0, [["A", second, 100 + second]]);
    fetchFills([{ raw: "", trade: { kind: "fill", timeMs: timeOf(nowMs) } }], 1000, nowMs);
  }
  expect(bars).toEqual([[10, { A: 109 }]]);
});
