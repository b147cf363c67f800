import iconv from "iconv-lite";
import { describe, expect, test, vi } from "vitest";
import { collect, open, read, refusal, ticksOf, workbook } from "./samples.js";

/** Reads the file again with the `--columns` that its refusal offers. */
async function followColumns(rows, format = {}) {
  const columns = /--columns (\S+)/.exec(await refusal(open(rows, format)))[1].split(",");
  return read(rows, { ...format, columns });
}

describe("a column of dates for each ticker", () => {
  const body = ["2025-05-12,1,2025-05-12,5", "2025-05-13,2,2025-05-14,6", "2025-05-14,3,,"];
  const expected = ["2025-05-12 A 1", "2025-05-12 B 5", "2025-05-13 A 2", "2025-05-14 B 6", "2025-05-14 A 3"];
  const spaced = body.map((row) => row.split(",").toSpliced(2, 0, "").join());

  test.each([
    ["tickers above the dates", ["A,,,B,", "Date,PX_LAST,,Date,PX_LAST", ...spaced]],
    ["tickers above the prices", [",A,,B", ",Last Price,,Last Price", "Dates,PX_LAST,Dates,PX_LAST", ...body]],
    [
      "labelled tickers",
      ["Security,A,,Security,B", "Currency,USD,,Currency,GBP", "Date,PX_LAST,,Date,PX_LAST", ...spaced],
    ],
    ["tickers as headings", ["Date,A,Date,B", ...body]],
    ["pandas' repeats", ["Date,A,Date.1,B", ...body]],
    ["tickers in the dates' headings", ["A Date,Close,B Date,Close", ...body]],
    ["fields in the headings", ["date_A,close_A,date_B,close_B", ...body]],
    ["dates under any heading", ["Date,A,Handelstag,B", ...body]],
    ["tickers alone", ["A,,B,", ...body]],
    ["unlike fields", ["A,,B,", "Date,PX_LAST,Timestamp,Close", ...body]],
    ["rows that stop short", ["Date,A,Date,B", ...body.map((row) => row.replace(/,,$/, ""))]],
    ["serial numbers", ["Date,A,Date,B", "45789,1,45789,5", "45790,2,45791,6", "45791,3,#N/A,#N/A"]],
    ["a footer", ["Date,A,Date,B", ...body, "Source: the desk,,,"]],
  ])("%s", async (_, rows) => {
    const file = await open(rows);
    expect(await ticksOf(file)).toEqual(expected);
    expect(file.notes.join()).toContain("2 columns of dates");
  });

  test("the first series may be the shorter, and both newest first", async () =>
    expect(await read(["Date,A,Date,B", "2025-05-14,3,2025-05-13,6", ",,2025-05-12,5"])).toEqual([
      "2025-05-12 B 5",
      "2025-05-13 B 6",
      "2025-05-14 A 3",
    ]));

  test("many tickers with several fields each", async () => {
    const tickers = [..."ABDEFGIJKMNQ"];
    const row = (cells) => tickers.map(cells).join(",,");
    const rows = [
      row((name) => `${name},,`),
      row(() => "Date,PX_VOLUME,PX_LAST"),
      row((_, i) => `2025-05-${10 + i},9,${i + 1}`),
    ];
    expect(await read(rows)).toEqual(tickers.map((name, i) => `2025-05-${10 + i} ${name} ${i + 1}`));
  });

  test("the tickers of one market may share their dates", async () => {
    const expected = ["2025-05-12 A 1", "2025-05-12 B 2", "2025-05-13 D 3"];
    const row = "2025-05-12,1,2,2025-05-13,3";
    expect(await read([",A,B,,D", "Date,PX_LAST,PX_LAST,Date,PX_LAST", row])).toEqual(expected);
    expect(await read(["Date,A,B,Date,D", row])).toEqual(expected);
  });

  test("dates that are not used are pointed out", async () => {
    const file = await open(["Date,A,Expiry,B", "2025-05-12,1,2025-06-20,5", "2025-05-13,2,2025-06-20,6"]);
    expect(file.notes.join()).toContain("Column 3 holds other dates");
  });

  test("series without names are asked about", async () =>
    expect(await followColumns(["Date,Close,Date,Close", ...body])).toEqual(
      expected.map((tick) => tick.replace(" A", " SYMBOL1").replace(" B", " SYMBOL2")),
    ));

  test.each([
    ["date,close,expiry,strike", "2025-05-12,1,2025-06-20,50"],
    ["trade_date,price,maturity_date,rate", "2025-05-12,1,2025-06-20,50"],
    ["date,bid,ask,recv_date,seq", "2025-05-12,0.5,1.5,2025-05-13,50"],
    ["date,close,ex_date,dividend", "2025-05-12,1,2025-06-20,50"],
    ["date,symbol,close,settle_date,volume", "2025-05-12,XYZ,1,2025-05-13,50"],
  ])("a further date in %s is a detail of the row", async (...rows) =>
    expect(await read(rows)).toEqual(["2025-05-12 XYZ 1"]),
  );
});

