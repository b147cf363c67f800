import { describe, expect, test } from "vitest";
import { fileFormatOf } from "../../../cli/input/file-options.js";
import { adjustPrices } from "../../../connectors/configured/adjusted-prices.js";
import { mergedBatches } from "../../../connectors/files/merge.js";
import { openPriceFiles } from "../../../connectors/files/price-files.js";
import { settingsOf } from "../../../src/config/load.js";
import { collect, open, refusal, save, ticksOf } from "./samples.js";

const DATES = ["04", "05", "06", "07", "08", "11"].map((day) => `2024-03-${day}`);
const TRUE = [50, 51, 50.5, 52, 51.5, 53];
/** As traded, around a split on the fourth day. */
const traded = (ratio) => TRUE.map((price, t) => (t < 3 ? price * ratio : price));
const table = (header, row, prices = traded(2)) => [header, ...prices.map((price, t) => row(DATES[t], price, t))];
const closes = (prices) => table("date,close", (date, price) => `${date},${price}`, prices);

async function adjusted(contents, { format = {}, instrument = {}, use = "past", more = [] } = {}) {
  const files = await openPriceFiles(
    [contents, ...more].map((one) => save(one)),
    format,
  );
  const [{ symbol }] = files[0].symbols;
  const config = {
    bar: "1d",
    instruments: { [symbol]: instrument },
    portfolios: { book: { positions: { [symbol]: 1 } } },
  };
  const result = adjustPrices(files, settingsOf(config).definition, use);
  const prices = (await collect(mergedBatches(result.files))).flatMap(({ bids }) =>
    bids.map((bid) => Number(bid.toPrecision(10))),
  );
  return { prices, notes: result.notes().join("\n"), actions: result.definition.instruments[0].actions };
}

/** The format that the first remedy in a message gives. */
function remedyIn(message) {
  const [, flag, value] = /pass --([a-z-]+) ([^\s,]+)/.exec(message);
  return fileFormatOf({ [flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase())]: value });
}

const ALPHA = table(
  "timestamp,close,adjusted_close,split_coefficient",
  (date, price, t) => `${date},${price},${TRUE[t] * 0.6},${t === 3 ? 2 : 1}`,
);
const YAHOO = table(
  "Date,Close,Dividends,Stock Splits",
  (date, price, t) => `${date},${price},0,${t === 3 ? 2 : 0}`,
  TRUE,
);
const rolled = TRUE.map((price, t) => (t < 3 ? price - 5 : price));
const ROLL = table("DATE,CLOSE,RINFO", (date, price, t) => `${date},${price},${t === 3 ? 5 : 0}`, rolled);

