import { describe, expect, test } from "vitest";
import { notesOn, openPositionFile } from "../../../connectors/files/positions.js";
import { afterRemedy } from "./remedies.js";
import { refusal, save } from "./samples.js";

const unitsIn = ({ positions }) => Object.fromEntries(positions.map(({ symbol, quantity }) => [symbol, quantity]));
const open = (rows, format = {}) => openPositionFile(save(rows), format);

describe("cash", () => {
  const withRow = (row) => open(["Ticker,Name,Asset Class,Shares,Price,Market Value", "A,Alpha,,100,5.0,500.0", row]);

  test.each([
    ["USD,USD CASH,,70,100.0,70.0", "cash"],
    ["EUR,,Cash,64,109.0,70.0", "cash"],
    ["CASH,,,70,1.0,70.0", "cash"],
    ["USD,,,,,70.0", "cash"],
    ["-,US DOLLAR,,70,,", "cash"],
    ["CASH_USD,,,$70.00,,", "cash"],
    [",Net Other Assets (Liabilities),,,,70.0", "cash"],
    ["XLIQ,Some Fund,Money Market,7,10.0,70.0", "money market"],
    ["SWVXX,,,70,1.0,70.0", "money market"],
    [",ACME GOVT OBLIG INST,,70,,70.0", "money market"],
    [",Pending activity,,,,70.0", "pending"],
    [",Private stake,,,,70.0", "no units"],
  ])("%s is passed over as %s, with its amount", async (row, reason) => {
    const file = await withRow(row);
    expect(unitsIn(file)).toEqual({ A: 100 });
    expect(file.passedOver).toMatchObject([{ line: 3, reason, amount: 70 }]);
    expect(notesOn(file).join()).toContain(`70.00 (${reason}, line 3)`);
  });

  test.each([
    "CASH,Pathward Financial,Equity,7,70.0,490.0",
    "USD,ProShares Ultra Semiconductors,,7,60.0,420.0",
    "CASH,Penny Cash Machines,Equity,7,1.0,7.0",
    "CCV,Cash Converters,,7,1.0,7.0",
    "TRSY,Treasury Metals,Equity,7,1.0,7.0",
    "DG,Dollar General,,7,90.0,630.0",
    "KO,Coca-Cola,Cash,7,60.0,420.0",
    "EUR.USD,,CASH,7,1.0,7.0",
    "USDT,Tether,,7,1.0,7.0",
    "EURO,,,7,,",
  ])("%s is a holding", async (row) => {
    expect(unitsIn(await withRow(row))).toEqual({ A: 100, [row.split(",")[0]]: 7 });
  });

  test("a bare CASH or USD is a holding, and a note says so", async () => {
    const file = await open(["symbol,qty", "CASH,5", "USD,6"]);
    expect(unitsIn(file)).toEqual({ CASH: 5, USD: 6 });
    expect(file.notes).toEqual(['Read as securities, as nothing shows them to be cash: "CASH", "USD".']);
  });

  test.each([",US TREASURY NOTE 4.5%,,1000,,1000.0", ",Beta Inc,,100,9.0,900.0"])(
    "%s is neither cash nor a total, and reads once it has a symbol",
    async (row) => {
      expect(await refusal(withRow(row))).toContain("a symbol, or remove the row");
      expect(Object.keys(unitsIn(await withRow(`B${row}`)))).toEqual(["A", "B"]);
    },
  );

  test("a book of currencies holds them", async () => {
    const file = await open(["symbol,qty,name", "EUR,100,Euro", "USD,7,US dollar", "GBP,9,GBP cash"]);
    expect(unitsIn(file)).toEqual({ EUR: 100, USD: 7 });
  });

  test("a holding whose quantity is lost is no cash", async () => {
    expect(await refusal(withRow("USD,ProShares Ultra Semiconductors,Equity,,60.0,420.0"))).toContain("no quantity");
  });
});

