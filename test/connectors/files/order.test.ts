import { appendFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { mergedBatches } from "../../../connectors/files/merge.js";
import { fileSource } from "../../../connectors/files/source.js";
import { collect, open } from "./samples.js";

const START = 1747056600;
const YEAR = 365 * 86400;
const range = (length) => Array.from({ length }, (_, i) => i);

/** Each price is its row's index. */
const tickFile = (seconds, symbolOf = () => "A") =>
  open(["time,symbol,price", ...seconds.map((second, i) => `${START + second},${symbolOf(i)},${i}`)]);
const pricesOf = async (batches) => (await collect(batches)).flatMap(({ bids }) => bids);
const secondsOf = async (batches) =>
  (await collect(batches)).flatMap(({ timesMs }) => timesMs.map((timeMs) => timeMs / 1000 - START));

describe("one file", () => {
  test.each([
    ["a late tick", [30, 61, 59]],
    ["late and absurd ticks", range(200).map((i) => ({ 0: YEAR, 50: -YEAR, 90: 30, 120: YEAR, 121: YEAR })[i] ?? i)],
    ["jitter", range(200).map((i) => i + (i % 2 ? -2 : 0))],
  ])("keeps its order with %s", async (_, seconds) => {
    expect(await secondsOf((await tickFile(seconds)).batches())).toEqual(seconds);
  });

  test.each([
    ["newest first", range(9000).toReversed(), () => "A"],
    ["grouped by symbol", [0, 1, 2, 0, 1, 2], (i) => (i < 3 ? "A" : "B")],
    ["not in time order", range(40).map((i) => ((i * 17) % 40) * 60), () => "A"],
    ["not in time order", range(200).map((i) => (i + 100) % 200), () => "A"],
  ])("is sorted when %s", async (why, seconds, symbolOf) => {
    const file = await tickFile(seconds, symbolOf);
    expect(await secondsOf(file.batches())).toEqual(seconds.toSorted((a, b) => a - b));
    expect(file.notes).toContain(`The rows are ${why}, and were sorted by time.`);
  });

  test("of ticks at one time in a newest-first file, the top one arrived last", async () => {
    const file = await tickFile([2, 2, 1, 0]);
    expect(await pricesOf(file.batches())).toEqual([3, 2, 1, 0]);
    expect(file.symbols[0].last).toEqual({ timeMs: (START + 2) * 1000, price: 0 });
  });

  test("has a spacing only if it is regular", async () => {
    expect((await tickFile([0, 60, 60, 120, 180, 600])).spacingMs).toBe(60_000);
    expect((await tickFile([0, 1, 3, 7, 15])).spacingMs).toBeUndefined();
  });

  test("comes in bounded batches, without rows added since it was checked", async () => {
    const file = await tickFile(range(9000));
    appendFileSync(file.path, `${START},A,1\n`);
    expect((await collect(file.batches())).map(({ length }) => length)).toEqual([4096, 4096, 808]);
  });
});

describe("several files", () => {
  test("merge by time, whatever order they are given in", async () => {
    const parts = [
      range(5000).map((i) => 10_000 + i),
      range(5000).map((i) => 2 * i + 1),
      range(5000).map((i) => 2 * i),
    ];
    const files = await Promise.all(parts.map((seconds) => tickFile(seconds)));
    expect(await secondsOf(mergedBatches(files))).toEqual(range(15_000));
  });

  test.each(
    [0, 3, 4095].flatMap((row) => [
      [row, YEAR],
      [row, -YEAR],
    ]),
  )("stay in step when row %d is off by %d s", async (row, absurd) => {
    const odd = range(5000).map((i) => (i === row ? absurd : 2 * i + 1));
    const files = [await tickFile(odd), await tickFile(range(5000).map((i) => 2 * i))];
    const merged = await secondsOf(mergedBatches(files));
    expect(merged.filter((second) => second !== absurd)).toEqual(range(10_000).filter((i) => i !== 2 * row + 1));
    expect(merged).toContain(absurd);
  });

  test("keep closes apart from ticks, and keep rejections", async () => {
    const ticks = await open(["time,price", `${START},1`, `${START},abc`, `${START + 2},3`]);
    const bars = await open(["time,close", `${START + 1},2`]);
    const batches = await collect(mergedBatches([ticks, bars]));
    expect(batches.map(({ areCloses, bids, rejections }) => [areCloses, bids, rejections.length])).toEqual([
      [false, [1], 1],
      [true, [2], 0],
      [false, [3], 0],
    ]);
  });
});

describe("the source", () => {
  const play = (source, onMessage, signal = undefined) =>
    source.open(signal).forEach(({ value, release }) => {
      onMessage(value);
      setImmediate(release);
    });

  test("connects, sends a backlog and ends", async () => {
    const [messages, progress] = [[], []];
    const source = fileSource("history", [await tickFile(range(5000))], { onProgress: (read) => progress.push(read) });
    await play(source, (message) => messages.push(message));
    const ticks = { kind: "batch", source: "history", partition: 0, backlog: true };
    expect(messages).toMatchObject([
      { kind: "connected", partitions: [0] },
      ticks,
      ticks,
      { kind: "ended", partition: 0 },
    ]);
    expect(progress).toEqual([4096, 5000]);
  });

  test("stops when aborted, without claiming the end", async () => {
    const [kinds, stop] = [[], new AbortController()];
    const source = fileSource("history", [await tickFile(range(9000))]);
    await play(source, ({ kind }) => kinds.push(kind) === 2 && stop.abort(), stop.signal);
    expect(kinds).toEqual(["connected", "batch"]);
  });
});
