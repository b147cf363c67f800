import avsc from "avsc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { AVRO } from "../../../connectors/confluent/avro.js";
import { BadRecord } from "../../../connectors/confluent/bad-record.js";
import { scratchFolder } from "../../support/scratch.js";
import { asJson, fillTopic, framed, tickTopic } from "./topic.js";

const record = (name, fields) => ({
  type: "record",
  name,
  fields: Object.entries(fields).map(([key, type]) => ({ name: key, type })),
});
const logical = (type, logicalType, rest) => ({ type, logicalType, ...rest });
const write = (schema, value) => avsc.Type.forSchema(schema).toBuffer(value);
const readerOf = (schema) => {
  const read = AVRO.compile({ text: JSON.stringify(schema), references: [] });
  return (bytes) => read({ afterId: Buffer.from(bytes) });
};
const long = (value) => write("long", value);
const fromFile = (schema) => ({
  format: "avro",
  schemaFiles: { 1: scratchFolder().write("schema.avsc", JSON.stringify(schema)) },
});

const EVERYTHING = record("Everything", {
  flag: "boolean",
  small: "int",
  big: "long",
  real: "double",
  text: "string",
  kind: { type: "enum", name: "Kind", symbols: ["A", "B"] },
  either: ["string", "double", record("Inner", { counts: { type: "map", values: "int" } })],
  list: { type: "array", items: ["null", "Inner"] },
});
const inner = fc.record({ counts: fc.dictionary(fc.stringMatching(/^[A-Z]{0,4}$/), fc.integer()) });
const everything = fc.record({
  flag: fc.boolean(),
  small: fc.integer(),
  big: fc.integer({ min: -(2 ** 51), max: 2 ** 51 }),
  real: fc.double(),
  text: fc.string({ unit: "grapheme" }),
  kind: fc.constantFrom("A", "B"),
  either: fc.oneof(fc.string(), fc.double(), inner),
  list: fc.array(fc.option(inner)),
});

test("reads whatever avsc writes, and refuses it when it is cut short or runs on", () => {
  const [read, type] = [readerOf(EVERYTHING), avsc.Type.forSchema(EVERYTHING)];
  fc.assert(
    fc.property(everything, fc.nat(), (value, cut) => {
      const bytes = type.toBuffer(value);
      expect(read(bytes)).toEqual(value);
      expect(() => read(bytes.subarray(0, cut % bytes.length))).toThrow(BadRecord);
      expect(() => read([...bytes, 0])).toThrow(BadRecord);
    }),
  );
});

test("keeps every digit of a 64-bit integer", () => {
  const bigLong = avsc.types.LongType.__with({
    fromBuffer: (bytes) => bytes.readBigInt64LE(),
    toBuffer: (value) => Buffer.from(BigInt64Array.of(value).buffer),
    fromJSON: BigInt,
    toJSON: Number,
    isValid: (value) => typeof value === "bigint",
    compare: (a, b) => Number(a - b),
  });
  const read = readerOf("long");
  fc.assert(fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (n) => `${read(bigLong.toBuffer(n))}` === `${n}`));
});

test.each([
  [logical("long", "timestamp-millis"), long(1_587_407_399), "1970-01-19T08:56:47.399Z"],
  [logical("long", "timestamp-micros"), long(-1), "1969-12-31T23:59:59.999999Z"],
  [logical("long", "local-timestamp-millis"), long(1_587_407_399_123), "2020-04-20T18:29:59.123"],
  [logical("long", "timestamp-millis"), long(1_587_407_399_123_000), "1587407399123 s since 1970"],
  [logical("int", "date"), long(18_372), "2020-04-20"],
  [logical("long", "time-micros"), long(66_599_123_456), "18:29:59.123456"],
  [logical("bytes", "decimal", { precision: 4, scale: 3 }), [2, 0xff], "-0.001"],
  [logical("bytes", "decimal", { precision: 4 }), [4, 0, 0x80], "128"],
  [logical("bytes", "decimal", { precision: 4, scale: 2 }), [0], "0x"],
  [logical("bytes", "big-decimal"), [8, 4, 0x07, 0xfb, 4], "20.43"],
  ["bytes", [4, 0x31, 0x32], "0x3132"],
  ["float", write("float", 20.43), 20.43],
  [{ type: "array", items: "int" }, [3, 4, 2, 4, 2, 6, 0], [1, 2, 3]],
])("%j is spelled as JSON would", (schema, bytes, expected) => expect(readerOf(schema)(bytes)).toEqual(expected));