describe("local midnight written in UTC", () => {
  const closes = (...times) => ["Date,Close", ...times.map((time, i) => `2023-10-${time}:00:00+00:00,${i + 1}`)];
  const berlin = closes("26 22", "29 23", "30 23");
  const dates = ["2023-10-27 XYZ 1", "2023-10-30 XYZ 2", "2023-10-31 XYZ 3"];

  test("is the local date in a named zone, or where the weekdays show it", async () => {
    expect(await read(berlin, { timezone: "Europe/Berlin" })).toEqual(dates);
    const file = await open(berlin);
    expect(await ticksOf(file)).toEqual(dates);
    expect(file.notes.join()).toMatch(/Europe\/Berlin.*--timezone UTC/);
    expect((await read(berlin, { timezone: "UTC" }))[0]).toBe("2023-10-26T22:00:00.000Z XYZ 1");
  });

  test("is pointed out where nothing settles it", async () => {
    const rows = closes("27 15", "28 15", "29 15");
    const file = await open(rows);
    expect(file.dateOnly).toBe(false);
    const timezone = /--timezone (\S+)/.exec(file.notes.join())[1];
    expect((await read(rows, { timezone }))[0]).toBe("2023-10-28 XYZ 1");
  });

  test("may differ from symbol to symbol", async () =>
    expect(await read(["Date,A,B", "2023-10-22T15:00Z,1,", "2023-10-23T04:00Z,,5", "2023-10-23T15:00Z,2,"])).toEqual([
      "2023-10-23 A 1",
      "2023-10-23 B 5",
      "2023-10-24 A 2",
    ]));

  test.each([
    ["closes at 17:00 in New York", closes("26 21", "27 21", "30 21")],
    ["hourly bars", closes("29 22", "29 23")],
  ])("%s are left alone", async (_, rows) => {
    const file = await open(rows);
    expect([file.dateOnly, file.notes.join().includes("midnight")]).toEqual([false, false]);
  });
});

describe("quotes with one side", () => {
  const at = (second) => `2025-05-12T13:30:0${second}.000Z`;
  const rows = [`${at(0)},A,10,12,`, `${at(1)},B,,52,`, `${at(2)},A,11,,0`, `${at(3)},B,50,,`, `${at(4)},A,,13,`];
  const expected = [`${at(0)} A 11`, `${at(2)} A 11.5`, `${at(3)} B 51`, `${at(4)} A 12`];

  test("keep their symbol's other side, in whichever order the file runs", async () => {
    const file = await open(["time,symbol,bid,ask,last", ...rows]);
    expect(await ticksOf(file)).toEqual(expected);
    expect(file.notes.join()).toContain("from the quote before: 3");
    expect(await read(["time,symbol,bid,ask,last", ...rows.toReversed()])).toEqual(expected);
  });

  test("but not yesterday's", async () => {
    expect(await read(["time,bid,ask", `${at(0)},10,12`, "2025-05-13T13:31:00Z,11,"])).toHaveLength(1);
    expect(await read(["date,bid,ask", "2025-05-12,10,12", "2025-05-13,11,"])).toHaveLength(1);
  });

  test("a close of 0 is the mid if there is a quote, and otherwise stays to be rejected", async () =>
    expect(await read(["date,close,bid,ask", "2025-05-12,0,10,12", "2025-05-13,0,,", "2025-05-14,,10,12"])).toEqual([
      "2025-05-12 XYZ 11",
      "2025-05-13 XYZ 0",
    ]));

  test("a column may say which side a price is, but not if it is a trade's side", async () => {
    const typed = (...types) => ["time,type,value", ...types.map((type, i) => `${at(i)},${type},${10 + 2 * i}`)];
    expect(await read(typed("BID", "ASK", "TRADE"))).toEqual([`${at(1)} XYZ 11`, `${at(2)} XYZ 14`]);
    expect(await read(typed("bid", "ask"))).toEqual([`${at(0)} XYZ 10`, `${at(1)} XYZ 12`]);
  });

  test("Databento's orders count by the book, and its trades by their price", async () =>
    expect(
      await read([
        "ts_recv,rtype,action,price,bid_px_00,ask_px_00,symbol",
        `${at(0)},1,A,5,10,12,ES`,
        `${at(1)},1,T,12,10,12,ES`,
      ]),
    ).toEqual([`${at(0)} ES 11`, `${at(1)} ES 12`]));
});