describe("summaries, lots and totals", () => {
  test.each([
    ["marked lots", ["symbol,qty,Level", "A,60,LOT", "B,-5,LOT", "A,100,SUMMARY", "A,40,LOT"]],
    ["dated lots", ["symbol,qty,acquired", "A,100,", "A,60,2024-01-02", "A,40,2024-02-05", "B,-5,2024-01-02"]],
    ["a summary below", ["symbol,qty,acquired", "A,60,2024-01-02", "A,40,2024-02-05", "A,100,Various", "B,-5,"]],
    ["lots without a symbol", ["symbol,qty", "A,100", ",60", ",40", "B,-5", ",-5", ",95"]],
    ["lots named by date", ["symbol,qty", "A,100", "01/22/2024,60", "02/25/2024,40", "B,-5"]],
    ["a total of each symbol", ["symbol,qty", "B,-5", "A,60", "A,40", "A Total,100", "Grand Total,95"]],
    ["totals under the symbol", ["symbol,lot,qty", "A,1,60", "A,2,40", "A,Total,100", "B,1,-5"]],
    ["groups", ["symbol,qty,value", "Equities,,", "A,100,9", "B,-5,1", "Total Equities,,10"]],
    ["a total with cash", ["symbol,qty", "A,100", "US Dollar,7", "Total,107", "B,-5"]],
    ["equal lots", ["symbol,qty,acquired", "A,50,2024-01-02", "A,50,2024-02-05", "B,-5,"]],
    ["a trailing minus", ["symbol,qty", "A,100", "B,5-"]],
    ["long and short columns", ["symbol,Long Qty,Short Qty", "A,100,", "B,,5"]],
    ["a group of shorts", ["symbol,qty", "Long positions", "A,100", "Short positions", "B,5"]],
    ["a short account type", ["symbol,qty,Type", "A,60,Cash", "A,40,Margin", "B,5,Short"]],
    ["an amount that the value proves", ["Symbol/ISIN,Amount,Closing,Value in EUR", "A,100,2.5,250", "B,-5,3,-15"]],
  ])("%s", async (_, rows) => {
    expect(unitsIn(await open(rows))).toEqual({ A: 100, B: -5 });
  });

  test.each([[["symbol,qty", "A,100", "A,60", "A,40"]], [["symbol,qty,acquired", "A,100,", "A,100,2024-01-02"]]])(
    "in %j a row that may be a sum is added, with a note",
    async (rows) => {
      const file = await open(rows);
      expect([unitsIn(file), file.notes]).toEqual([{ A: 200 }, [expect.stringContaining("if it is their sum")]]);
    },
  );

  test("lots that differ from their summary are noted", async () => {
    const file = await open(["symbol,qty,level", "A,100,Summary", "A,60,Lot"]);
    expect(file.notes).toContain("The lots of A add up to 60, but the 100 on line 2 is used.");
  });

  test("an option is not its underlying", async () => {
    const file = await open(["Symbol,Qty,Exp,Strike,Put/Call", "A,100,,,", "A,-5,2027-01-15,50,PUT"]);
    expect(unitsIn(file)).toEqual({ A: 100, "A 2027-01-15 50 PUT": -5 });
  });
});

test.each([
  [["Kürzel,Mid,Gehalten", "A,9.5,100", "B,1.5,-5"], { A: 100, B: -5 }],
  [["price,symbol,owned", "9,A,100", "2,B,-5"], { A: 100, B: -5 }],
  [["Alpha,A,9.5,100", "Beta,B,1.5,-5"], { A: 100, B: -5 }],
  [["way,qty,symbol", "long,100,A", "short,5,B"], { A: 100, B: -5 }],
  [["position,symbol", "0.25,A", "0.75,B"], { A: 0.25, B: 0.75 }],
])("the remedy for %j leads to the positions", async (rows, units) => {
  expect(unitsIn(await afterRemedy((format) => open(rows, format)))).toEqual(units);
});

test("a fund's holdings of two days are not added up, however long the first", async () => {
  const day = (date) => Array.from({ length: 250 }, (_, i) => `${date},S${i},1,0.4`);
  const rows = ["date,ticker,shares,weight", ...day("2025-05-12"), ...day("2025-05-13")];
  expect(await refusal(open(rows))).toContain("keep one day's rows");
  expect((await open(rows.slice(0, 251))).positions).toHaveLength(250);
});
