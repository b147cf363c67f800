import { describe, expect, test } from "vitest";
import { readForecasts } from "../../../connectors/files/forecasts.js";
import { likelyKinds } from "../../../connectors/files/likely-kinds.js";
import { openPositionFile, readPositions } from "../../../connectors/files/positions.js";
import { openTable } from "../../../connectors/files/table/table.js";
import { afterRemedy } from "./remedies.js";
import { open, read, refusal, save, workbook } from "./samples.js";

const held = async (contents, format = {}) =>
  (await readPositions(save(contents), format)).map(({ symbol, quantity }) => `${symbol} ${quantity}`);
const sheet = (...lines) => lines.map((line) => line.split(",").map((cell) => (/^-?\d+$/.test(cell) ? +cell : cell)));

describe("a statement in sections", () => {
  const others = [
    "Change in Dividend Accruals,Header,Symbol,Quantity,Gross Rate",
    "Change in Dividend Accruals,Data,A,90,0.2",
    "Trades,Header,Symbol,Date/Time,Quantity,T. Price",
    'Trades,Data,A,"2023-12-04, 10:00:00",10,185',
    "Trades,SubTotal,A,,10,",
    "Trades,Header,Quantity,Symbol,Date/Time,T. Price,Code",
    'Trades,Data,-1,F,"2023-12-05, 10:00:00",9,O',
  ];
  const statement = [
    ...others,
    "Open Positions,Header,Symbol,Quantity",
    "Open Positions,Data,A,100",
    "Open Positions,Total,,100",
    "Open Positions,Header,Mult,Symbol,Quantity",
    "Open Positions,Data,50,F,-1",
  ];

  test("gives its positions, and names what it passes over", async () => {
    expect(await held(statement)).toEqual(["A 100", "F -1"]);
    expect((await openPositionFile(save(statement))).notes.join()).toMatch(/passed over: .*"Trades" \(line 3\)/);
  });

  test("gives its trades, with the columns matched by name", async () => {
    const { sample } = await openTable(save(statement), {}, "fills");
    expect(sample.map(({ cells }) => `${cells[0]} ${cells[2]}`)).toEqual(["A 10", "F -1"]);
  });

  test("without positions, gives no other section unless told to", async () => {
    expect(await refusal(held(others))).toContain("none of the file's tables seems to hold positions");
    expect(await held(others, { table: "2" })).toEqual(["A 10"]);
  });

  test("may have its marks first", async () => {
    const rows = [
      "BOF,U1,x",
      "HEADER,TRNT,Symbol,Quantity",
      "DATA,TRNT,A,1",
      "HEADER,POST,Symbol,Quantity",
      "DATA,POST,A,7",
    ];
    expect(await held([...rows, "EOF,U1"])).toEqual(["A 7"]);
  });
});

describe("tables of positions", () => {
  const two = (first, second) => [first, "Symbol,Qty", "A,1", "B,2", "", second, "Shares,Ticker", "10,A"];

  test.each([
    ["Individual ...111", "Roth IRA ...222", 11],
    ["Account:,111", "Account:,222", 11],
    ["Long positions", "Short positions", -9],
    ["Positions", "Watchlist", 1],
  ])("%s and %s", async (first, second, units) => {
    expect(await held(two(first, second))).toEqual([`A ${units}`, "B 2"]);
  });

  test.each([
    ["Account 1 as of 01/31/2025", "Account 1 as of 02/28/2025"],
    ["Account 1", "Account summary"],
    ["Monday", "Tuesday"],
  ])("%s and %s are asked about, and each answer is followed", async (...titles) => {
    const rows = two(...titles);
    expect(await afterRemedy((format) => held(rows, format))).toEqual(["A 1", "B 2"]);
    expect(await held(rows, { table: titles[1] })).toEqual(["A 10"]);
    for (const table of ["all", "1,2"]) expect(await held(rows, { table })).toEqual(["A 11", "B 2"]);
    expect(await refusal(held(rows, { table: "Sunday" }))).toContain('no table of positions is named "Sunday"');
  });

  test("the same columns under titles of two days are not added up", async () => {
    const rows = ["As of 31 Jan", "Symbol,Qty", "A,1", "As of 28 Feb", "Symbol,Qty", "A,2"];
    expect(await refusal(held(rows))).toContain("several tables may hold positions");
  });

  test("a damaged row starts no table", async () => {
    expect(await refusal(held(["symbol,qty", "A,1", "", "B,abc", "C,3"]))).toContain('"B" has no quantity');
  });

  test("a table without symbols is named when it is passed over", async () => {
    const rows = ["Symbol,Qty", "A,1", "", "Fund Name,Price,Shares", "College Fund,9.5,20"];
    expect((await openPositionFile(save(rows))).notes.join()).toContain('passed over: 2 "Fund Name,Price,Shares"');
  });

  test("a second table is found far down", async () => {
    const book = Array.from({ length: 300 }, (_, i) => `S${i},1`);
    const rows = ["symbol,qty", ...book, "symbol,qty,date,action", "S0,5,2025-05-12,buy"];
    expect((await held(rows))[0]).toBe("S0 1");
  });
});