describe("a split that the file states is no return", () => {
  test.each(
    Object.entries({
      "Alpha Vantage, newest first": [ALPHA[0], ...ALPHA.slice(1).reverse()],
      Tiingo: table(
        "date,close,high,low,open,volume,adjClose,adjHigh,adjLow,adjOpen,adjVolume,divCash,splitFactor",
        (date, p, t) => `${date}T00:00:00.000Z,${p},${p},${p},${p},9,${Array(4).fill(TRUE[t])},9,0,${t === 3 ? 4 : 1}`,
        traded(4),
      ),
      "Quandl WIKI": table(
        "Date,Open,High,Low,Close,Volume,Ex-Dividend,Split Ratio,Adj. Open,Adj. High,Adj. Low,Adj. Close,Adj. Volume",
        (date, p, t) =>
          `${date},${p},${p},${p},${p},9.0,0.0,${t === 3 ? "7.0" : "1.0"},${Array(4).fill(TRUE[t] * 0.9)},9.0`,
        traded(7),
      ),
      "Polygon, five for four": table(
        "date,close,split_from,split_to",
        (date, p, t) => `${date},${p},${t === 3 ? "4,5" : ","}`,
        traded(1.25),
      ),
      Compustat: table(
        "tic,datadate,prcod,prchd,prcld,prccd,ajexdi",
        (date, p, t) => `SAP,${date},${p},${p},${p},${p},${t < 3 ? 3 : 1}`,
        traded(3),
      ),
      "JPX, which marks the day before": table(
        "RowId,Date,SecuritiesCode,Open,High,Low,Close,Volume,AdjustmentFactor,ExpectedDividend,SupervisionFlag",
        (date, p, t) =>
          `${date.replaceAll("-", "")}_1301,${date},1301,${p},${p},${p},${p},8900,${t === 2 ? 0.5 : "1.0"},,False`,
      ),
      "CRSP, with midpoints": table(
        "PERMNO,date,TICKER,BIDLO,ASKHI,PRC,VOL,RET,BID,ASK,SHROUT,CFACPR,CFACSHR",
        (date, p, t) =>
          `10001,${date},ABC,${p - 1},${p + 1},${t % 2 ? -p : p},9,C,${p - 0.1},${p + 0.1},9,${t < 3 ? "2,2" : "1,1"}`,
      ),
      "Sharadar, whose close is adjusted": table(
        "ticker,date,open,high,low,close,volume,closeadj,closeunadj,lastupdated",
        (date, p, t) => `ZZA,${date},${p},${p},${p},${p},9,${p * 0.97},${traded(2)[t]},2024-04-01`,
        TRUE,
      ),
      "CRSP, with only its returns": table(
        "PERMNO,date,TICKER,PRC,RET",
        (date, p, t) => `10001,${date},ABC,${p},${t ? (TRUE[t] / TRUE[t - 1] - 1).toFixed(6) : "C"}`,
      ),
      "Tushare's running factor": table(
        "ts_code,trade_date,close,adj_factor",
        (date, p, t) => `A1,${date},${p},${t < 3 ? 8.1 : 16.2}`,
      ),
      "an adjusted close alone, and a reverse split": table(
        "date,close,adj close",
        (date, p, t) => `${date},${p},${TRUE[t]}`,
        traded(0.1),
      ),
      "a stock dividend": table(
        "date,close,split",
        (date, p, t) => `${date},${p},${t === 3 ? "21:20" : ""}`,
        traded(1.05),
      ),
      "Yahoo, which has adjusted already": YAHOO,
    }),
  )("%s", async (_, contents) => {
    expect((await adjusted(contents)).prices).toEqual(TRUE);
  });

  test.each([
    [["date,A.Close,A.Adjusted,B.Close,B.Adjusted"], (p, t) => [p, TRUE[t], 7, 7]],
    [["Price,Adj Close,Adj Close,Close,Close", "Ticker,A,B,A,B", "Date,,,,"], (p, t) => [TRUE[t], 7, p, 7]],
  ])("in the wide file %j", async (head, row) => {
    const { prices } = await adjusted([...head, ...traded(2).map((p, t) => `${DATES[t]},${row(p, t)}`)]);
    expect(prices).toEqual(TRUE.flatMap((price) => [price, 7]));
  });

  test("it is told, and can be turned off", async () => {
    expect((await adjusted(ALPHA)).notes).toContain('2:1 split on 2024-03-07, by "split_coefficient"');
    expect((await adjusted(ALPHA, { format: { adjust: "none" } })).prices).toEqual(traded(2));
  });

  test("it reaches into an earlier file, even from the first row", async () => {
    const { prices } = await adjusted(ALPHA.slice(0, 4), { more: [[ALPHA[0], ...ALPHA.slice(4)]] });
    expect(prices).toEqual(TRUE);
  });

  test("a replay keeps the traded prices, and gains the split", async () => {
    expect(await adjusted(ALPHA, { use: "replay" })).toMatchObject({ prices: traded(2), actions: [{ ratio: 2 }] });
  });

  test.each(["past", "replay", "feed"])("one that the config declares too counts once, as a %s", async (use) => {
    const instrument = { splits: { "2024-03-07": "2:1" } };
    for (const contents of [ALPHA, YAHOO])
      expect(await adjusted(contents, { instrument, use })).toMatchObject({
        prices: traded(2),
        actions: [{ ratio: 2 }],
      });
  });

  test("one that the config dates differently is refused, with the right date", async () => {
    const message = await refusal(adjusted(ALPHA, { instrument: { splits: { "2024-03-06": 2 } } }));
    const [, date] = /declare it for ([\d-]+)/.exec(message);
    expect((await adjusted(ALPHA, { instrument: { splits: { [date]: 2 } } })).notes).toContain("counts once");
  });

  test("an ordinary dividend in the adjusted close changes nothing, and a spin-off leaves the quantity", async () => {
    const paying = (ratio) => table("date,close,adj close", (date, p, t) => `${date},${p},${TRUE[t]}`, traded(ratio));
    expect(await adjusted(paying(1.02))).toMatchObject({
      prices: traded(1.02).map((p) => expect.closeTo(p)),
      notes: "",
    });
    expect((await adjusted(paying(1.37))).prices).toEqual(TRUE);
    expect((await adjusted(paying(1.37), { use: "replay" })).actions).toMatchObject([
      { ratio: 1, dividend: expect.closeTo(50.5 * 0.37) },
    ]);
  });
});

