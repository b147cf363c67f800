import { expect, test } from "vitest";
import { settlePositions } from "../../../connectors/kafka/source/positions.js";

const bounds = [{ partition: 0, low: "10", high: "20" }];

test.each([
  [undefined, true, 10n, []],
  [undefined, false, 20n, []],
  [10n, false, 10n, []],
  [20n, true, 20n, []],
  [9n, false, 10n, [expect.stringContaining("offsets 9 to 9 were deleted")]],
  [21n, false, 10n, [expect.stringContaining("ends at 20, before offset 21")]],
])("position %s with fromBeginning %s becomes %s", (known, fromBeginning, expected, moves) => {
  const positions = new Map(known === undefined ? [] : [[0, known]]);
  expect(settlePositions(positions, bounds, fromBeginning)).toEqual(moves);
  expect(positions).toEqual(new Map([[0, expected]]));
});

test("offsets beyond 2^53 stay exact", () => {
  const positions = new Map();
  settlePositions(positions, [{ partition: 0, low: "0", high: "9007199254740993" }], false);
  expect(positions.get(0)).toBe(9007199254740993n);
});

test("a new partition starts at its beginning, and one that has gone is dropped", () => {
  const positions = new Map([[1, 5n]]);
  expect(settlePositions(positions, bounds, false)).toEqual(["partition 1 no longer exists"]);
  expect(positions).toEqual(new Map([[0, 10n]]));
});