describe("sheets", () => {
  const book = workbook({
    Closes: sheet("date,A", "2025-05-12,5"),
    Book: sheet("symbol,qty", "A,3"),
    Model: sheet("date,pnl,var", "2025-05-12,-1,2", "2025-05-13,1,2"),
  });

  test("each job takes its own", async () => {
    expect(await read(book)).toEqual(["2025-05-12 A 5"]);
    expect(await held(book, { table: "Closes" })).toEqual(["A 3"]);
    const { observations, notes } = await readForecasts(save(book));
    expect([observations.length, notes[0]]).toEqual([2, expect.stringContaining('"Model"')]);
    expect(await likelyKinds(save(book), { table: "Model" })).toEqual(["forecasts"]);
  });

  test("those of accounts add up, and others are asked about", async () => {
    const [first, second] = [sheet("symbol,qty", "A,3"), sheet("symbol,qty", "B,4")];
    expect(await held(workbook({ "Account 1": first, IRA: second }))).toEqual(["A 3", "B 4"]);
    expect(await afterRemedy((format) => held(workbook({ Now: first, Plan: second }), format))).toEqual(["A 3"]);
  });

  test("a sheet for each symbol is read with --table all", async () => {
    const prices = workbook({ A: sheet("Date,Close", "2025-05-12,5"), B: sheet("Date,Close", "2025-05-12,7") });
    expect(await refusal(open(prices))).toContain("--table all");
    expect(await read(prices, { table: "all" })).toEqual(["2025-05-12 A 5", "2025-05-12 B 7"]);
  });
});

describe("tables of prices", () => {
  test("take their symbols from their titles", async () => {
    const rows = ["A", "Date,Close", "2025-05-12,5", "", "B", "Date,Close", "2025-05-12,7"];
    expect(await read(rows)).toEqual(["2025-05-12 A 5", "2025-05-12 B 7"]);
    expect((await open(rows)).notes).toContain("The title of each table is taken for its symbol.");
  });

  test("may have their columns in another order", async () => {
    const rows = ["date,A,B", "2025-05-12,1,2", "date,B,A", "2025-05-13,4,3"];
    expect(await read(rows)).toEqual(["2025-05-12 A 1", "2025-05-12 B 2", "2025-05-13 A 3", "2025-05-13 B 4"]);
  });

  test("of other symbols or other figures are asked about", async () => {
    const rows = ["date,A", "2025-05-12,1", "", "date,B", "2025-05-12,2"];
    expect(await refusal(open(rows))).toContain("several tables may hold prices");
    expect(await read(rows, { table: "all" })).toEqual(["2025-05-12 A 1", "2025-05-12 B 2"]);
  });
});

test.each([
  ["prices", "time,symbol,price,qty,side,id", "2025-05-12T10:00:00Z,A,5,1,buy,1", "2025-05-12T10:00:01Z,A,5,1,sell,2"],
  ["prices", "date,VAR,PL", "2025-05-12,5,6"],
  ["prices", "date,symbol,close,quantity", "2025-05-12,A,5,100"],
  ["positions", "date,ticker,shares,price,market value", "2025-05-12,A,5,2,10"],
  ["positions", "symbol,qty,purchase date", "A,5,2025-05-12", "B,5,2025-05-13"],
  ["fills", "time,portfolio,symbol,quantity,price", "2025-05-12T10:00:00Z,a,A,5,2"],
  ["forecasts", "date,pnl,var", "2025-05-12,1,2"],
])("%s are told by %s", async (kind, ...rows) => {
  expect(await likelyKinds(save(rows), {})).toEqual([kind]);
});
