import fc from "fast-check";
import protobuf from "protobufjs";
import { expect, test } from "vitest";
import { PROTOBUF } from "../../../connectors/confluent/protobuf.js";
import { scratchFolder } from "../../support/scratch.js";
import { fillTopic, framed, tickTopic } from "./topic.js";

const proto3 = (body) => `syntax = "proto3"; ${body}`;
const write = (text, name, value) => {
  const type = protobuf.parse(text, { keepCase: true }).root.lookupType(name);
  return type.encode(type.fromObject(value)).finish();
};
const fromFile = (text) => ({ format: "protobuf", schemaFiles: { 1: scratchFolder().write("schema.proto", text) } });
const contentsOf = (text, bytes, references = []) =>
  PROTOBUF.compile({ text, references })({ afterId: Buffer.from(bytes) });
/** As field 1. */
const within = (bytes) => [...protobuf.Writer.create().uint32(10).bytes(Buffer.from(bytes)).finish()];

const TICK = proto3(
  "message Tick { string symbol = 1; int64 time = 2; double price = 3; double bid = 4; double ask = 5; }",
);

test("a quote is no trade at zero, though a price of zero is not sent either", async () => {
  const ticks = [{ bid: 1, ask: 2 }, { ask: 2 }, {}, { price: 3, bid: 1, ask: 2 }];
  const values = ticks.map((tick) => framed(1, [0], write(TICK, "Tick", { symbol: "Y", time: 1.7e12, ...tick })));
  expect(await tickTopic(fromFile(TICK)).read(...values)).toMatchObject({ bids: [1, 0, 0, 3], asks: [2, 2, 0, 3] });
});

test("the message around the ticks may hold their symbol and a scaled price", async () => {
  const text = proto3(`message Frame { string symbol = 1; int32 px = 2; repeated Tick data = 3; }
    message Tick { string symbol = 1; int64 time = 2; }`);
  const data = [{ time: 1.7e12 }, { time: 1.7e12, symbol: "BZ" }];
  const topic = tickTopic({ ...fromFile(text), fields: { ticks: "data", price: "/px" }, priceDecimals: 2 });
  const batch = await topic.read(framed(1, [0], write(text, "Frame", { symbol: "CL", px: 2043, data })));
  expect(batch).toMatchObject({ symbols: ["CL", "BZ"], bids: [20.43, 20.43] });
});

test("an optional price that is not set is no price", async () => {
  const text = TICK.replaceAll("double", "optional double");
  const batch = await tickTopic(fromFile(text)).read(
    framed(1, [0], write(text, "Tick", { symbol: "Y", time: 1.7e12 })),
  );
  expect(batch.rejections).toMatchObject([{ reason: "bad_price" }]);
});

test.each([
  ["SIDE_SELL = 0; SIDE_BUY = 1;", { quantity: 5 }, { kind: "fill", quantity: -5, price: undefined }],
  ["SIDE_UNSPECIFIED = 0; SIDE_BUY = 1;", { quantity: 5, side: 1, price: 2043 }, { quantity: 5, price: 20.43 }],
  ["SIDE_UNSPECIFIED = 0; SIDE_BUY = 1;", { quantity: 5 }, "side must be buy or sell"],
  ["BUY = 0; SELL = 1;", { quantity: 5, side: 7 }, "side must be buy or sell"],
  ["BUY = 0;", { symbol: "" }, "symbol is missing; quantity is missing"],
  ["BUY = 0;", { symbol: "", positions: { CL: 0 } }, { kind: "snapshot", positions: [["CL", 0]] }],
])("with the sides %s, %j is %j", async (sides, fill, trade) => {
  const text = proto3(`enum Side { ${sides} } message Trade { string id = 1; string portfolio = 2; string symbol = 3;
    Side side = 4; double quantity = 5; sint64 price = 6; string cancels = 7; map<string, double> positions = 8; }`);
  const value = framed(1, [0], write(text, "Trade", { id: "F", portfolio: "oil", symbol: "CL", ...fill }));
  expect(await fillTopic({ ...fromFile(text), priceDecimals: 2 }).read(value)).toMatchObject([{ trade }]);
});