describe("headings", () => {
  const both = ["2025-05-12 AA 1.5", "2025-05-12 BB 2.5"];
  const long = ["2025-05-12,AA,1.5", "2025-05-12,BB,2.5"];

  test.each(["date,,0", ",,0", "Date,Ticker,0", "level_0,level_1,0", "date,variable,value"])(
    "%s is long",
    async (header) => expect(await read([header, ...long])).toEqual(both),
  );

  test.each([
    [",AA,BB", ",Last Price,Last Price", "Dates,PX_LAST,PX_LAST", "2025-05-12,1.5,2.5"],
    [
      ",AA,,BB,",
      ",Volume,Last Price,Volume,Last Price",
      "Dates,PX_VOLUME,PX_LAST,PX_VOLUME,PX_LAST",
      "2025-05-12,9,1.5,9,2.5",
    ],
    [",AA,BB", "Dates,LAST_PRICE,LAST_PRICE", "2025-05-12,1.5,2.5"],
  ])("Bloomberg's builder (%#)", async (...rows) => expect(await read(rows)).toEqual(both));

  test("a vendor's code is the symbol only if the file has several", async () => {
    const rows = ["ts_code,trade_date,close", "600519.SH,20250512,1"];
    expect(await read(rows)).toEqual(["2025-05-12 XYZ 1"]);
    expect(await read([...rows, "000001.SZ,20250512,2"])).toEqual(["2025-05-12 600519.SH 1", "2025-05-12 000001.SZ 2"]);
  });

  test("ids that each exchange counts for itself stay apart", async () => {
    const trades = ["11,1", "12,1", "11,2", "12,2"].map((id) => `A,${id},10,1701702000000000300`);
    const [batch] = await collect((await open(["ticker,exchange,id,price,sip_timestamp", ...trades])).batches());
    expect(batch.tradeIds).toEqual(["11:1", "12:1", "11:2", "12:2"]);
  });

  test.each([
    [["Papier,Trade date,Volume,Close (EUR)", "AA,2025-05-12,9,1.5", "BB,2025-05-12,9,2.5"], both],
    [["date,Papier,Stand", ...long], both],
    [["AA,2025-05-12,1.5,9", "BB,2025-05-12,2.5,9"], both],
    [["2025-05-12,1,4,1,3,900"], ["2025-05-12 XYZ 3"]],
    [["Close,Date,Close", "1,2025-05-12,2"], ["2025-05-12 XYZ 1"]],
    [
      ["date,AA,", "2025-05-12,1.5,2.5"],
      ["2025-05-12 AA 1.5", "2025-05-12 XYZ 2.5"],
    ],
  ])("the columns offered for %j are right", async (rows, expected) =>
    expect(await followColumns(rows)).toEqual(expected),
  );

  test("so are the other remedies", async () => {
    const flagged = ["date,close,state", "2025-05-12,1,OK"];
    expect(await refusal(open(flagged))).toContain("--symbol");
    expect(await read(flagged, { symbol: "A" })).toEqual(["2025-05-12 A 1"]);
    const unknown = ["date,symbol,Stand", "2025-05-12,A,1"];
    expect(await refusal(open(unknown))).toContain("--price-column");
    expect(await read(unknown, { priceColumn: "Stand" })).toEqual(["2025-05-12 A 1"]);
  });
});

describe("code pages", () => {
  test.each([
    ["shift_jis", "日付,始値,終値"],
    ["gbk", "日期,开盘价,收盘价"],
    ["big5", "日期,開盤價,收盤價"],
    ["euc-kr", "일자,시가,종가"],
  ])("%s is known by its headings", async (codePage, header) => {
    const file = await open(iconv.encode(`${header}\n2025-05-12,1,2\n`, codePage));
    expect(await ticksOf(file)).toEqual(["2025-05-12 XYZ 2"]);
    expect(file.notes.join()).toContain(`read as ${codePage}`);
  });

  const named = (name, codePage) => iconv.encode(`date,symbol,close\n2025-05-12,${name},1\n`, codePage);

  test.each([
    ["shift_jis", "トヨタ自動車"],
    ["gbk", "中国人民大学的一个国家发展有限公司"],
  ])("%s is known by its words", async (codePage, name) =>
    expect(await read(named(name, codePage))).toEqual([`2025-05-12 ${name} 1`]),
  );

  test.each([
    ["windows-1252", "Zürich Rückversicherung"],
    ["windows-1252", "Ação Größe"],
    ["windows-1252", "CONSTRUÇÕES ÖLÄNDER"],
    ["windows-1250", "Příští žluť"],
    ["windows-1251", "Сбербанк"],
    ["windows-1251", "ЛУКОЙЛ"],
    ["euc-kr", "삼성"],
  ])("%s is asked for in %s", async (encoding, name) => {
    expect(await refusal(open(named(name, encoding)))).toContain(encoding);
    expect(await read(named(name, encoding), { encoding })).toEqual([`2025-05-12 ${name} 1`]);
  });
});

test.each(["UTC", "Asia/Tokyo", "America/Los_Angeles"])("a workbook's ISO cells are the same in %s", async (zone) => {
  const text = (at, value) => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const book = (time) =>
    workbook({
      A: `<row r="1">${text("A1", "time")}${text("B1", "close")}</row><row r="2"><c r="A2" t="d" s="1"><v>${time}</v></c><c r="B2"><v>1</v></c></row>`,
    });
  vi.stubEnv("TZ", zone);
  try {
    expect(await read(book("2025-05-12T00:00:00"))).toEqual(["2025-05-12 XYZ 1"]);
    expect(await read(book("2025-05-12T09:30:00"), { timezone: "Europe/Berlin" })).toEqual([
      "2025-05-12T07:30:00.000Z XYZ 1",
    ]);
    expect(await read(book("2025-05-12T09:30:00+02:00"))).toEqual(["2025-05-12T07:30:00.000Z XYZ 1"]);
  } finally {
    vi.unstubAllEnvs();
  }
});
