import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fileFormatOf } from "../../../cli/input/file-options.js";
import { readForecasts } from "../../../connectors/files/forecasts.js";
import { notesOn, openPositionFile } from "../../../connectors/files/positions.js";
import { InputError } from "../../../src/errors.js";
import { open, save, ticksOf, workbook } from "./samples.js";
import { read as readFills } from "./trades/desk.js";

const saved = (contents) => (typeof contents === "string" ? contents.split("|") : contents);

/** Each gives what the reader said, and its result in one line. */
const READERS = {
  async prices(contents, format) {
    const file = await open(saved(contents), format);
    const ticks = (await ticksOf(file)).map((tick) => tick.replace(/[\d.]+$/, (price) => Number((+price).toFixed(6))));
    return { said: file.guesses, result: ticks.join().replaceAll("2024-", "") };
  },
  async positions(contents, format) {
    const file = await openPositionFile(save(saved(contents)), format);
    return { said: notesOn(file), result: file.positions.map((one) => `${one.symbol} ${one.quantity}`).join() };
  },
  async fills(contents) {
    const { rows } = await readFills(saved(contents));
    return { said: rows, result: rows.map((row) => row.slice(0, 2).join?.(" ")).join() };
  },
  async forecasts(contents, { confidence, ...format }) {
    const { observations, notes } = await readForecasts(save(saved(contents)), format, confidence);
    return { said: notes, result: observations.map((one) => `${one.pnl} ${one.var}`).join() };
  },
};

/** The user types the first option that the message offers, with a word of their own for any placeholder. */
const typed = (placeholder, own) => (contents, message) => {
  const [, flag, value] = /pass --([\w-]+) ("[^"]*"|[^\s;]+)/.exec(message);
  const key = flag.replace(/-./g, (pair) => pair[1].toUpperCase());
  const text = value.replaceAll('"', "").replace(placeholder, own);
  return [contents, key === "confidence" ? { confidence: Number(text) } : fileFormatOf({ [key]: text })];
};
const option = typed();
const edited = (from, to) => (contents) => [contents.replace(from, to), {}];
const rewritten = (contents) => () => [contents, {}];

const A = "03-14 A 10,03-15 A 11";
const XYZ = "03-14 XYZ 10,03-15 XYZ 11";
const PRICES = "date,A|2024-03-14,10|2024-03-15,11";
const GZIPPED = gzipSync(PRICES.replaceAll("|", "\n"));
const DAYS = "Date,Symbol,Qty|2024-03-14,A,1|2024-03-14,B,2|2024-03-15,A,1|2024-03-15,B,3";
const TRADES = "Date,Symbol,Side,Quantity,Price";

