import { expect, test } from "vitest";
import { Rig, START_MS, YEAR_S } from "./rig.js";

test("a bar is [start, end) and takes the latest time, on a tie the later arrival", () => {
  const rig = new Rig()
    .send([
      [30, 100],
      [30, 100.1],
      [10, 100.2],
      [60, 100.3],
    ])
    .end();
  expect(rig.closes).toEqual([
    [0, 100.1],
    [60, 100.3],
  ]);
});

test.each([
  [2000, 100.2, []],
  [1000, 100, ["late"]],
])("a tick out of order, with a lateness of %d ms", (latenessMs, close, reasons) => {
  const rig = new Rig({ latenessMs })
    .send([
      [30, 100],
      [61, 100.1],
      [59, 100.2],
    ])
    .end();
  expect([rig.closes[0], rig.reasons]).toEqual([[0, close], reasons]);
});

test("a bar waits for the slowest partition", () => {
  const rig = new Rig({ partitions: [0, 1] }).send([
    [1, 100],
    [50, 100],
    [100, 100],
    [150, 100],
    [200, 100],
  ]);
  rig.send(
    [
      [1, 5, "B"],
      [20, 5, "B"],
      [40, 5.01, "B"],
      [61.9, 5, "B"],
    ],
    { partition: 1 },
  );
  expect(rig.closes).toEqual([]);
  expect(rig.send([[62, 5, "B"]], { partition: 1 }).closes).toEqual([[0, 100, 5.01]]);
});

test.each([
  [false, 1],
  [true, 0],
])("a quiet partition with backlog %s lets %d bars close", (backlog, count) => {
  const rig = new Rig({ partitions: [0, 1] }).send([], { partition: 1, backlog });
  rig.wait(4).send([
    [1, 100],
    [2, 100],
    [3, 100],
    [63, 100],
  ]);
  expect(rig.bars).toHaveLength(0);
  expect(rig.wait(1).bars).toHaveLength(count);
});

test("after one tick and silence the bar closes on time, and never early", () => {
  const rig = new Rig().send([[30, 100]]);
  expect(rig.wait(31.999).closes).toEqual([]);
  expect(rig.wait(0.002).closes).toEqual([[0, 100]]);
});

test("time runs on from the last tick of all, even if its partition has ended", () => {
  const rig = new Rig({ partitions: [0, 1] }).send([], { partition: 1 }).wait(600);
  rig.send([[30, 100]]).tell({ kind: "ended", partition: 0 });
  expect(rig.wait(31).closes).toEqual([]);
  expect(rig.wait(1).closes).toEqual([[0, 100]]);
});

test("an outage closes nothing, and its ticks still count afterwards", () => {
  const rig = new Rig()
    .send([[30, 100]])
    .tell({ kind: "disconnected", cause: "reset" })
    .wait(3600);
  rig.tell({ kind: "connected", partitions: [0] }).wait(3600);
  expect(rig.closes).toEqual([]);
  expect(rig.send([[40, 100.1]]).end().closes).toEqual([[0, 100.1]]);
});

test("a source that starts with no partitions does not make every later tick late", () => {
  const rig = new Rig({ partitions: [] }).wait(10).tell({ kind: "connected", partitions: [0] });
  expect(rig.send([[30, 100]]).wait(60).closes).toEqual([[0, 100]]);
});

const TICKS = [10, 50, 70, 110, 130, 170, 400, 410].map((second) => [second, 100 + second / 1000]);

test.each([...Array(TICKS.length + 1).keys()])("a tick dated next year, at position %d, moves no clock", (position) => {
  for (const nowMs of [Number.POSITIVE_INFINITY, START_MS + 420_000]) {
    const rig = Object.assign(new Rig(), { nowMs })
      .send(TICKS.toSpliced(position, 0, [YEAR_S, 100]))
      .end();
    expect(rig.closes).toEqual([
      [0, 100.05],
      [60, 100.11],
      [120, 100.17],
      [360, 100.41],
    ]);
    expect(rig.reasons).toEqual(["future"]);
  }
});

test("on one-second bars, a tick 50 s ahead of the wall clock does not make the true ones late", () => {
  const rig = Object.assign(new Rig({ barMs: 1000 }), { nowMs: START_MS + 2000 });
  rig
    .send([
      [1, 100],
      [52, 100],
      [2, 100],
      [2.1, 100],
      [2.2, 100.1],
    ])
    .end();
  expect([rig.closes, rig.reasons]).toEqual([
    [
      [1, 100],
      [2, 100.1],
    ],
    ["future"],
  ]);
});

test("a real gap of a year is believed once three ticks confirm it", () => {
  const rig = new Rig().send([1, 2, 3, 4, YEAR_S, YEAR_S + 1, YEAR_S + 2, YEAR_S + 3].map((second) => [second, 100]));
  expect([rig.end().closes, rig.reasons]).toEqual([
    [
      [0, 100],
      [YEAR_S, 100],
    ],
    [],
  ]);
});

test.each([
  ["later ticks", (rig) => rig],
  ["a silence", (rig) => rig.wait(6)],
])("on hourly bars, a tick that the wall clock refutes closes no bar, before %s", (_, pause) => {
  const rig = Object.assign(new Rig({ barMs: 3_600_000 }), { nowMs: START_MS + 1_800_000 });
  pause(
    rig.send([
      [1799, 100],
      [3700, 100],
    ]),
  ).send([
    [1800, 100],
    [1801, 100],
    [1802, 100.1],
  ]);
  expect([rig.closes, rig.reasons]).toEqual([[], ["future"]]);
  expect(rig.end().closes).toEqual([[0, 100.1]]);
});

test("a feed that is played faster than the wall clock overtakes it whole", () => {
  const rig = Object.assign(new Rig({ barMs: 600_000 }), { nowMs: START_MS });
  const seconds = [0, 600, 1200, 1800, 2400, 3000];
  rig.send(seconds.map((second) => [second, 100])).end();
  expect([rig.closes, rig.reasons]).toEqual([seconds.map((second) => [second, 100]), []]);
});
