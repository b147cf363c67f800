import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openPriceFile } from "../../connectors/files/prices.js";
import { InputError } from "../../src/errors.js";
import { dataPath } from "../support/market-data.js";

const expected = JSON.parse(readFileSync(dataPath("as-saved/expected.json"), "utf8"));

const OHLC = ["time", "open", "high", "low", "close"];

/** Each ambiguity as the expected values word it, and what settles it. Zoneless times are listed as written. */
const SETTLEMENTS = [
  { listed: "time zone", flag: "--timezone", format: { timezone: "UTC" } },
  { listed: "day/month order", flag: "--date-order", format: { dateOrder: "dmy" } },
  { listed: "column meaning", flag: "--columns", format: { columns: OHLC } },
];

const pointOf = ({ time, close }) => ({
  timeMs: Date.parse(/T[\d:]+$/.test(time) ? `${time}Z` : time),
  price: expect.closeTo(close, 9),
});

async function countTicks(file) {
  let ticks = 0;
  for await (const batch of file.batches()) ticks += batch.length;
  return ticks;
}

test.each(Object.entries(expected))("%s", async (name, truth) => {
  const path = dataPath(`as-saved/${name}`);
  const format = truth.symbolNamedInFile ? {} : { symbol: truth.symbols[0] };
  for (const settlement of SETTLEMENTS.filter(({ listed }) =>
    truth.ambiguous.some((text) => text.startsWith(listed)),
  )) {
    const error = await openPriceFile(path, format).catch((caught) => caught);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(settlement.flag);
    Object.assign(format, settlement.format);
  }
  const file = await openPriceFile(path, format);
  expect(file.dateOnly).toBe(truth.clock === "date only");
  expect(file.symbols).toEqual(
    truth.symbols.toSorted().map((symbol) => {
      const { usableRows, first, last } = truth.perSymbol?.[symbol] ?? truth;
      return { symbol, rows: usableRows, first: pointOf(first), last: pointOf(last) };
    }),
  );
  expect(await countTicks(file)).toBe(file.ticks);
});

test.each([
  ["intraday/us-stocks-5m.csv.gz", 16, 260_709],
  ["intraday/us-stocks-1m.csv.gz", 6, 274_865],
  ["intraday/us-leveraged-etfs-5m-2025-crash.csv.gz", 6, 42_763],
  ["intraday/crypto-1m-2021-crash.csv.gz", 6, 257_253],
  ["intraday/crypto-btc-crosses-5m.csv.gz", 6, 145_968],
  ["intraday/crypto-5m-2020-crash.csv.gz", 3, 104_133],
  ["ticks/us-trades-2013-10-09.csv.gz", 4, 641_559],
  ["ticks/etf-and-two-stocks-trades-2014-09-17.csv", 3, 43_581],
  ["ticks/fx-quotes-2014-05-08.csv.gz", 3, 336_830],
])("%s has %d symbols and %d rows", async (name, symbols, rows) => {
  const file = await openPriceFile(dataPath(name));
  expect([file.symbols.length, await countTicks(file), file.skipped]).toEqual([symbols, rows, []]);
});

test.each([
  ["daily/sp500-505-stocks-2013-2018.csv.gz", 505, 470, 1259],
  ["daily/us-20-stocks-1990-2022.csv", 20, 20, 8313],
  ["daily/sp500-index-1990-2022.csv", 1, 1, 8313],
  ["daily/eustockmarkets.csv", 4, 4, 1860],
  ["daily/ecb-fx.csv", 16, 15, 6983],
])("%s has %d symbols, %d of them on all %d days", async (name, symbols, complete, days) => {
  const file = await openPriceFile(dataPath(name));
  expect([file.symbols.length, file.symbols.filter(({ rows }) => rows === days).length]).toEqual([symbols, complete]);
});

test("of the 131,401 raw quotes, the 35 with neither a bid nor an ask are no ticks", async () => {
  const file = await openPriceFile(dataPath("ticks/taq-raw-quotes-2018-01.csv.gz"));
  expect([file.symbols.length, await countTicks(file)]).toEqual([1, 131_401 - 35]);
  expect(file.skipped).toMatchObject([{ reason: "missing price", rows: 35 }]);
});