const REMEDIES = {
  prices: [
    ["copy or download it again", GZIPPED.subarray(0, -9), rewritten(GZIPPED), A],
    ["--encoding windows-1252", Buffer.from("date,symbol,close\n2024-03-14,É,10", "latin1"), option, "03-14 É 10"],
    ["--date-order dmy", "date,A|01/02/2024,10|02/02/2024,11", option, "02-01 A 10,02-02 A 11"],
    ["four digits", "date,A|24/03/14,10|24/03/15,11", edited(/\|24/g, "|2024"), A],
    ["--decimal .", "date;A|2024-03-14;1.234", option, "03-14 A 1.234"],
    ["--timezone America/New_York", "time,A|2024-03-14 10:00,10", option, "03-14T14:00:00.000Z A 10"],
    ["--stamp end", "close_time,close|2024-03-14T10:01:00Z,10", option, "03-14T10:00:59.999Z XYZ 10"],
    ["--timezone Pacific/Auckland", "date,A|2024-03-13T11:00:00Z,10|2024-03-14T11:00:00Z,11", option, A],
    ["name the columns in order", "2024-03-14,9,12,8,10|2024-03-15,9,12,8,11", option, XYZ],
    ["to use the first", "date,close,close|2024-03-14,10,1|2024-03-15,11,1", option, XYZ],
    ["remove one", "date,A,A|2024-03-14,10,10|2024-03-15,11,11", rewritten(PRICES), A],
    ["remove one", `${PRICES}|2024-03-15,12`, edited("|2024-03-15,12", ""), A],
    ["correct or remove it", `${PRICES}|2024-03-18,1x`, edited("|2024-03-18,1x", ""), A],
    ["--price-column NAME", "date,symbol,fix|2024-03-14,A,10|2024-03-15,A,11", typed("NAME", "fix"), A],
    ["in place of XYZ", "date,A,|2024-03-14,10,5", typed("XYZ", "B"), "03-14 A 10,03-14 B 5"],
    ["may hold symbols", "date,what,close|2024-03-14,AB,10|2024-03-14,CD,5", option, "03-14 AB 10,03-14 CD 5"],
    ["write times such as", "day,A|Thursday,10|Friday,11", rewritten(PRICES), A],
    ["no column holds dates", "45365,A,10|45366,A,11", option, A],
    ["no column holds dates", "when,A,B|45365,10,5", option, "03-14 A 10,03-14 B 5"],
    ["no column holds dates", "45365,10|45366,11", option, XYZ],
    ["--returns percent", "date,A|2024-03-14,1.0%|2024-03-15,25.0%", option, "03-14 A 0.8,03-15 A 1"],
    ["--returns decimal", "date,ticker,return|2024-03-14,A,0.01|2024-03-15,A,-0.2", option, "03-14 A 1.25,03-15 A 1"],
    ["remove the % signs", "date,A|2024-03-14,10%|2024-03-15,11%", edited(/%/g, ""), A],
    [
      "one object a line",
      '[|{|"date": "2024-03-14",|"A": 10|}|]',
      rewritten('{"date":"2024-03-14","A":10}'),
      "03-14 A 10",
    ],
    [
      "--sheet",
      workbook({
        One: [
          ["date", "A"],
          ["2024-03-14", 10],
        ],
        Two: [
          ["date", "B"],
          ["2024-03-14", 5],
        ],
      }),
      option,
      "03-14 A 10",
    ],
  ],
  positions: [
    ["keep one day's rows", DAYS, edited(/\|2024-03-14[^|]*/g, ""), "A 1,B 3"],
    ['head that column "acquired"', DAYS, edited("Date", "acquired"), "A 2,B 5"],
    [
      "if each is the whole holding",
      "Date,Symbol,Qty|2024-03-14,A,1|2024-03-15,A,2",
      edited("|2024-03-14,A,1", ""),
      "A 2",
    ],
    ["remove its rows", "Account,Symbol,Qty|IRA,A,1|All,A,2", edited("|All,A,2", ""), "A 1"],
    [
      "a symbol of its own",
      "Ticker,Name,Shares,Price|SAN,Santander,9,4|SAN,Sanofi,2,90",
      edited("SAN,Sano", "SNY,Sano"),
      "SAN 9,SNY 2",
    ],
    ["put a minus before the units", "Symbol,Qty,Market Value|A,1,60|B,2,-24", edited("B,2", "B,-2"), "A 1,B -2"],
    [
      "put it below the first",
      "Symbol,Shares,,Ticker,Qty|A,1,,B,2",
      rewritten("Symbol,Shares|A,1||Ticker,Qty|B,2"),
      "A 1,B 2",
    ],
    ["may give the side", "Symbol,Qty,Ind|A,1,L|B,2,S", option, "A 1,B -2"],
    ["the units", "Papier,Marktwert,Anz.|AB,6000,100|CD,600,50", option, "AB 100,CD 50"],
    ["remove one", "symbol,qty,qty|A,1,1", rewritten("symbol,qty|A,1"), "A 1"],
    ["name it on every row", "book,symbol,qty|x,A,1|x,B,2|,C,3", edited("|,C", "|x,C"), "A 1,B 2,C 3"],
    ["correct one", "symbol,qty,side|A,-1,long", edited("long", "short"), "A -1"],
    ["give the number of units", "symbol,qty|A,1|B,$20", edited("$20", "2"), "A 1,B 2"],
    [
      "net them in one column",
      "symbol,long,short|A,1.5,0|B,0,0.5",
      rewritten("symbol,quantity|A,1.5|B,-0.5"),
      "A 1.5,B -0.5",
    ],
    ["remove it, or if it is held", "symbol,qty|A,1|Total,7|B,2", edited("|Total,7", ""), "A 1,B 2"],
  ],
  fills: [
    [
      "write Buy or Sell",
      `${TRADES},Effect|2024-03-14,A,Long,3,9,Open|2024-03-15,A,Long,1,9,Close`,
      edited("Long,1", "Sell,1"),
      "A 3,A -1",
    ],
    [
      "marked as cancelled",
      `${TRADES},Cancelled|2024-03-14,A,Buy,3,9,N|2024-03-15,A,Buy,1,9,Y`,
      edited(/\|[^|]*Y$/, ""),
      "A 3",
    ],
    [
      "remove it if nothing was traded",
      `${TRADES}|2024-03-14,A,Buy,3,9|2024-03-15,A,Buy Limit Cancelled,1,8`,
      edited(/\|[^|]*$/, ""),
      "A 3",
    ],
    [
      "a row of its own",
      "Symbol,Side,Quantity,Open Date,Close Date|A,buy,3,2024-03-14,2024-03-15",
      rewritten(`${TRADES}|2024-03-14,A,Buy,3,9|2024-03-15,A,Sell,3,9`),
      "A 3,A -3",
    ],
    [
      "add a column headed side",
      "Date,Symbol,Quantity,Debit,Credit|2024-03-14,A,3,27,|2024-03-15,A,1,,9",
      rewritten("Date,Symbol,Quantity,Debit,Credit,side|2024-03-14,A,3,27,,buy|2024-03-15,A,1,,9,sell"),
      "A 3,A -1",
    ],
  ],
  forecasts: [
    ["as for the first", "date,pnl,hs_var,mc_var|2024-03-14,-1,2,3", option, "-1 2"],
    ['head the VaR "var"', "date,pnl,risk|2024-03-14,-1,2", edited("risk", "var"), "-1 2"],
    ['"pnl" if a loss is negative', "date,outturn,var|2024-03-14,-1,2", edited("outturn", "pnl"), "-1 2"],
    ['"loss" if it is positive', "date,outturn,var|2024-03-14,1,2", edited("outturn", "loss"), "-1 2"],
    ['head it "pnl" in the file', "date,loss,var|2024-03-14,-1,-2", edited("loss", "pnl"), "-1 2"],
    ["make the VaR and the losses positive", "date,loss,var|2024-03-14,1,-2", edited("-2", "2"), "-1 2"],
    ["one book, model and confidence", "date,pnl,var|2024-03-14,-1,2|2024-03-14,-1,3", edited(/\|[^|]*$/, ""), "-1 2"],
  ],
};

for (const [kind, remedies] of Object.entries(REMEDIES)) {
  test.each(remedies)(`${kind}: "%s" leads to the right result (%#)`, async (words, contents, follow, right) => {
    const { said } = await READERS[kind](contents, {}).catch((error) => {
      expect(error).toBeInstanceOf(InputError);
      return { said: [error.message] };
    });
    const message = said.find((text) => text.includes(words));
    expect(message, said.join("\n")).toBeDefined();
    expect((await READERS[kind](...follow(contents, message))).result).toBe(right);
  });
}

test("a level that the file lacks leads to one that it has", async () => {
  const contents = "date,pnl,var_95|2024-03-14,-1,2";
  const { message } = await READERS.forecasts(contents, { confidence: 0.99 }).catch((error) => error);
  expect((await READERS.forecasts(...option(contents, message))).result).toBe("-1 2");
});