test("a named decimal keeps its scale where it is used again, and a wrong default is no obstacle", () => {
  const schema = record("Quote", { bid: logical("fixed", "decimal", { name: "Px", size: 1, scale: 1 }), ask: "Px" });
  schema.fields.push({ name: "mid", type: ["null", { type: "Px" }], default: 7 });
  expect(readerOf(schema)([10, 30, 2, 20])).toEqual({ bid: "1.0", ask: "3.0", mid: "2.0" });
});

const doubling = (levels) =>
  levels === 0 ? record("L0", {}) : record(`L${levels}`, { a: doubling(levels - 1), ...sevenOf(`L${levels - 1}`) });
const sevenOf = (type) => Object.fromEntries([..."bcdefgh"].map((name) => [name, type]));

// Reading any of these in full would take hours, or all memory.
test.each([
  ["a list of 2^50 nulls", { type: "array", items: "null" }, long(2 ** 50), "oversized"],
  ["a map of 2^50 entries", { type: "map", values: "int" }, long(2 ** 50), "oversized"],
  ["lists of lists", { type: "array", items: { type: "array", items: "null" } }, Buffer.alloc(1e6, 0x7e), "oversized"],
  ["a text of 2^50 bytes", "string", long(2 ** 50), "malformed"],
  ["a negative length", "bytes", long(-1), "malformed"],
  ["an endless integer", "long", Buffer.alloc(1e6, 0xff), "malformed"],
  ["a chain of records", record("Node", { next: ["null", "Node"] }), Buffer.alloc(1e6, 2), "oversized"],
  ["a record that holds itself", record("Loop", { next: "Loop" }), [], "oversized"],
  ["8^14 empty records", doubling(14), [], "oversized"],
  ["a huge decimal", logical("bytes", "decimal"), write("bytes", Buffer.alloc(1e6, 1)), "oversized"],
  ["a huge scale", logical("bytes", "big-decimal"), write("bytes", Buffer.of(2, 1, ...long(-1e9))), "oversized"],
])("refuses %s", async (_name, schema, bytes, reason) => {
  expect((await tickTopic(fromFile(schema)).read(framed(1, bytes))).rejections).toMatchObject([{ reason }]);
});

test("`fields` reaches into records and lists, as in JSON", async () => {
  const trade = record("Trade", { s: "string", px: record("Px", { last: ["null", "double"] }), t: "long", n: "long" });
  const schema = record("Frame", { data: ["null", { type: "array", items: trade }] });
  const data = [20.5, null, 21].map((last, n) => ({ s: "CL", px: { last }, t: 1_587_407_399_123, n }));
  const fields = { ticks: "data", symbol: "s", price: "px.last", time: "t", id: "n" };
  const values = [{ data }, { data: null }].map((value) => framed(1, write(schema, value)));
  const batch = await tickTopic({ ...fromFile(schema), fields }).read(...values);
  expect(batch).toMatchObject({ bids: [20.5, 21], tradeIds: [0, 2], rejections: [{ reason: "bad_price" }] });
  expect(batch.timesMs).toEqual((await tickTopic({ fields }).read(asJson({ data }))).timesMs);
});

test("a local time needs its zone", async () => {
  const schema = record("Tick", { symbol: "string", price: "double", time: logical("long", "local-timestamp-millis") });
  const value = framed(1, write(schema, { symbol: "CL", price: 1, time: Date.parse("2020-04-20T14:30:00Z") }));
  expect((await tickTopic(fromFile(schema)).read(value)).rejections).toMatchObject([{ reason: "bad_time" }]);
  const zoned = await tickTopic({ ...fromFile(schema), fields: { timezone: "America/New_York" } }).read(value);
  expect(zoned.timesMs).toEqual([Date.parse("2020-04-20T18:30:00Z")]);
});

test("one schema serves fills and snapshots, and a field that is not used empties no book", async () => {
  const schema = record("Trade", {
    id: "string",
    portfolio: "string",
    symbol: ["null", "string"],
    side: ["null", "string"],
    quantity: ["null", "double"],
    price: ["null", "double"],
    cancels: "string",
    positions: { type: "map", values: "double" },
  });
  const unused = { symbol: null, side: null, quantity: null, price: null, cancels: "", positions: {} };
  const messages = [{ symbol: "CL", quantity: -3 }, { positions: { CL: 4 } }, { cancels: "0" }].map((message) => ({
    id: "1",
    portfolio: "oil",
    ...message,
  }));
  const topic = fillTopic(fromFile(schema));
  const tradesOf = async (...values) =>
    (await topic.read(...values.map((value) => framed(1, write(schema, { ...unused, ...value }))))).map(
      ({ trade }) => trade,
    );
  expect(await tradesOf(...messages)).toEqual((await fillTopic({}).read(asJson(messages))).map(({ trade }) => trade));
  expect(await tradesOf({ ...messages[0], price: Number.NaN })).toEqual(["price must be a number"]);
});
