import { expect, test } from "vitest";
import { read } from "./desk.js";

const HEAD = "Date,Action,Symbol,Quantity,Price";
const BUY = "2024-03-04,Buy,A,10,5";
const TWO_BOOKS = { portfolios: { one: { positions: { SPY: 1 } }, two: { positions: { SPY: 1 } } } };

test.each([
  ["YOU BOUGHT PROSHARES SHORT S&P500 (Cash)", 3, 3],
  ["YOU SOLD BEST BUY INC (Margin)", -3, -3],
  ["Stop limit sell", 3, -3],
  ["SELL_SHORT", 3, -3],
  ["Buy to cover", 3, 3],
  ["REINVESTMENT A FUND", 3, 3],
  ["Köp", 3, 3],
])("%s of %d is a trade of %d", async (action, written, quantity) =>
  expect((await read([HEAD, `2024-03-04,${action},A,${written},5`])).rows).toEqual([["A", quantity, 5]]),
);

test.each(["20231201;101500", "2023-12-01;10:15:00", "2023-12-01, 101500", "20231201;101500 EST"])(
  "%s is a time",
  async (time) =>
    expect((await read([HEAD, `"${time}",Buy,A,1,5`])).trades[0].timeMs).toBe(Date.UTC(2023, 11, 1, 10, 15)),
);

test("rows that are no trade are listed with their amounts, and a trade without its quantity is not among them", async () => {
  const rows = ["2024-03-05,Dividend (Ordinary),A,10,0.3,3.00", "2024-03-06,Wire,,,,900", "2024-03-07,Buy,A,,5,50"];
  const file = await read([`${HEAD},Amount`, `${BUY},50`, ...rows]);
  expect(file.rows).toEqual(["quantity is missing", ["A", 10, 5]]);
  expect(file.said).toContain("no trade: line 3 (Dividend (Ordinary), A, 3.00); line 4 (Wire, 900).");
});

test("equal rows are two trades, and keep their ids when newer rows come on top", async () => {
  const idsOf = async (...rows) => (await read([HEAD, ...rows])).trades.map(({ id }) => id);
  const before = await idsOf(BUY, BUY);
  const after = await idsOf("2024-03-04,Sell,B,1,2", BUY, BUY, BUY);
  expect([new Set(before).size, new Set([...before, ...after]).size]).toEqual([2, 4]);
});

const FLEX = "Symbol,TransactionType,TradeID,OrigTradeID,DateTime,Buy/Sell,Quantity,TradePrice";
const TRADE = "A,ExchTrade,7,,20240304;100000,BUY,100,5";
const CANCEL = "A,TradeCancel,,7,20240304;100000,BUY (Ca.),-100,5";
const AGAIN = "A,ExchTrade,7,,20240304;100000,BUY,100,6";
const LATER = "B,ExchTrade,8,,20240305;100000,SELL,-1,2";

test.each([[[TRADE, CANCEL, AGAIN, LATER]], [[LATER, AGAIN, CANCEL, TRADE]]])(
  "a cancel ends its trade, and the trade that is booked again has a new id (%#)",
  async (rows) => {
    const file = await read([FLEX, ...rows]);
    expect(file.rows).toEqual([["A", 100, 5], "7", ["A", 100, 6], ["B", -1, 2]]);
    expect(file.trades.map(({ id }) => id)).toEqual(["7", "7 cancel", "7 (2)", "8"]);
  },
);

test("the cancel of a trade from before the file is the opposite trade", async () => {
  const { rows, said } = await read([FLEX, CANCEL]);
  expect([rows, said]).toEqual([[["A", -100, 5]], expect.stringContaining("opposite trade")]);
});

test("a cancel without ids finds its trade by its terms", async () => {
  const { rows, trades } = await read([HEAD, BUY, "2024-03-04,Sell,A,10,5", "2024-03-05,Cancel Buy,A,10,5"]);
  expect(rows[2]).toBe(trades[0].id);
});

test("an order counts only where its executions are not listed", async () => {
  const rows = ["1,EXECUTION,4", "1,EXECUTION,6", "1,ORDER,10", "2,ORDER,3", ",CLOSED_LOT,3", ",SYMBOL_SUMMARY,13"];
  const file = await read([
    "Date,Symbol,IBOrderID,LevelOfDetail,Quantity",
    ...rows.map((row) => `2024-03-04,A,${row}`),
  ]);
  expect(file.rows.map(([, quantity]) => quantity)).toEqual([4, 6, 3]);
});

test("transfers and expiries move units at the market's price", async () => {
  const rows = ["Transfer out,A,4,1", "Sell to Open,A240621C5,2,1", "Expired,A240621C5,2,", "Journaled Shares,A,-1,"];
  const file = await read([HEAD, BUY, ...rows.map((row) => `2024-03-05,${row}`)]);
  expect(file.rows.slice(1)).toEqual([
    ["A", -4, undefined],
    ["A240621C5", -2, 1],
    ["A240621C5", 2, undefined],
    ["A", -1, undefined],
  ]);
  expect(file.said).toContain("Line 3, 6: units that went without a trade");
});

