import { expect, test } from "vitest";
import { Backlog } from "../../../connectors/kafka/backlog.js";

/** Each fetch is its time, the next offset, the stable end and the high watermark. */
function judge(...fetches) {
  const backlog = new Backlog();
  return fetches.map(([nowMs, ...offsets]) => {
    const [next, stableEnd, highWatermark] = offsets.map(BigInt);
    return backlog.isLeft(next, { stableEnd, highWatermark }, nowMs);
  });
}

test("a transaction that hangs is a backlog from the first fetch to its end", () => {
  expect(judge([0, 5, 5, 90], [100, 5, 5, 95], [9000, 50, 99, 99], [9100, 99, 99, 99])).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test("commits that follow each other closely are no backlog, until one fails to come", () => {
  const flowing = [0, 100, 200, 300].map((nowMs, i) => [nowMs, 10 * i, 10 * i, 10 * i + 5]);
  expect(judge(...flowing, [400, 30, 30, 38], [600, 30, 30, 39])).toEqual([true, false, false, false, false, true]);
});

test("a commit that leaves older records behind another transaction ends no backlog", () => {
  expect(judge([0, 5, 5, 90], [100, 20, 20, 91])).toEqual([true, true]);
});