test.each([
  ["google.protobuf.Timestamp", [8, 1, 16, 5], "1970-01-01T00:00:01.000000005Z"],
  ["google.protobuf.DoubleValue", [], 0],
  ["google.protobuf.UInt64Value", [8, ...new Array(9).fill(0xff), 1], "18446744073709551615"],
  ["google.protobuf.FloatValue", [13, ...Buffer.from(Float32Array.of(20.43).buffer)], 20.43],
  ["google.protobuf.Struct", within([10, 1, 0x70, 18, 3, 26, 1, 0x37]), { p: "7" }],
  ["google.type.Decimal", within(Buffer.from("20.43")), "20.43"],
  ["google.type.Money", [16, 20, 24, 43], "20.000000043"],
  [".google.type.Date", [8, 0xe4, 0x0f, 16, 4, 24, 20], "2020-04-20"],
  ["confluent.type.Decimal", [10, 2, 0xf1, 0x4d, 24, 2], "-37.63"],
  ["google.type.DateTime", [8, 1], {}],
])("%s needs no reference", (type, bytes, expected) => {
  expect(contentsOf(proto3(`package md; message M { ${type} it = 1; }`), [0, ...within(bytes)]).it).toEqual(expected);
});

test("indexes count the messages of the schema's own file, whatever it imports, extends or serves", () => {
  const imported = proto3(`package md; import "google/protobuf/descriptor.proto"; message Px { int32 last = 1; }
    extend google.protobuf.FieldOptions { string unit = 50000; }`);
  const text =
    proto3(`package md; import "px.proto"; message A { int32 a = 1; } service S { rpc Get(A) returns (other.B); }
    message B { Px px = 1 [(unit) = "USD", (confluent.field_meta) = { params: [{ key: "k", value: "v" }] }]; }`);
  expect(contentsOf(text, [2, 2, ...within([8, 7])], [imported])).toEqual({ px: { last: 7 } });
  for (const indexes of [
    [2, 4],
    [2, 1],
    [4, 0, 0],
    [1, 1],
    [0xfe, 0xff, 0xff, 0x7f],
  ])
    expect(() => contentsOf(text, indexes, [imported])).toThrow("message indexes");
});

test("a nested message beside a map is read only where one can be meant", () => {
  const outer = (nested) =>
    proto3(`message Desk { map<string, int32> tags = 1; message A { int32 a = 1; } ${nested} }`);
  for (const index of [0, 2]) expect(contentsOf(outer(""), [4, 0, index, 8, 7])).toEqual({ a: 7 });
  expect(() => contentsOf(outer("message B { int32 b = 1; }"), [4, 0, 2, 8, 7])).toThrow("ambiguous");
});

test("a map may be written as its entries", () => {
  const text = proto3(`message M { repeated E positions = 1;
    message E { option map_entry = true; string key = 1; int32 value = 2; } }`);
  expect(contentsOf(text, [0, ...within([10, 1, 0x41, 16, 7])])).toEqual({ positions: { A: 7 } });
});

const nested = (levels) => Array.from({ length: levels }).reduce(within, []);

test.each([
  ["20 levels", nested(20), "oversized"],
  ["500 levels", nested(500), "oversized"],
  ["a million open groups", Buffer.alloc(1e6, 0x7b), "oversized"],
  ["a message of 4 GB", [10, 0xff, 0xff, 0xff, 0xff, 0x0f], "malformed"],
  ["a list of 2 GB", [18, 0xf8, 0xff, 0xff, 0xff, 0x07, 1], "malformed"],
  ["a text that is cut short", [26, 9, 0x41], "malformed"],
  ["more than maxMessageBytes", Buffer.alloc(1 << 20), "oversized"],
])("refuses %s", async (_name, bytes, reason) => {
  const topic = tickTopic(
    fromFile(proto3("message Node { Node next = 1; repeated double all = 2; string text = 3; }")),
  );
  expect((await topic.read(framed(1, [0], bytes))).rejections).toMatchObject([{ reason }]);
});

test("any bytes give one tick or one rejection", async () => {
  const topic = tickTopic(fromFile(TICK));
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 40 }), async (bytes) => {
      const batch = await topic.read(framed(1, [0], bytes), framed(1, bytes), Buffer.from(bytes));
      expect(batch.length + batch.rejections.length).toBe(3);
    }),
  );
});
