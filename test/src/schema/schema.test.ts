import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { toCbor } from "../../../src/schema/cbor.js";
import { list, map, tuple } from "../../../src/schema/collections.js";
import { optional, shared } from "../../../src/schema/modifiers.js";
import { plain } from "../../../src/schema/plain.js";
import { record, storedAs, union } from "../../../src/schema/records.js";
import { bytes, doubles, flag, number, text } from "../../../src/schema/scalars.js";
import { JOURNAL_ENTRY } from "../../../src/storage/monitor.js";
import { storedType } from "../../../src/storage/stored-type.js";
import { firstDifference } from "../../support/checkpoints.js";

/** Writes by one schema and reads by another, as two releases would. */
const across = (writer, reader, value) =>
  storedType("a value", reader).decode(storedType("a value", writer).encode(value));

function expectKept(schema, value) {
  expect(firstDifference(value, across(schema, schema, value))).toBeUndefined();
}

const anyNumber = fc.oneof(fc.double(), fc.maxSafeInteger(), fc.integer(), fc.constantFrom(-0, 2 ** 32, -(2 ** 32)));
const anyText = fc.string({
  unit: fc.constantFrom("a", "é", "\0", "\ufeff", "\ud83d", "\ude00", "__proto__"),
  maxLength: 300,
  size: "max",
});

describe("a value comes back exactly", () => {
  test("with every bit of its numbers and texts, and its maps in order", () => {
    const row = fc.tuple(anyNumber, anyText, fc.float64Array(), fc.uint8Array());
    const schema = map(text, list(tuple([number, text, doubles, bytes])));
    const entries = fc.array(fc.tuple(anyText, fc.array(row, { maxLength: 3 })));
    fc.assert(fc.property(entries, (given) => expectKept(schema, new Map(given))));
  });

  test("with its fields in order, and absent or undefined as they were", () => {
    const schema = list(record({ a: optional(number), b: optional(number), c: flag }));
    expectKept(schema, [{ c: true }, { b: -0, c: false, a: undefined }, { c: true, a: 1, b: -0 }]);
  });

  test("as plain data, whatever its keys", () => {
    const value = JSON.parse('{ "z": [null, true, "-0", -0, 1e999], "__proto__": { "constructor": "\\ud800" } }');
    expectKept(plain, { ...value, gone: undefined, unknown: Number.NaN });
  });

  test("and shares nothing with the bytes, or with the rest of an array's buffer", () => {
    const type = storedType("a value", doubles);
    const encoded = type.encode(Float64Array.of(1, 2, 3, 4).subarray(1, 3));
    const decoded = type.decode(encoded);
    encoded.fill(0);
    expect([...new Float64Array(decoded.buffer)]).toEqual([2, 3]);
  });

  test("with a shared object stored once, among more of them than 16 bits count", () => {
    const type = storedType("a value", list(shared(record({ name: text }))));
    const objects = Array.from({ length: 70_000 }, (_, i) => ({ name: `object ${i}` }));
    const encoded = type.encode([...objects, objects[69_999], objects[0]]);
    expect(encoded.toString("latin1").match(/object 69999/g)).toHaveLength(1);
    const decoded = type.decode(encoded);
    expect(decoded.slice(-2).map((object) => decoded.indexOf(object))).toEqual([69_999, 0]);
  });
});

test("the bytes are plain CBOR", () => {
  const type = storedType("a value", record({ a: number, b: doubles }));
  // By RFC 8949: a map of two, "a", 1000, "b". By RFC 8746: tag 86, then the 8 bytes of 1, the lowest first.
  const hex = "a2 6161 1903e8 6162 d856 48 000000000000f03f".replaceAll(" ", "");
  expect(type.encode({ a: 1000, b: Float64Array.of(1) }).toString("hex")).toBe(hex);
});

describe("between releases", () => {
  const fill = { symbol: text, price: number };
  const older = record({ trades: list(union({ fill })) });
  const newer = record({ trades: list(union({ fill: { ...fill, venue: optional(text) }, cancel: {} })) });
  const trade = { kind: "fill", symbol: "A", price: 1 };

  test("a new optional field or kind leaves older values readable", () => {
    expect(across(older, newer, { trades: [trade] })).toEqual({ trades: [trade] });
  });

  test.each([
    [{ ...trade, venue: "X" }, "trades.1.venue is not known to this release"],
    [{ kind: "cancel" }, 'trades.1.kind is "cancel", where this release expects "fill"'],
  ])("the older one refuses %j", (novel, fault) => {
    expect(() => across(newer, older, { trades: [trade, novel] })).toThrow(
      `a value of format 2 cannot be read: ${fault}`,
    );
  });

  test("a live field can be renamed", () => {
    const renamed = record({ ticker: storedAs("symbol", text), price: number });
    expect(Object.entries(across(record(fill), renamed, { symbol: "A", price: 1 }))).toEqual([
      ["ticker", "A"],
      ["price", 1],
    ]);
    expect(across(renamed, record(fill), { price: 1, ticker: "A" })).toEqual({ symbol: "A", price: 1 });
  });

  test.each([
    [{ method: "unheard-of" }, 'method is "unheard-of"'],
    [{ methodSettings: { volatility: "unheard-of" } }, 'methodSettings.volatility "unheard-of" is not known'],
    [{ methodSettings: { novel: 1 } }, "methodSettings.novel 1 is not known"],
  ])("a model with %j is refused", (change, fault) => {
    const { definition } = settingsOf({ bar: "1d", portfolios: { book: { positions: { A: 1 } } } });
    const input = {
      kind: "configure",
      definition: { ...definition, models: [{ ...definition.models[0], ...change }] },
    };
    expect(() => JOURNAL_ENTRY.decode(toCbor({ input, atMs: 0 }, 0))).toThrow(`input.definition.models.0.${fault}`);
  });
});

test.each([
  [record({ a: number }), {}, "a is missing"],
  [record({ a: number }), { a: undefined }, "a is missing"],
  [map(text, list(number)), new Map([["A", [1, "2"]]]), 'A.1 is "2", where this release expects number'],
  [tuple([text, number]), ["A"], "it is of type Array, where this release expects a list of 2"],
  [doubles, new Uint8Array(8), "it is of type Uint8Array, where this release expects doubles"],
  [plain, [new Set()], "0 is of type Set, where this release expects plain data"],
])("a wrong value is neither written nor read: %#", (schema, value, fault) => {
  const type = storedType("a value", schema);
  expect(() => type.encode(value)).toThrow(`a value cannot be stored: ${fault}`);
  expect(() => type.decode(toCbor(value, 0))).toThrow(fault);
});

test("bytes that are cut short, or have more after them, are refused", () => {
  const type = storedType("a value", list(text));
  const encoded = type.encode(["one", "two"]);
  for (const wrong of [encoded.subarray(0, -1), Buffer.concat([encoded, Buffer.of(0)])])
    expect(() => type.decode(wrong)).toThrow("a value of format 2 cannot be read");
});