test("a split is refused until the config lists it, and then counts once", async () => {
  const lines = [HEAD, BUY, "2024-03-06,Stock Split,A,30,"];
  expect((await read(lines)).rows[0]).toContain("instruments: { A: { splits: { 2024-03-06: RATIO } } }");
  const file = await read(lines, { instruments: { A: { splits: { "2024-03-06": 4 } } } });
  expect([file.rows, file.passedOver]).toMatchObject([[["A", 10, 5]], [{ line: 3 }]]);
});

const ORDERS = "Date,Side,Symbol,Quantity,Status,Order ID";
test.each([
  [HEAD, "Distribution,A,3,", /"Transfer in"/, "Transfer in,A,3,", ["A", 3, undefined]],
  [HEAD, "Merger,A,3,", /came or went/, "Transfer out,A,3,", ["A", -3, undefined]],
  [HEAD, "Gift,A,3,5", /"Gift" is not known/, "Buy,A,3,5", ["A", 3, 5]],
  [HEAD, "Cancel,A,3,5", /write the opposite trade/, "Sell,A,3,5", ["A", -3, 5]],
  [
    `${HEAD},Description`,
    "BTO,A,1,2,A 7/19/2024 Call $22",
    /option's own symbol/,
    "BTO,A240719C22,1,2,A 7/19/2024 Call $22",
    ["A240719C22", 1, 2],
  ],
  [ORDERS, "Buy,A,9,Partially filled,1", /partly filled/, "Buy,A,4,Filled,1", ["A", 4, undefined]],
  [
    ORDERS.replace("Quantity", "Filled"),
    "Buy,A,4,Partial,1\n2024-03-04,Buy,A,9,Filled,1",
    /running total/,
    "Buy,A,9,Filled,1",
    ["A", 9, undefined],
  ],
])("under %s, %s is refused with a remedy that works", async (head, row, fault, mended, fill) => {
  expect((await read([head, `2024-03-04,${row}`])).rows[0]).toMatch(fault);
  expect((await read([head, `2024-03-04,${mended}`])).rows).toEqual([fill]);
});

test("sides under an unknown heading are read once it is side", async () => {
  const lines = (heading) => [`Date,${heading},Symbol,Quantity`, "2024-03-04,Market sell,A,3"];
  await expect(read(lines("What"))).rejects.toThrow("head it side");
  expect((await read(lines("side"))).rows).toEqual([["A", -3, undefined]]);
});

test("a sale is never read as a purchase for want of a column of sides", async () => {
  const lines = (head, ...ends) => [`Date,Symbol,Quantity,${head}`, ...ends.map((end) => `2024-03-04,A,3,${end}`)];
  const unitsOf = async (...given) => (await read(lines(...given))).rows.map(([, quantity]) => quantity);
  expect(await unitsOf("Description", "Bought 3 A @ 5", "Sold 3 A @ 6")).toEqual([3, -3]);
  await expect(read(lines("Amount", -15, 18))).rejects.toThrow("add a column headed side");
  expect(await unitsOf("Amount,side", "-15,buy", "18,sell")).toEqual([3, -3]);
});

test("a desk's own signed rows are booked as written, whatever their type", async () => {
  const rows = ["assignment,3", "dividend,2", "transfer,-1", "market,"].map((row) => `2024-03-04,main,A,5,${row}`);
  const file = await read(["date,portfolio,symbol,price,type,quantity", ...rows]);
  expect(file.rows).toEqual(["quantity is missing", ["A", 3, 5], ["A", 2, 5], ["A", -1, 5]]);
});

test("trades go to the one book that can take them, or to the one that is chosen", async () => {
  const booksOf = async (...given) => (await read(...given)).trades.map(({ portfolio }) => portfolio);
  const accounts = (...names) => [`${HEAD},Account`, ...names.map((name) => `${BUY},${name}`)];
  const others = {
    firm: {},
    one: { parent: "firm", positions: { SPY: 1 } },
    rule: { capital: 9, weights: { SPY: 1 } },
  };
  expect(await booksOf([HEAD, BUY], { portfolios: others })).toEqual(["one"]);
  await expect(read([HEAD, BUY], TWO_BOOKS)).rejects.toThrow("portfolios: [NAME]");
  expect(await booksOf([HEAD, BUY], TWO_BOOKS, { portfolios: ["two"] })).toEqual(["two"]);
  expect((await read(accounts("U1"))).said).toContain('No portfolio is named "U1", so all trades go to main.');
  await expect(read(accounts("one", "two"))).rejects.toThrow("name a portfolio after each");
  expect(await booksOf(accounts("one", "two"), TWO_BOOKS)).toEqual(["one", "two"]);
  expect(await booksOf(accounts("U1", "U2"), {}, { portfolios: ["main"] })).toEqual(["main", "main"]);
  expect(await booksOf([`${HEAD},Portfolio`, `${BUY},mian`])).toEqual(["mian"]);
});

test.each([
  ["GBX", "GBP", 12.5, /from GBX into GBP/],
  ["GBP", "GBp", 125_000, /from GBP into GB/],
  ["EUR", "USD", undefined, /in EUR but the config has the symbol in USD/],
])("a price in %s of an instrument in %s", async (given, currency, price, note) => {
  const file = await read([`${HEAD},Currency`, `2024-03-04,Buy,A,1,1250,${given}`], {
    instruments: { A: { currency } },
  });
  expect([file.rows, file.said]).toEqual([[["A", 1, price]], expect.stringMatching(note)]);
});
