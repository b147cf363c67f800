import { expect, test } from "vitest";
import { Assembler, framesOf } from "../../../connectors/cluster/frames.js";
import { record } from "../../../src/schema/records.js";
import { doubles, number } from "../../../src/schema/scalars.js";
import { storedType } from "../../../src/storage/stored-type.js";

const TYPE = storedType("a matrix", record({ seed: number, covariance: doubles }));
const BROKER_LIMIT_BYTES = 1 << 20;
const large = (seed) => ({ seed, covariance: Float64Array.from({ length: 200_000 }, (_, i) => Math.sin(seed + i)) });
const same = (a, b) => a.seed === b.seed && a.covariance.every((value, i) => value === b.covariance[i]);

test("values larger than a broker takes come back whole, though interleaved and cut by a checkpoint", () => {
  const [a, b] = [framesOf("a", TYPE, large(1)), framesOf("b", TYPE, large(2))];
  expect(a).toHaveLength(4);
  for (const { value } of a) expect(value.length).toBeLessThan(BROKER_LIMIT_BYTES);
  const mixed = a.flatMap((frame, i) => [frame, b[i]]);
  const before = new Assembler(TYPE);
  expect(mixed.slice(0, 3).flatMap((frame) => before.add(frame) ?? [])).toEqual([]);
  const after = new Assembler(TYPE, structuredClone(before.unfinished));
  const values = mixed.slice(3).flatMap((frame) => after.add(frame) ?? []);
  expect(values.map((value, i) => same(large(i + 1), value))).toEqual([true, true]);
  expect(after.unfinished.size).toBe(0);
});

test.each([0, 2])("a value without its frame %i is passed over", (lost) => {
  const assembler = new Assembler(TYPE);
  expect(framesOf("a", TYPE, large(1)).flatMap((frame, i) => (i === lost ? [] : (assembler.add(frame) ?? [])))).toEqual(
    [],
  );
});

test("a newer format is refused by name", () => {
  const [frame] = framesOf("a", TYPE, large(1));
  frame.value[0] = 3;
  expect(() => new Assembler(TYPE).add(frame)).toThrow("a record has format 3, and this release reads up to format 2");
});