describe("a roll", () => {
  test("is taken out by ratio, or by difference, and in a replay is no profit", async () => {
    expect((await adjusted(ROLL)).prices).toEqual(rolled.map((p, t) => expect.closeTo(t < 3 ? (p * 50.5) / 45.5 : p)));
    expect((await adjusted(ROLL, { instrument: { differences: true } })).prices).toEqual(TRUE);
    expect((await adjusted(ROLL, { use: "replay" })).actions).toMatchObject([{ ratio: 1, dividend: -5 }]);
  });

  test("is found from a back-adjusted close", async () => {
    const contents = table("date,close,adj close", (date, p, t) => `${date},${p},${TRUE[t]}`, rolled);
    expect((await adjusted(contents, { instrument: { differences: true } })).prices).toEqual(TRUE);
  });

  test("without its gap is named, with a remedy", async () => {
    const contents = table(
      "date,close,delivery month",
      (date, p, t) => `${date},${p},${t < 3 ? 202403 : 202406}`,
      rolled,
    );
    const instrument = { differences: true };
    const format = remedyIn((await adjusted(contents, { instrument })).notes.replaceAll("=GAP", "=5"));
    expect((await adjusted(contents, { instrument, format })).prices).toEqual(TRUE);
  });
});

describe("a jump that nothing explains", () => {
  test.each([2, 1.5, 0.1, 100, 0.01])("by %d stays, is named with its date, and goes by the remedy", async (ratio) => {
    const prices = traded(ratio);
    const before = await adjusted(closes(prices));
    expect(before.prices).toEqual(prices.map((price) => expect.closeTo(price)));
    expect(before.notes).toContain("on 2024-03-07, which counts as a real move");
    expect((await adjusted(closes(prices), { format: remedyIn(before.notes) })).prices).toEqual(TRUE);
  });

  test("is found between two files", async () => {
    const rows = closes(traded(2));
    expect((await adjusted(rows.slice(0, 4), { more: [[rows[0], ...rows.slice(4)]] })).notes).toContain("2024-03-07");
  });

  test("is not named once declared, nor in differences, nor for a price of a few ticks or a lone print", async () => {
    for (const instrument of [{ splits: { "2024-03-07": 2 } }, { splits: { "2024-03-07": 1 } }, { differences: true }])
      expect((await adjusted(closes(traded(2)), { instrument })).notes).toBe("");
    const pennies = Array.from({ length: 200 }, (_, t) => `${1.7e9 + t * 86_400},${t % 2 ? 0.02 : 0.01}`);
    expect((await open(["time,close", ...pennies])).meaning.suspects.length).toBeLessThan(8);
    const ticks = [50, 50.1, 5010, 50.2].map((price, t) => `${1.7e9 + t},${price}`);
    expect((await open(["time,price", ...ticks])).meaning).toMatchObject({ changes: [], suspects: [] });
  });

  test("a stretch in pounds among pence is mended and told, unless that is turned off", async () => {
    const prices = TRUE.map((price, t) => (t === 2 || t === 3 ? price / 100 : price));
    const mended = await adjusted(closes(prices), { use: "replay" });
    expect(mended).toMatchObject({ prices: TRUE, notes: expect.stringContaining("2024-03-06") });
    expect((await adjusted(closes(prices), { format: remedyIn(mended.notes) })).prices).toEqual(prices);
  });

  test("a malformed option is refused", () => {
    for (const splits of ["A=2", "A@2024-02-30=2", "A@2024-02-03=0", "A@2024-02-03=x"])
      expect(() => fileFormatOf({ splits })).toThrow("NVDA@2024-06-10=10:1");
  });
});

