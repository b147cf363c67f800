import fc from "fast-check";
import { expect, test } from "vitest";
import { fixCodec } from "../../../connectors/fix/codec.js";
import { isFixLog, readFixLog } from "../../../connectors/fix/log.js";
import { fixMessage, report, tradesIn } from "../../support/fix.js";

const isBooked = (trade) => typeof trade !== "string";
const delimiter = fc.constantFrom("\x01", "|", "^A", "^", ";", "<SOH>", "\\u0001", "\\001", "␁", " | ");
const prefix = fc.constantFrom("", "\n", "\r\n20250512-13:31:03.250 : ", "\n<FIX.4.4:RISK->B, incoming> (", "\nin 58");
const data = fc.string({ unit: fc.constantFrom("\x01", "\n", "é", "x", "32=9", "10=000"), minLength: 1, maxLength: 8 });
const fills = fc.array(fc.tuple(fc.integer({ min: 1, max: 1e9 }), data, prefix), { minLength: 1, maxLength: 6 });

function logOf(drawn, shown) {
  const lines = drawn.map(([quantity, text, before], i) => {
    const counted = [
      [354, Buffer.byteLength(text)],
      [355, text],
    ];
    return before + report({ 17: `E${i}`, 32: quantity }, counted).replaceAll("\x01", shown);
  });
  return lines.join("");
}

function fileOf(text, chunkBytes = 1 << 16) {
  const bytes = Buffer.from(text);
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += chunkBytes) yield bytes.subarray(start, start + chunkBytes);
  }
  return { path: "drop.log", chunks };
}

async function readLog(file, lookAhead) {
  const messages = [];
  for await (const message of readFixLog(file, {}, lookAhead)) messages.push(message);
  return messages;
}

test("every message of a frame is read, whatever stands for SOH, before it or in its data", () => {
  fc.assert(
    fc.property(fills, delimiter, (drawn, shown) => {
      expect(tradesIn(logOf(drawn, shown)).map((trade) => trade.quantity ?? trade)).toEqual(
        drawn.map(([size]) => size),
      );
    }),
  );
});

test("a log gives the same fills and lines wherever its chunks end", async () => {
  await fc.assert(
    fc.asyncProperty(fills, delimiter, fc.integer({ min: 1, max: 900 }), async (drawn, shown, chunkBytes) => {
      const text = logOf([...drawn, ...drawn, ...drawn], shown);
      const lines = [...text.matchAll(/8=FIX\.4\.4/g)].map(({ index }) => text.slice(0, index).split("\n").length);
      const messages = await readLog(fileOf(text, chunkBytes), 400);
      expect(messages.map(({ trade }) => trade)).toEqual(tradesIn(text));
      expect(messages.map(({ line }) => line)).toEqual(lines);
    }),
    { numRuns: 40 },
  );
});

test("a message with any byte changed, added or lost is refused, and its neighbours are still read", () => {
  const [before, message, after] = ["E0", "E1", "E2"].map((id) => report({ 17: id }));
  for (let at = 1; at < message.length - 1; at++) {
    for (const damaged of ["", "7", "x", "\x01", `${message[at]}7`].map(
      (put) => message.slice(0, at) + put + message.slice(at + 1),
    )) {
      if (damaged === message) continue;
      const trades = tradesIn(`${before}\n${damaged}\n${after}`);
      expect(trades.filter(isBooked), damaged).toMatchObject([{ id: "B:20250512:E0" }, { id: "B:20250512:E2" }]);
      expect(trades.length, damaged).toBeGreaterThan(2);
    }
  }
});

test("both halves of a message that is cut in two are refused", () => {
  const message = report();
  for (let at = 1; at < message.length - 1; at++)
    expect(tradesIn([message.slice(0, at), message.slice(at)]).map(isBooked)).toEqual([false, false]);
});

