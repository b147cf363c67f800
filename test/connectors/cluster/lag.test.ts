import { expect, test } from "vitest";
import { Lag } from "../../../connectors/cluster/lag.js";

test("a reader is held up by a transaction that stays open, but neither by a backlog nor by a quiet partition", () => {
  const lag = new Lag();
  const heldUpAt = (fetchedMs, timestamps, nextOffset, stableEnd, hasBacklog) => {
    const records = timestamps.map((timestamp) => ({ timestamp: `${timestamp}` }));
    lag.note({ records, nextOffset, stableEnd, hasBacklog }, fetchedMs);
    return lag.heldUpMs;
  };
  expect(heldUpAt(50_000, [1000], 5, 9, true)).toBe(0);
  expect(heldUpAt(51_000, [2000], 9, 9, true)).toBe(0);
  expect(heldUpAt(71_000, [], 9, 9, true)).toBe(20_000);
  expect(heldUpAt(72_000, [], 12, 12, false)).toBe(0);
  expect(heldUpAt(99_000, [], 12, 12, false)).toBe(0);
});
