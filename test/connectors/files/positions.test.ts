import { expect, test } from "vitest";
import { readPositions } from "../../../connectors/files/positions.js";
import { refusal, save, workbook } from "./samples.js";

const BOOK = [
  { symbol: "AAPL", quantity: 1200 },
  { symbol: "NA", quantity: -400 },
];

test.each([
  ["a clean file", ["symbol,quantity", "AAPL,1200", "NA,-400"]],
  ["no header", ["AAPL,1200", "NA,-400"]],
  ["no header, quantity first", ["1200\tAAPL", "-400\tNA"]],
  ["lots", ["Ticker,Shares", "AAPL,1000", "NA,-400", "AAPL,200"]],
  ["sides", ["Ticker,Side,Qty", "AAPL,Buy,1500", "AAPL,SELL,300", "NA,short,-400"]],
  ["sides under Position", ["Ticker,Position,Units", "AAPL,Long,1200", "NA,Short,400"]],
  ["a rating, which is no side", ["Ticker,Rating,Units", "AAPL,Sell,1200", "NA,Buy,-400"]],
  [
    "money and weights first",
    ["Name,Symbol,Weight,Position ($),Position", "Apple,AAPL,0.9,250000,1200", "Nano,NA,0.1,-900,-400"],
  ],
  ["subtotals", ["symbol,qty", "AAPL,1200", "Subtotal,1200", "NA,-400", "Tech total,-400", ",800"]],
  ["a row of units", ["symbol,qty", ",(shares)", "AAPL,1200", "NA,-400"]],
  ["an omitted remark", ["symbol,qty,note", "AAPL,1200,core", "NA,-400"]],
  [
    "a statement",
    [
      "Holdings",
      "As of;12.05.2025",
      "",
      "Symbol;Stück;Kurs",
      "AAPL;1.200;211,04",
      "NA;(400);2,5",
      "Cash;--;",
      "Total;;9,5",
      "Source: the bank",
    ],
  ],
  ["JSON Lines", BOOK.map((position) => JSON.stringify(position))],
  [
    "a workbook",
    workbook({
      Book: [
        ["Symbol", "Quantity"],
        ["AAPL", 1200],
        ["NA", -400],
      ],
    }),
  ],
])("reads %s", async (_, contents) => {
  expect(await readPositions(save(contents))).toEqual(BOOK);
});

test("keeps portfolios apart, and the ticker SUM", async () => {
  expect(await readPositions(save(["book,symbol,units", "a,X,1", "b,X,2", "a,SUM,3"]))).toEqual([
    { portfolio: "a", symbol: "X", quantity: 1 },
    { portfolio: "b", symbol: "X", quantity: 2 },
    { portfolio: "a", symbol: "SUM", quantity: 3 },
  ]);
});

test("takes the columns option's word that fractions are units", async () => {
  const path = save(["BTC,0.25", "ETH,0.75"]);
  expect(await refusal(readPositions(path))).toContain("as weights do");
  const positions = await readPositions(path, { columns: ["symbol", "quantity"] });
  expect(positions.map(({ quantity }) => quantity)).toEqual([0.25, 0.75]);
});

test.each([
  [["symbol,weight", "A,0.5"], ":1: none of the columns"],
  [["symbol,amount", "A,5000"], "weights and money values will not do"],
  [["symbol,Position (USD)", "A,5000"], "weights and money values will not do"],
  [["symbol,position", "A,$5000"], ':2: "$5000" is money or a weight'],
  [["symbol,qty", "A,1", "B,60%"], ':3: "60%" is money or a weight'],
  [["symbol,qty", "A,1", "B,abc"], ':3: "B" has no quantity'],
  [["symbol,qty", "A,", "B,1"], ':2: "A" has no quantity'],
  [["A,", "B,1"], ':1: "A" has no quantity'],
  [["symbol,qty", "A,1", "B,(abc)"], ':3: "B" has no quantity'],
  [["symbol,qty", "A,1", ",7"], ':3: "" is not a symbol'],
  [["symbol,qty", "A,1,200"], ":2: the row has 3 cells"],
  [["symbol,qty", 'A,"1,200"'], "--decimal"],
  [["symbol,name,qty,price", "A,Alpha,1,9.5", "B,2,8.5"], ":3: the row has only 3 of 4 cells"],
  [["symbol,qty", "A,1", "TOTAL,50", "B,1"], ':3: "TOTAL" is not the sum'],
  [["symbol,qty,side", "A,-1,long"], ':2: the side is "long" but the quantity is -1'],
  [["symbol,qty,side", "A,1,long", "B,1,flat"], ':3: the side "flat"'],
  [["symbol,qty,way", "A,1,short"], "may give the side"],
  [["as of,symbol,qty", "2025-05-12,A,1", "2025-05-13,A,1"], "several dates"],
  [["A,1,9.5"], "--columns symbol,quantity"],
])("refuses %j", async (rows, message) => {
  expect(await refusal(readPositions(save(rows)))).toContain(message);
});