test("no fields under a sound checksum make the reader throw, or give a number that is not finite", () => {
  const tag = fc.constantFrom(1, 6, 14, 17, 19, 20, 31, 32, 54, 55, 60, 75, 150, 167, 201, 202, 212, 213, 442, "x");
  const value = fc.oneof(
    fc.constantFrom("", 0, 1, 2, -1, "G", "H", "1e400", "9".repeat(400), "__proto__"),
    fc.string(),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(tag, value), { maxLength: 4 }), (fields) => {
      for (const trade of tradesIn(report(Object.fromEntries(fields))).filter(isBooked))
        expect([trade.timeMs ?? 1, trade.quantity ?? 1, trade.price ?? 1].every(Number.isFinite)).toBe(true);
    }),
    { numRuns: 500 },
  );
});

test.each([
  [report().replace("32=100", "32=900"), /^CheckSum \(10\) is \d+, but the bytes give \d+$/],
  [report().replace("32=100", "32=1000"), /^BodyLength \(9\) is \d+, but no CheckSum/],
  [report({}, [[32, 5]]), /LastQty \(32\) is given twice/],
  [report({ 354: 9, 355: "x" }), /tag 355 does not have the length/],
  [report({}, [], "4.1"), /FIX.4.1 is not read/],
  [fixMessage([[35, "AE"]]), /MsgType \(35\) is not that of an execution report: AE/],
  [fixMessage([[49, "B"]]), /MsgType \(35\) does not follow/],
  ['{"id":1,"portfolio":"tech","symbol":"A","quantity":1}', /not FIX/],
  ["8=FIX.4.4|9=999999999|35=8|", /oversized/],
  [report().repeat(10_000), /oversized/],
])("refusal %# names its cause", (record, cause) => expect(tradesIn(record)).toEqual([expect.stringMatching(cause)]));

test("a bar in a text, and a last delimiter that was trimmed, do no harm", () => {
  expect(tradesIn(report({ 58: "a|b" }).replaceAll("\x01", "|").slice(0, -1))).toMatchObject([{ quantity: 100 }]);
});

test("a report is taken out of one wrapper, but not of two", () => {
  const wrapped = (inner) =>
    fixMessage([
      [35, "n"],
      [212, inner.length + 13],
      [213, `<RTRF>${inner}</RTRF>`],
    ]);
  for (const shown of ["\x01", "|", "^A"])
    expect(tradesIn(wrapped(report()).replaceAll("\x01", shown))).toEqual(tradesIn(report()));
  expect(tradesIn(wrapped(wrapped(report())))).toEqual([expect.stringMatching(/^MsgType/)]);
});

test.each(["|", "^A"])("a flood of beginnings with %s is given up after a hundred", (shown) => {
  const trades = tradesIn(`8=FIX.4.4${shown}9=500000${shown}`.repeat(45_000));
  expect([trades.length, trades.at(-1)]).toEqual([101, expect.stringMatching(/the rest was not read/)]);
});

test("session messages, orders and a gateway's heartbeats are passed over", () => {
  const messages = [..."012345AD9j"].map((type) => fixMessage([[35, type]]));
  expect(tradesIn([...messages, "ping", '{"type":"heartbeat"}', "\n"])).toEqual([]);
});

test("a damaged logon is kept without its password", () => {
  const batch = [];
  fixCodec().decode(Buffer.from("8=FIX.4.4\x019=5\x0135=A\x01553=me\x01554=pass|word\x0110=000\x01"), batch);
  expect(batch[0].raw).toBe("8=FIX.4.4|9=5|35=A|553=me|554=***|10=000|");
});

test.each([
  [`Session started\n${report()}`, true],
  [JSON.stringify({ message: report() }), true],
  [JSON.stringify({ id: 1, portfolio: "tech", original: report() }), false],
  [`time,book,symbol,qty,original\n2025-05-12,tech,A,1,${report()}`, false],
  ["time,book,symbol,qty", false],
])("a log is known by its contents: %#", async (text, isLog) => expect(await isFixLog(fileOf(text))).toBe(isLog));

test("a file that is said to be a log and holds no message is refused whole", () =>
  expect(readLog(fileOf("time,book"))).rejects.toThrow(/holds no FIX message/));
