import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { splitBatches } from "../../../connectors/kafka/record-batch.js";

// kafkajs's own encoder writes the batches.
const requireUntyped = createRequire(import.meta.url);
const { RecordBatch } = requireUntyped("kafkajs/src/protocol/recordBatch/v0/index.js");
const Record = requireUntyped("kafkajs/src/protocol/recordBatch/record/v0/index.js");

const FIRST_OFFSET = 2 ** 40;
const LONG = "x".repeat(20_000);

async function batchBytes(compression = 0) {
  // As compaction leaves it: offsets are missing within the batch and at its end.
  const records = [
    { offsetDelta: 0, key: "k", value: "first", headers: { trace: "1" } },
    { offsetDelta: 1, key: "k", value: null },
    { offsetDelta: 200, key: null, value: LONG, timestampDelta: 2 ** 45 },
    { offsetDelta: 201, key: LONG, value: "", timestampDelta: -5 },
  ].map(Record);
  return (await RecordBatch({ firstOffset: FIRST_OFFSET, lastOffsetDelta: 300, compression, records })).buffer;
}

function valuesOf(batch, fromOffset) {
  const values = [];
  batch.forEachValue(BigInt(fromOffset), (value) => values.push(value.toString()));
  return values;
}

test.each([0, 1])("a batch with compression %i gives its values from an offset on", async (compression) => {
  const [batch] = await splitBatches(await batchBytes(compression));
  expect(batch.offset).toBe(`${FIRST_OFFSET + 300}`);
  expect(valuesOf(batch, 0)).toEqual(["first", LONG, ""]);
  expect(valuesOf(batch, FIRST_OFFSET + 200)).toEqual([LONG, ""]);
  expect(valuesOf(batch, FIRST_OFFSET + 202)).toEqual([]);
});

test("a value comes with the last header that names its schema", async () => {
  const records = [
    { trace: LONG, __value_schema_id: ["old", "new"], __value_schema_no: "other" },
    { trace: "" },
    {},
  ].map((headers, offsetDelta) => Record({ offsetDelta, value: "v", headers }));
  const [batch] = await splitBatches((await RecordBatch({ lastOffsetDelta: 2, records })).buffer);
  const headers = [];
  batch.forEachValue(0n, (_value, header) => headers.push(header?.toString()));
  expect(headers).toEqual(["new", undefined, undefined]);
});

test("a batch that the fetch cut short is left for the next", async () => {
  const bytes = await batchBytes();
  for (const kept of [0, 5, 17, 70, bytes.length - 1])
    expect(await splitBatches(Buffer.concat([bytes, bytes.subarray(0, kept)]))).toHaveLength(1);
});

test("an older format is left to kafkajs, and a batch with too few records is an error", async () => {
  const bytes = await batchBytes();
  expect(await splitBatches(Buffer.from(bytes).fill(1, 16, 17))).toBeUndefined();
  bytes.writeInt32BE(5, 57);
  const [batch] = await splitBatches(bytes);
  expect(() => valuesOf(batch, 0)).toThrow("is damaged");
});
