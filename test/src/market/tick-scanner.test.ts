import fc from "fast-check";
import { expect, test } from "vitest";
import { fieldCodec, TickScanner } from "../../../src/market/scan/tick-scanner.js";
import { fieldReader, TICK_PARTS, tickCodec } from "../../../src/market/tick-codec.js";
import { TickBatch } from "../../../src/market/ticks.js";

const TICK = '{"symbol":"A","price":10.25,"time":"2025-05-12T13:30:07.120Z","size":100}';

/** The judge is the codec that is built on JSON.parse. */
function expectAlike(messages, fields = undefined) {
  const [ours, theirs] = [fieldCodec(fields), tickCodec(fieldReader(fields))].map((codec) => {
    const batch = new TickBatch();
    for (const message of messages) codec.decode(Buffer.from(message), batch);
    return batch;
  });
  expect(ours).toEqual(theirs);
}

const space = fc.constantFrom("", "", "", " ", "\n\t\r ");
const quoted = (text) => text.map((inner) => `"${inner}"`);
const number = fc.oneof(
  fc.stringMatching(/^-?(0|[1-9]\d{0,17})(\.\d{1,24})?([eE][+-]?\d{1,3})?$/),
  fc.stringMatching(/^-?(0|[1-9]\d{0,8})(\.\d{1,9})?$/),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
);
const isoTime = fc.stringMatching(/^(2025|9999)-0[25]-[23]0[T ][12]3:30(:[0-6]\d(\.\d{1,10})?)?(Z|Z|\+01:00)$/);
const epoch = fc.stringMatching(/^17\d{8}(\d{3}){0,3}(\.\d{1,6})?$/);
const amount = fc.oneof(number, quoted(number), fc.constant("null"));
const members = fc.record(
  {
    symbol: quoted(fc.stringMatching(/^[A-Z/]{1,6}$/)),
    time: fc.oneof(quoted(isoTime), quoted(isoTime), epoch, quoted(epoch), fc.constant('"2025-05-12"')),
    price: amount,
    bid: amount,
    ask: amount,
    id: fc.oneof(amount, fc.constant('""')),
    venue: fc.constantFrom('"X"', '""', '"07"', "12", "null", "true", `"${"x".repeat(70)}"`),
    side: fc.constantFrom('"buy"', "true", "false", "7"),
  },
  { requiredKeys: ["symbol", "time", "bid", "ask"] },
);
const tick = fc.tuple(members, space).map(
  ([values, gap]) =>
    `{${Object.entries(values)
      .map(([key, value]) => ["", `"${key}"`, ":", value, ""].join(gap))
      .join()}}`,
);
const message = fc.oneof(
  tick,
  fc.array(tick, { maxLength: 3 }).map((ticks) => ` [${ticks}]\n`),
);

test("the scanner gives what JSON.parse gives, to the last bit", () => {
  fc.assert(fc.property(fc.array(message), expectAlike), { numRuns: 400 });
});

test("so it does with any one character changed, added or left out", () => {
  const text = `[${TICK},{"symbol":"B","bid":"1.5","ask":2e0,"time":1747056607120,"id":null}]`;
  for (let at = 0; at <= text.length; at++) {
    const variants = ["", ...' \t\0"\\,:{}[]+-.069eEZtné'].flatMap((character) =>
      [0, 1].map((removed) => text.slice(0, at) + character + text.slice(at + removed)),
    );
    expectAlike([...variants, text.slice(0, at)]);
  }
});

test("of two members with one key the last counts", () => {
  expectAlike(['"price":3', '"price":null', '"time":"x"', '"symbol":7'].map((last) => TICK.replace("}", `,${last}}`)));
});

test("symbols that share a slot of the pool are kept apart", () => {
  expectAlike(Array.from({ length: 5000 }, (_, i) => TICK.replace('"A"', `"S${i % 2500}"`)));
});

test.each([
  { symbol: "s", price: "size" },
  { bid: "p", ask: "p" },
  { price: "a.b" },
  { ticks: "a" },
  { price: "/size" },
])("other field names are read alike: %o", (fields) =>
  expectAlike([TICK, '{"symbol":"A","s":"B","time":1747056607,"p":1,"size":2,"a.b":3}'], fields),
);

test("the usual spellings are scanned, and not left to the slower codec", () => {
  const scanner = new TickScanner(TICK_PARTS);
  const python = '{"symbol": "A", "bid": "1.5", "ask": "1.6", "time": 1747056607.12, "id": "x", "final": true}';
  for (const text of [TICK, `[${TICK},${TICK}]`, python])
    expect(scanner.scan(Buffer.from(text), new TickBatch())).toBe(true);
});
