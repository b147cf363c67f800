import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeTick, fieldReader, tickCodec } from "../../../src/market/tick-codec.js";
import { MAX_RAW_LENGTH, TickBatch } from "../../../src/market/ticks.js";

const TICK = { symbol: "A", price: 10, time: "2025-05-12T13:30:00Z" };

function decode(message, fields = {}, maxBytes = undefined) {
  const batch = new TickBatch();
  const isRaw = typeof message === "string" || message instanceof Uint8Array;
  tickCodec(fieldReader(fields), maxBytes).decode(Buffer.from(isRaw ? message : JSON.stringify(message)), batch);
  return batch;
}
const reasons = (batch) => batch.rejections.map(({ reason }) => reason);

test("trades and quotes come back from their encoding unchanged", () => {
  const price = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const micros = fc.integer({ min: 1e15, max: 2e15 });
  fc.assert(
    fc.property(
      fc.string({ minLength: 1, unit: "binary" }),
      micros,
      price,
      fc.option(price),
      fc.nat(),
      (symbol, time, bid, ask, id) => {
        const batch = new TickBatch();
        if (ask === null) batch.addTrade(symbol, time / 1000, bid, id);
        else batch.addQuote(symbol, time / 1000, bid, ask);
        expect(decode(encodeTick(batch, 0))).toEqual(batch);
      },
    ),
  );
});

test("any bytes give a rejection or nothing, and never throw", () => {
  fc.assert(fc.property(fc.oneof(fc.uint8Array(), fc.json()), (bytes) => decode(bytes).length === 0));
});

test("whatever its fields hold, each tick is either finite or rejected", () => {
  const field = (sound) => fc.oneof(fc.constant(sound), fc.jsonValue({ maxDepth: 2 }));
  const tick = fc.record({
    symbol: field("A"),
    time: field(TICK.time),
    price: field("1.5"),
    bid: field(1),
    ask: field(2),
  });
  fc.assert(
    fc.property(fc.array(tick), (ticks) => {
      const batch = decode(ticks);
      expect(batch.length + batch.rejections.length).toBe(ticks.length);
      expect([...batch.timesMs, ...batch.bids, ...batch.asks].every(Number.isFinite)).toBe(true);
    }),
  );
});

test.each([
  ["malformed", "{"],
  ["malformed", "null"],
  ["bad_symbol", { ...TICK, symbol: 7 }],
  ["bad_symbol", { ...TICK, symbol: "A".repeat(65) }],
  ["bad_time", { ...TICK, time: "2025-05-12T13:30:00" }],
  ["bad_time", { ...TICK, time: undefined }],
  ...["", "0x10", "NaN", true, 1e21].map((price) => ["bad_price", { ...TICK, price }]),
  ["bad_price", { ...TICK, price: null, bid: 1 }],
  ["zero_quote", { ...TICK, price: null, bid: 0, ask: 0 }],
])("%s: %j", (reason, message) => expect(reasons(decode(message))).toEqual([reason]));

test("a message may be as large as the limit and no larger", () => {
  const text = JSON.stringify(TICK);
  expect(decode(text, {}, text.length).length).toBe(1);
  expect(reasons(decode(text, {}, text.length - 1))).toEqual(["oversized"]);
  expect(decode("x".repeat(100_000)).rejections[0].raw).toHaveLength(MAX_RAW_LENGTH);
});

test("nesting is limited to 16 levels, not counting brackets in text", () => {
  const nested = (depth) => ({
    ...TICK,
    note: `\\"${"[".repeat(99)}`,
    extra: JSON.parse("[".repeat(depth) + "]".repeat(depth)),
  });
  expect(decode(nested(15)).length).toBe(1);
  expect(reasons(decode(nested(16)))).toEqual(["oversized"]);
  expect(reasons(decode("[".repeat(500_000)))).toEqual(["oversized"]);
});

test("fields can be mapped, and a message without ticks is passed over", () => {
  const fields = { ticks: "data", symbol: "s", price: "c.0", time: "T" };
  expect(decode({ data: [{ s: "X", c: ["2.5"], T: 1747056600120 }] }, fields)).toMatchObject({
    symbols: ["X"],
    bids: [2.5],
    timesMs: [1747056600120],
  });
  expect(decode({ heartbeat: 1 }, fields)).toEqual(new TickBatch());
});

test("an id that could not tell trades apart is left out", () => {
  const ids = [7, "t7", "", 2 ** 53, "x".repeat(129)];
  expect(decode(ids.map((id) => ({ ...TICK, id }))).tradeIds).toEqual([7, "t7", undefined, undefined, undefined]);
});
