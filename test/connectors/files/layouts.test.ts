import { describe, expect, test } from "vitest";
import { collect, open, read, refusal, ticksOf } from "./samples.js";

const T = "2025-05-12T13:30:00.000Z";

describe("layouts", () => {
  test("trades keep their ids and microseconds, and quotes both sides", async () => {
    const file = await open([
      "time,symbol,price,bid,ask,trade_id",
      "2025-05-12T13:30:00.000123Z,A,10.5,,,0077",
      "2025-05-12T13:30:01Z,A,,11,10,",
      "2025-05-12T13:30:02Z,A,0,,,",
    ]);
    const [batch] = await collect(file.batches());
    expect([file.layout, batch.areCloses]).toEqual(["ticks", false]);
    expect(batch.timesMs[0]).toBe(1747056600000.123);
    expect([batch.bids, batch.asks, batch.tradeIds]).toEqual([
      [10.5, 11, 0],
      [10.5, 10, 0],
      ["0077", undefined, undefined],
    ]);
  });

  test("an id that follows the symbol is not a trade's", async () => {
    const idsOf = async (ids) => {
      const file = await open(["time,symbol,price,id", ...ids.map((id) => `${T},A,1,${id}`)]);
      return (await collect(file.batches()))[0].tradeIds;
    };
    expect(await idsOf([7, 8])).toEqual(["7", "8"]);
    expect(await idsOf([7, 7])).toEqual([undefined, undefined]);
  });

  test("a bar's price is its close, unless another column is chosen", async () => {
    const rows = ["Date,Open,High,Low,Adj Close,Close", "2025-05-12,1,4,1,2,3"];
    const file = await open(rows, {}, "BRK.B.csv");
    expect(await ticksOf(file)).toEqual(["2025-05-12 BRK.B 3"]);
    expect(file.notes).toContain('The price is "Close", not "Adj Close".');
    expect(await read(rows, { priceColumn: "adj close", symbol: "Q" })).toEqual(["2025-05-12 Q 2"]);
  });

  test("a bar stamped at its end falls inside the bar", async () => {
    const rows = ["close_time,close", `${T},3`];
    expect(await refusal(open(rows))).toContain("--stamp end");
    expect(await read(rows, { stamp: "end" })).toEqual(["2025-05-12T13:29:59.999Z XYZ 3"]);
  });

  test.each([
    "LOW,OPEN",
    "ASK,BID",
    "C,V",
    "NA,NAN",
    "DATA,PX",
    "SYM,T",
    "7203,6758",
    "LOW,OPEN,ASK,BID,DATA,PX,V,C,NA,NAN",
  ])("%s are tickers in a wide header", async (header) => {
    const symbols = header.split(",");
    const prices = symbols.map((_, i) => 10 * i + 10.5);
    const file = await open([`date,${header}`, `2025-05-12,${prices}`]);
    expect(file.layout).toBe("wide");
    expect(await ticksOf(file)).toEqual(symbols.map((symbol, i) => `2025-05-12 ${symbol} ${prices[i]}`));
  });

  test.each([
    ["NA in a symbol cell", ["time,symbol,price", `${T},NA,1`, `${T},NAN,2`], [`${T} NA 1`, `${T} NAN 2`]],
    ["numbers in a symbol cell", ["date,code,close", "2025-05-12,005930,1"], ["2025-05-12 005930 1"]],
    ["quotes in capitals", ["TIME,BID,ASK", `${T},100,101`], [`${T} XYZ 100.5`]],
    ["one-letter fields", ["t,o,h,l,c,v", `${T},1,4,1,3,9`], [`${T} XYZ 3`]],
    ["no header", ["2025-05-12,A,1.5", "2025-05-13,A,2"], ["2025-05-12 A 1.5", "2025-05-13 A 2"]],
    ["a pandas index", [",date,A", "0,2025-05-12,1.5"], ["2025-05-12 A 1.5"]],
    ["an unnamed date", [",A", "2025-05-12,1.5"], ["2025-05-12 A 1.5"]],
    [
      "suffixed fields",
      ["date,A.Open,A.Close,A Adj Close,B", "2025-05-12,1,2,3,4"],
      ["2025-05-12 A 2", "2025-05-12 B 4"],
    ],
    [
      "fields above tickers",
      ["Price,Close,Close,Open,Open", "Ticker,A,B,A,B", "Date,,,,", "2025-05-12,1,2,3,4"],
      ["2025-05-12 A 1", "2025-05-12 B 2"],
    ],
    [
      "merged tickers above fields",
      [",A,,B,", "Date,Open,Close,Open,Close", "2025-05-12,1,2,3,4"],
      ["2025-05-12 A 2", "2025-05-12 B 4"],
    ],
  ])("reads %s", async (_, rows, expected) => {
    expect(await read(rows)).toEqual(expected);
  });

  test("dates are placed by the caller, and midnight in any offset is a date", async () => {
    const file = await open(["Date,Close", "2025-03-07 00:00:00-05:00,1", "2025-03-10 00:00:00-04:00,2"]);
    const [batch] = await collect(file.batches((midnightMs) => midnightMs + 5));
    expect([file.dateOnly, batch.areCloses]).toEqual([true, true]);
    expect(batch.timesMs).toEqual([Date.UTC(2025, 2, 7) + 5, Date.UTC(2025, 2, 10) + 5]);
  });
});