describe("numbers that are not plain prices", () => {
  const fixed = (time) => [
    `${time},symbol,price`,
    "1609113600006150193,ES,3702250000000",
    "1609113600007150193,ES,9223372036854775807",
    "1609113600008150193,ES,3702750000000",
  ];
  const pricesOf = async (file) => (await ticksOf(file)).map((tick) => Number(tick.split(" ").at(-1)));

  test("fixed-point units are scaled for a known vendor, and otherwise asked about", async () => {
    const known = await open(fixed("ts_event"));
    expect(await pricesOf(known)).toEqual([3702.25, 3702.75]);
    expect(known.guesses[1]).toContain("no price");
    expect(await pricesOf(await open(fixed("ts_event"), remedyIn(known.guesses[0])))).toEqual([3702.25e9, 3702.75e9]);
    const { guesses } = await open(fixed("time"));
    expect(await pricesOf(await open(fixed("time"), remedyIn(guesses[0])))).toEqual([3702.25, 3702.75]);
  });

  test("a marker is no price, unless the prices are near it", async () => {
    expect(await pricesOf(await open(closes([5, -99.99, 6, -999, "1.7976931348623157E308"])))).toEqual([5, 6]);
    expect(await pricesOf(await open(closes([-98, -99.99, -101])))).toEqual([-98, -99.99, -101]);
  });

  test("only CRSP's negative prices lose their sign unasked", async () => {
    const signed = TRUE.map((price, t) => (t % 2 ? -price : price));
    const crsp = table("PERMNO,date,TICKER,PRC", (date, p) => `1,${date},A,${p}`, signed);
    const file = await open(crsp);
    expect(await pricesOf(file)).toEqual(TRUE);
    expect(await pricesOf(await open(crsp, remedyIn(file.guesses[0])))).toEqual(signed);
    const { prices, notes } = await adjusted(closes(signed));
    expect(prices).toEqual(signed);
    expect((await adjusted(closes(signed), { format: remedyIn(notes) })).prices).toEqual(TRUE);
    const oil = [19.87, 18.27, -37.63, 10.01, 13.78, 16.5];
    expect(await adjusted(closes(oil), { instrument: { differences: true } })).toMatchObject({
      prices: oil,
      notes: "",
    });
  });

  const RETURNS = [0.8, -1.2, 0.3, 2.1, -0.4, -0.9, 1.1, -0.2, 0.6, -1.5];
  const dated = (values) => ["date,Mkt", ...values.map((value, t) => `2024-01-${10 + t},${value}`)];

  test.each([1, 100])("returns over %d are refused as prices, and read by either remedy", async (per) => {
    const values = RETURNS.map((value) => Number((value / per).toFixed(4)));
    const message = await refusal(adjusted(dated(values)));
    expect(message).toContain("look like returns");
    const { prices } = await adjusted(dated(values), { format: remedyIn(message) });
    expect(prices.at(-1)).toBe(1);
    expect(prices.slice(1).map((price, t) => 100 * (price / prices[t] - 1))).toEqual(
      RETURNS.slice(1).map((r) => expect.closeTo(r, 6)),
    );
    expect((await adjusted(dated(values), { instrument: { differences: true } })).prices).toEqual(values);
  });

  test("returns in the wrong unit or in two files are refused, and a yield that crosses zero is no return", async () => {
    const format = remedyIn(await refusal(open(dated(RETURNS), { returns: "decimal" })));
    expect((await adjusted(dated(RETURNS), { format })).prices).toHaveLength(10);
    expect(await refusal(adjusted(dated(RETURNS), { format, more: [dated(RETURNS)] }))).toContain("in one file");
    const yields = [0.3, 0.22, 0.1, 0.02, -0.01, 0.01, -0.08, -0.15, -0.22, -0.31];
    expect((await open(dated(yields))).meaning.returnLike.size).toBe(0);
  });
});
