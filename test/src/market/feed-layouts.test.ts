import fc from "fast-check";
import { expect, test } from "vitest";
import { isRepeat } from "../../../src/market/bars/tick-screen.js";
import { fieldCodec } from "../../../src/market/scan/tick-scanner.js";
import { TickBatch } from "../../../src/market/ticks.js";
import { formatTime } from "../../../src/market/time.js";

function decode(messages, fields, now) {
  const [codec, batch] = [fieldCodec(fields, undefined, now), new TickBatch()];
  for (const message of messages) codec.decode(Buffer.from(JSON.stringify(message)), batch);
  return batch;
}
const TIME = "2025-05-12T13:30:00Z";
const NEW_YORK = { timezone: "America/New_York" };
const tickAt = (time, symbol = "A") => ({ symbol, price: 1, time });
const timesOf = (ticks, fields, now) => decode(ticks, fields, now).timesMs.map(formatTime);

test("a tick without a symbol takes the message's, but never its price", () => {
  const data = [{ price: 1, time: TIME }, { s: "B", price: 2, time: TIME }, { time: TIME }];
  const batch = decode([{ s: "A", price: 9, data }], { ticks: "data", symbol: "s" });
  expect([batch.symbols, batch.bids, batch.rejections]).toMatchObject([["A", "B"], [1, 2], [{ reason: "bad_price" }]]);
});

test("a path that starts with a slash is the message's, whatever the tick holds", () => {
  const fields = { ticks: "1", symbol: "/3", price: "0", time: "2" };
  const batch = decode([[42, [["5.5", "1", "1747056600", "s"]], "trade", "XBT/USD"]], fields);
  expect([batch.symbols, batch.bids, batch.timesMs]).toEqual([["XBT/USD"], [5.5], [Date.parse(TIME)]]);
});

test("one id at two venues is two ids", () => {
  const ticks = ["N", "Q", 12, "N", undefined].map((x) => ({ ...tickAt(TIME), id: 1, x }));
  expect(decode(ticks, { venue: "x" }).tradeIds).toEqual(["N:1", "Q:1", "12:1", "N:1", 1]);
});

test("the zone is only for clock times without one, and without it they are rejected", () => {
  const ticks = ["2025-05-12 09:30:00.000123", "2025-01-12T09:30", TIME, 1747056600, "2025-05-12"].map((t) =>
    tickAt(t),
  );
  expect(timesOf(ticks, NEW_YORK)).toEqual([
    "2025-05-12T13:30:00.000123Z",
    "2025-01-12T14:30:00.000Z",
    "2025-05-12T13:30:00.000Z",
    "2025-05-12T13:30:00.000Z",
    "2025-05-12T00:00:00.000Z",
  ]);
  expect(decode(ticks).rejections).toMatchObject([{ reason: "bad_time" }, { reason: "bad_time" }]);
});

test("a time that the clocks skipped is rejected", () => {
  expect(decode([tickAt("2025-03-09T02:30:00")], NEW_YORK).rejections).toMatchObject([{ reason: "bad_time" }]);
});

test.each([
  ["America/New_York", "2025-11-02T06:00Z"],
  ["America/New_York", "2025-03-09T07:00Z"],
  ["Europe/London", "2025-10-26T01:00Z"],
  ["Australia/Lord_Howe", "2025-04-05T15:00Z"],
])("%s around %s: stragglers and a partition that lags keep their instants", (timezone, change) => {
  const shown = new Intl.DateTimeFormat("sv-SE", { timeZone: timezone, dateStyle: "short", timeStyle: "medium" });
  const sent = Array.from({ length: 120 }, (_, i) => Date.parse(change) + (i - 60) * 120_000).flatMap((ms) => [
    [ms, "A"],
    [ms - 5000, "A"],
    [ms - 45 * 60_000, "B"],
  ]);
  const ticks = sent.map(([ms, symbol]) => tickAt(shown.format(ms), symbol));
  expect(decode(ticks, { timezone }).timesMs).toEqual(sent.map(([ms]) => ms));
});

test("a live feed that starts in the repeated hour goes by the clock, and any other takes the first pass", () => {
  const ticks = [tickAt("2025-11-02T01:30:00")];
  for (const time of ["2025-11-02T05:30:00.000Z", "2025-11-02T06:30:00.000Z"])
    expect(timesOf(ticks, NEW_YORK, () => Date.parse(time) + 900)).toEqual([time]);
  expect(timesOf(ticks, NEW_YORK)).toEqual(["2025-11-02T05:30:00.000Z"]);
});

const noTrades = () => ({ newer: new Map(), older: new Map() });

test("in any order, the repeats are those that a set of id, time and price finds", () => {
  const trade = fc.tuple(fc.constantFrom(0, 1, "1"), fc.nat(5), fc.nat(2));
  fc.assert(
    fc.property(fc.array(trade, { size: "medium" }), (trades) => {
      const [recent, keys] = [noTrades(), trades.map((one) => JSON.stringify(one))];
      expect(trades.map((one) => isRepeat(recent, ...one))).toEqual(keys.map((key, i) => keys.indexOf(key) < i));
    }),
  );
});

test("at least 256 trades are remembered, and at most 512", () => {
  const recent = noTrades();
  for (let i = 0; i < 2000; i++) {
    expect(isRepeat(recent, 0, i, 1)).toBe(false);
    expect(isRepeat(recent, 0, Math.max(0, i - 255), 1)).toBe(true);
    expect(recent.kept.ids.length).toBeLessThanOrEqual(512);
  }
});

test("a state without prices knows its trades by id and time", () => {
  const recent = { newer: new Map([[8, 2000]]), older: new Map([[7, 1000]]) };
  expect([isRepeat(recent, 7, 1000, 5), isRepeat(recent, 8, 2000, 5), isRepeat(recent, 8, 2001, 5)]).toEqual([
    true,
    true,
    false,
  ]);
});

test("a quote with one side, or a last of 0, keeps its symbol's other side for an hour", () => {
  const [codec, batch] = [fieldCodec(), new TickBatch()];
  const messages = [
    { symbol: "A", bid: 10, ask: 12 },
    { symbol: "B", ask: 52 },
    { symbol: "A", bid: 11, price: 0 },
    [{ symbol: "A", bid: null, ask: 13 }, { symbol: "A", bid: 20, ask: 22 }, null],
    { symbol: "A", price: 0 },
    { symbol: "A", price: 0, bid: -1, ask: 1 },
    { symbol: "B", bid: 50, time: 1747056600 + 3601 },
  ];
  const timed = (tick) => tick && { time: 1747056600, ...tick };
  for (const message of messages) codec.decode(Buffer.from(JSON.stringify([message].flat().map(timed))), batch);
  expect([batch.bids, batch.asks]).toEqual([
    [10, 11, 11, 20, 0, 0],
    [12, 12, 13, 22, 0, 0],
  ]);
  expect(batch.rejections.map(({ reason }) => reason)).toEqual(["bad_price", "malformed", "bad_price"]);
});