describe("rows that are not used", () => {
  test("gaps, undated rows, repeats and footers are counted", async () => {
    const file = await open([
      "Closing prices",
      "date,A,B",
      "2025-05-12,1,N/A",
      "2025-05-13,.,2",
      "2025-05-13,.,2",
      ",7,7",
      "date,A,B",
      "Total,1,2",
      "Source: the exchange",
    ]);
    expect(await ticksOf(file)).toEqual(["2025-05-12 A 1", "2025-05-13 B 2"]);
    expect(file.skipped).toEqual([
      { reason: "missing price", rows: 3, firstLine: 3 },
      { reason: "repeated row", rows: 1, firstLine: 5 },
      { reason: "no date", rows: 1, firstLine: 6 },
      { reason: "footer or other text", rows: 3, firstLine: 7 },
    ]);
  });

  test("a bad tick is rejected like a bad message", async () => {
    const bad = [`${T},A,abc`, "abc,A,1", `${T},,1`, `${T},A,1,234.5`, "01/02/2025,A,1"];
    const file = await open(["time,symbol,price", ...bad, ...Array(6).fill(`${T},A,1`)]);
    const [batch] = await collect(file.batches());
    const reasons = ["bad_price", "bad_time", "bad_symbol", "malformed", "bad_time"];
    expect(batch.rejections).toEqual(bad.map((raw, i) => ({ reason: reasons[i], raw })));
    expect([file.ticks, file.skipped[0]]).toEqual([6, { reason: "unreadable price", rows: 1, firstLine: 2 }]);
  });

  test.each([
    [["date,A", "2025-05-12,1", "2025-05-13,abc"], ':3: "abc" under "A" is not a number'],
    [["date,close", "abc,1", "2025-05-13,2"], ':2: "abc" is not a valid time'],
    [["date,close", "2025-02-28,1", "2025-02-30,2"], ':3: "2025-02-30" is not a valid time'],
    [["date,close,volume", "2025-05-12,185.5,9", "2025-05-13,18"], ":3: the row has only 2 of 3 cells"],
    [["date,A,B", "2025-05-12,999.5,", "2025-05-13,1,000.5,", "2025-05-14,9,"], ":3: the row has 4 cells"],
    [["date,A,B,A", "2025-05-12,1,2,3"], ":1: the symbol A heads both column 2 and column 4"],
    [
      ["date,A", "2025-05-12,1", "2025-05-13,2", "2025-05-12,3"],
      ":4: A has two closes for one time: 3 here and 1 on line 2",
    ],
    [["date,A", "2025-05-12,null"], "no row has a usable price"],
    [["date,A"], "no row of data"],
    [["date,open,high,low", "2025-05-12,1,2,1"], "--price-column"],
    [["2025-05-12,1,2,1,2"], "--columns time,open,high,low,close"],
    [["time,symbol,price", `${T},,1`, `${T},,2`], ':2: "" is not a symbol'],
    [["time,Papier,price", `${T},SAP,1`, `${T},BMW,2`], ':1: column 2, "Papier", may hold symbols'],
    [["time,symbol,price", `${T},A,x`, `${T},A,y`, `${T},A,1`], "2 rows are unreadable and 1 usable"],
  ])("refuses %j", async (rows, message) => {
    expect(await refusal(open(rows))).toContain(message);
  });
});
