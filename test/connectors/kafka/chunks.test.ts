import fc from "fast-check";
import { expect, test } from "vitest";
import { chunkRecords, MAX_CHUNK_BYTES } from "../../../connectors/kafka/chunks.js";

test("a chunk holds at most 1,000 records", () => {
  const records = Array.from({ length: 2001 }, () => ({ key: "k", value: "v" }));
  expect(chunkRecords(records).map((chunk) => chunk.length)).toEqual([1000, 1000, 1]);
});

test("chunks keep every record in order, and only a lone record is over the size in bytes", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(200_000), { maxLength: 8 }), (lengths) => {
      const records = lengths.map((length, i) => ({ key: `${i}`, value: "€".repeat(length) }));
      const chunks = chunkRecords(records);
      expect(chunks.flat().map(({ key }) => key)).toEqual(records.map(({ key }) => key));
      for (const chunk of chunks.filter(({ length }) => length !== 1)) {
        expect(chunk).not.toHaveLength(0);
        expect(chunk.reduce((sum, { value }) => sum + 1 + 3 * value.length, 0)).toBeLessThanOrEqual(MAX_CHUNK_BYTES);
      }
    }),
  );
});
