import { expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { fixMessage, report, tradesIn } from "../../support/fix.js";

const only = (changes, settings, more) => {
  const trades = tradesIn(report(changes, more), settings);
  expect(trades.length).toBeLessThan(2);
  return trades[0];
};
const NEXT_DAY = { 60: "20250513-09:00:00" };
const CANCEL = { 150: "H", 17: "E9", 19: "E1" };

test("a fill has the quantity and price of its own, not the order's", () => {
  expect(only({ 14: 300, 6: 200, 60: "20250512-13:31:03.250123456789" })).toEqual({
    kind: "fill",
    id: "B:20250512:E1",
    portfolio: "tech",
    symbol: "AAPL",
    quantity: 100,
    price: 211.04,
    timeMs: 1747056663250.123,
  });
});

test("each side has its sign", () => {
  expect([1, 2, 3, 4, 5, 6].map((side) => only({ 54: side }).quantity)).toEqual([100, -100, 100, -100, -100, -100]);
});

test.each([
  [CANCEL, { kind: "cancel", id: "B:20250512:E9", cancels: "B:20250512:E1" }],
  [{ ...CANCEL, 20: 1, 150: 2 }, { kind: "cancel" }],
  [{ ...CANCEL, 55: undefined, 32: undefined, 54: undefined }, { kind: "cancel" }],
  [{ ...CANCEL, 17: "E1" }, { id: "B:20250512:E1/cancel" }],
  [{ ...CANCEL, 150: "G", 32: 0 }, { kind: "cancel" }],
  [
    { ...CANCEL, 20: 2, 150: 1, 32: 80 },
    { corrects: "B:20250512:E1", quantity: 80 },
  ],
])("%j changes an earlier trade", (changes, trade) => expect(only(changes)).toMatchObject(trade));

test.each([{ 150: 4 }, { 150: "I" }, { 150: 3 }, { 20: 3, 150: 2 }, { 32: 0 }])("%j is no trade", (changes) =>
  expect(only(changes)).toBeUndefined(),
);

test.each([
  [{ 150: "Z" }, "ExecType (150) is not known: Z"],
  [{ 20: 7 }, "ExecTransType (20) is not known: 7"],
  [{ 150: "H" }, "ExecRefID (19) is missing"],
  [{ 54: 8 }, "Side (54) is no purchase or sale: 8"],
  [{ 32: undefined }, "LastQty (32) is missing"],
  [{ 32: -5 }, "LastQty (32) is negative"],
  [{ 31: "1,5" }, "LastPx (31) is not a number"],
  [{ 31: undefined, 14: 300, 6: 200 }, "LastPx (31) is missing"],
  [{ 17: undefined }, "ExecID (17) is missing"],
  [{ 60: "20250230-10:00:00" }, "TransactTime (60) is not a UTC timestamp"],
  [{ 423: 9 }, "PriceType (423)"],
  [{ 55: "EUR/USD", 15: "USD" }, "the quantity is not in EUR"],
  [{ 55: "[N/A]" }, "must name the instrument"],
  [{ 1: undefined }, "Account (1) is missing"],
  [{ 442: 3, 637: 5 }, "set fix.spreads"],
])("%j is refused", (changes, cause) => expect(only(changes)).toContain(cause));

test("an ExecID is another trade on another day or from another sender, but not in a resend", () => {
  const resent = { 43: "Y", 56: "BACKUP", 52: "20250513-07:00:00" };
  const ids = tradesIn([{}, resent, NEXT_DAY, { 49: "C" }, { 115: "D" }].map((changes) => report(changes)));
  expect(ids.map(({ id }) => id)).toEqual([
    "B:20250512:E1",
    "B:20250512:E1",
    "B:20250513:E1",
    "C:20250512:E1",
    "D:20250512:E1",
  ]);
});

test.each([
  ["after its fill", [{}, { ...CANCEL, ...NEXT_DAY }], 0],
  ["by its TradeDate, before its fill", [{ ...CANCEL, ...NEXT_DAY, 75: 20250512 }, { 75: 20250512 }], 1],
  ["under unique ids, before its fill", [{ ...CANCEL, ...NEXT_DAY }, {}], 1, { execIds: "unique" }],
  ["of an id that was used again, and then resent", [{}, NEXT_DAY, {}, { ...CANCEL, ...NEXT_DAY }], 1],
  ["before its fill, whose id another order had", [{ 37: "O0" }, { ...CANCEL, ...NEXT_DAY }, NEXT_DAY], 2],
])("a cancel on a later day finds its trade %s", (_, reports, fill, settings = undefined) => {
  const trades = tradesIn(
    reports.map((changes) => report(changes)),
    settings,
  );
  expect(trades.find(({ kind }) => kind === "cancel").cancels).toBe(trades[fill].id);
});

test.each([
  [{ 55: "BRK", 65: "B" }, "BRK.B"],
  [{ 107: "APPLE INC 0.00001", 48: "037833100" }, "AAPL"],
  [{ 167: "OPT", 200: 202506, 205: 6, 201: 1, 202: "210.00" }, "AAPL 20250606 C 210"],
  [{ 167: "OPT" }, "AAPL OPT"],
  [{ 167: "OPT", 55: "AAPL  250620C00210000", 202: 210 }, "AAPL  250620C00210000"],
  [{ 167: "OPT", 55: "ESZ5", 107: "ESZ5 P6000" }, "ESZ5 P6000"],
  [{ 167: "FUT", 55: "ES", 200: 202512, 107: "E-mini" }, "ES 202512"],
  [{ 167: "FUT", 55: "ESZ5", 200: 202512 }, "ESZ5"],
  [{ 167: "CORP", 48: "037833AL4" }, "037833AL4"],
])("%j is booked as %s", (changes, symbol) => expect(only(changes).symbol).toBe(symbol));

test("the settings name the instrument and scale its price", () => {
  const settings = { symbolTags: [55, 207], symbols: { "AAPL XLON": "0R2V" }, priceFactors: { "0R2V": 0.01 } };
  expect(only({ 207: "XLON" }, settings)).toMatchObject({ symbol: "0R2V", price: 2.1104 });
});

test("the settings name the book", () => {
  const settings = { accounts: { A1: "rates", Ünit: "credit", A2: null }, portfolio: "rest" };
  const bookOf = (account) => only({ 1: account }, settings);
  expect(["A1", "Ünit", undefined].map((account) => bookOf(account).portfolio)).toEqual(["rates", "credit", "rest"]);
  expect([bookOf("A2"), bookOf("constructor")]).toEqual([undefined, "the account constructor is not in fix.accounts"]);
  const parties = ["453=2", "448=A2", "452=1", "448=A1", "447=D", "452=38"].map((field) => field.split("="));
  expect(only({}, { ...settings, partyRole: 38 }, parties).portfolio).toBe("rates");
  expect(only({ 9001: "A1" }, { ...settings, accountTag: 9001 }).portfolio).toBe("rates");
});

test("the copy that a gateway sends on is passed over if the senders are named", () => {
  expect(tradesIn([report(), report({ 49: "US" })], { senders: ["B"] })).toMatchObject([{ id: "B:20250512:E1" }]);
});

test.each([
  [{ fix: { portfolio: "tech" } }, /fix: needs format: fix/],
  [{ format: "fix", fix: { accounts: { A1: "tehc" } } }, /there is no portfolio tehc/],
  [{ format: "fix", fix: { accountTag: 1, partyRole: 3 } }, /cannot go with accountTag/],
])("the source %j is a fault of the config", (keys, fault) => {
  const fills = [{ type: "file", path: "drop.log", ...keys }];
  expect(() => settingsOf({ bar: "1d", portfolios: { tech: { positions: { A: 1 } } }, fills })).toThrow(fault);
});

test("a correction has the time of its trade, or none if that has not been read", () => {
  const corrections = [
    report({ ...NEXT_DAY, 150: "G", 17: "E2", 19: "E1" }),
    report({ ...NEXT_DAY, 150: "G", 17: "E3", 19: "E2" }),
  ];
  const timesOf = (records) => tradesIn(records).map(({ timeMs }) => timeMs);
  expect(timesOf([report(), ...corrections])).toEqual(Array(3).fill(Date.parse("2025-05-12T13:31:03.250Z")));
  expect(timesOf(corrections)).toEqual([undefined, undefined]);
});

test("a spread's summary is refused once it is plain that its sender reports no legs", () => {
  const heartbeat = (time) =>
    fixMessage([
      [35, 0],
      [52, `20250512-${time}`],
    ]);
  const [summary, leg] = [report({ 442: 3 }), report({ 442: 2, 17: "E2" })];
  expect(tradesIn([summary, heartbeat("13:31:05")])).toEqual([]);
  expect(tradesIn([summary, heartbeat("13:31:30"), heartbeat("13:32:00")])).toEqual([
    expect.stringContaining("set fix.spreads to summary"),
  ]);
  expect(tradesIn([summary, heartbeat("13:31:30")], { spreads: "summary" })).toMatchObject([{ quantity: 100 }]);
  expect(tradesIn([summary, heartbeat("13:31:30")], { spreads: "legs" })).toEqual([]);
  for (const spread of [
    [summary, leg],
    [leg, summary],
  ])
    expect(tradesIn([...spread, heartbeat("13:31:30")])).toMatchObject([{ id: "B:20250512:E2" }]);
});
