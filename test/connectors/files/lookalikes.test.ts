// Rows and columns that look like plain holdings, trades or prices, and are something else.
import { expect, test } from "vitest";
import { likelyKinds } from "../../../connectors/files/likely-kinds.js";
import { notesOn, openPositionFile } from "../../../connectors/files/positions.js";
import { open, read, refusal, save } from "./samples.js";
import { read as readFills } from "./trades/desk.js";

test.each([
  [
    "an account that sums the others",
    "Account,Symbol,Qty|IRA,A,1|Joint,A,2|All Accounts,A,3",
    "A 1,A 2",
    "sum of the other",
  ],
  ["lots known by their ids", "Symbol,Lot ID,Qty|A,,100|A,1,60|A,2,40", "A 100", "counted once"],
  [
    "a short that only its value shows",
    "Symbol,Qty,Price,Market Value|A,1,60,60|B,2,12,-24",
    "A 1,B -2",
    "Read as short",
  ],
  ["amounts that were paid", "Symbol,Qty,Price,Amount|A,1,60,-60|B,2,12,-24", "A 1,B 2", ""],
  ["sides of one letter", "Symbol,Qty,Long/Short Ind|A,1,L|B,2,S", "A 1,B -2", ""],
  ["short-term gains", "Symbol,Qty,Gain Type|A,1,Long|B,2,Short", "A 1,B 2", ""],
  [
    "iShares' German headings",
    'Emittententicker,Name,Anlageklasse,Marktwert,Nominalwert,Nominale,Kurs|AB,AB SE,Aktien,"10.500,00","10.500,00","5.000,00","2,10"|CD,CD AG,Aktien,"60,00","60,00","12,00","5,00"|EUR,EUR CASH,Geldmarkt,"9,00","9,00","9,00","100,00"',
    "AB 5000,CD 12",
    "EUR CASH",
  ],
  [
    "Futu's headings",
    "股票代码,股票名称,持有数量,现价,市值|US.A,甲,10,4.00,40.00|美元现金,--,--,--,20.00",
    "US.A 10",
    "20.00",
  ],
])("positions with %s", async (_, rows, units, note) => {
  const file = await openPositionFile(save(rows.split("|")));
  expect(file.positions.map(({ symbol, quantity }) => `${symbol} ${quantity}`).join()).toBe(units);
  expect(notesOn(file).join()).toContain(note);
});

test.each([
  ["Open Long,3|Close Long,1|Open Short,5|Close Short,2|BC,1", [3, -1, -5, 2, 1]],
  ["Buy,3|Dividend Reinvested,0.5", [3, 0.5]],
  ["Buy,3|Buy,4|Buy - Reversal,4", [3, 4, "cancel"]],
  ["YOU BOUGHT A INC,4|YOU BOUGHT CANCELLED TRADE A INC,-4", [4, "cancel"]],
])("the words of %s", async (actions, units) => {
  const lines = actions.split("|").map((action, i) => `2024-03-1${i},A,${action},9`);
  const { trades } = await readFills(["Date,Symbol,Action,Quantity,Price", ...lines]);
  expect(trades.map((trade) => trade.quantity ?? trade.kind ?? trade)).toEqual(units);
});

test.each([
  [
    "states under any heading",
    "Date,Symbol,Side,Qty,Price,Result|2024-03-14,A,buy,2,9,filled|2024-03-15,A,buy,4,8,cancelled",
    ["A", 2, 9],
  ],
  ["Kraken's headings", "txid,pair,time,type,price,cost,vol|T1,A,2024-03-14 10:00:00,sell,9,18,2", ["A", -2, 9]],
  [
    "Binance's units",
    "Date(UTC),Pair,Side,Price,Executed|2024-03-14 10:00:00,1INCHUSDT,BUY,9,2.51INCH",
    ["1INCHUSDT", 2.5, 9],
  ],
])("fills with %s", async (_, rows, fill) => expect((await readFills(rows.split("|"))).rows).toEqual([fill]));

test.each([
  [
    "to the right of their prices",
    "A,A date,B,B date|1,2024-04-30,4,2024-04-30|2,2024-05-02,5,2024-05-01|3,2024-05-03,6,2024-05-02",
  ],
  [
    "to the right of their fields",
    ",A,,,B|Close,Date,,Close,Date|1,2024-04-30,,4,2024-04-30|2,2024-05-02,,5,2024-05-01|3,2024-05-03,,6,2024-05-02",
  ],
  ["as bare serial numbers", "A,,B,|45412,1,45412,4|45414,2,45413,5|45415,3,45414,6"],
])("each ticker keeps its dates %s", async (_, rows) => {
  const ticks = ["04-30 A 1", "04-30 B 4", "05-01 B 5", "05-02 A 2", "05-02 B 6", "05-03 A 3"];
  expect((await read(rows.split("|"))).sort()).toEqual(ticks.map((tick) => `2024-${tick}`));
});

test("a vendor's code of one letter is a ticker", async () =>
  expect(await read(["gvkey,datadate,tic,prccd", "1,20240314,F,12.5"])).toEqual(["2024-03-14 F 12.5"]));

test("a second table is found below more rows than show the first one's columns", async () => {
  const lots = Array.from({ length: 250 }, (_, i) => `S${i},1`);
  const { positions } = await openPositionFile(save(["Symbol,Qty", ...lots, "", "Open Orders", "Symbol,Qty", "Z,5"]));
  expect(positions).toHaveLength(250);
});

test("a damaged Parquet file is not tried as each kind in turn", async () =>
  expect(await refusal(likelyKinds(save(Buffer.from("PAR1\x15\x00")), {}))).toContain("the Parquet file is damaged"));

test.each([
  ["a local heading for the adjusted close", "日付,終値,調整後終値|2024-03-14,120,100|2024-03-15,101,101", [1.2]],
  ["the exchange's prior close", "date,close,pre_close|2024-03-15,130,129|2024-03-18,101,100", [1.3]],
  ["no prior close of a day that the file lacks", "date,close,pre_close|2024-03-12,110,109|2024-03-14,99,100", []],
])("a split is shown by %s", async (_, rows, ratios) => {
  const { meaning } = await open(rows.split("|"));
  expect(meaning.changes.map(({ ratio }) => ratio)).toEqual(ratios);
});

test("a change of expiry is named as a roll", async () => {
  const { notes } = await open(["date,settle,expiry", "2024-03-14,80,2024-03-20", "2024-03-15,82,2024-04-22"]);
  expect(notes.join()).toContain("its contract changes");
});
