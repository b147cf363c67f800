import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { DateTime } from "luxon";
import { expect, test } from "vitest";
import { readPositions } from "../../../connectors/files/positions.js";
import { openPriceFile } from "../../../connectors/files/prices.js";
import { delimitedRows } from "../../../connectors/files/table/delimited.js";
import { InputError } from "../../../src/errors.js";
import { scratchFolder } from "../../support/scratch.js";
import { collect, ticksOf, workbook } from "./samples.js";

const tables = fc.record({
  symbols: fc.shuffledSubarray(["AAPL", "LOW", "NA", "C", "BRK.B", "Nestlé", "CL=F"], { minLength: 1 }),
  days: fc.uniqueArray(fc.integer({ min: 0, max: 9000 }), { minLength: 1, maxLength: 12 }),
  cents: fc.array(fc.integer({ min: -1e6, max: 1e9 }), { minLength: 7, maxLength: 30 }),
});

const dialects = fc.record({
  isWide: fc.boolean(),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  locale: fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN"),
  numberStyle: fc.constantFrom(
    {},
    { useGrouping: false },
    { style: "currency", currency: "EUR", currencySign: "accounting" },
  ),
  dateFormat: fc.constantFrom("yyyy-MM-dd", "dd.MM.yyyy", "M/d/yyyy", "MMM d, yyyy", "d-MMM-yy", "yyyyMMdd", "X"),
  encoding: fc.constantFrom("utf8", "utf16le", "utf16be"),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  ...Object.fromEntries(
    ["bom", "gzip", "quoteAll", "capitals", "title", "footer", "trailing"].map((key) => [key, fc.boolean()]),
  ),
});

function written({ symbols, dates, priceOf }, dialect) {
  const { delimiter, locale, numberStyle, dateFormat } = dialect;
  const number = (price) => price.toLocaleString(locale, { minimumFractionDigits: 2, ...numberStyle });
  const heading = (text) => (dialect.capitals ? text.toUpperCase() : text);
  const table = dialect.isWide
    ? [
        [heading("date"), ...symbols],
        ...dates.map((date, d) => [date.toFormat(dateFormat), ...symbols.map((_, s) => number(priceOf(d, s)))]),
      ]
    : [
        ["date", "symbol", "close"].map(heading),
        ...dates.flatMap((date, d) =>
          symbols.map((symbol, s) => [date.toFormat(dateFormat), symbol, number(priceOf(d, s))]),
        ),
      ];
  const rows = [
    ...(dialect.title ? [["Closing prices"], ["Saved", "2025-05-12"], []] : []),
    ...table,
    ...(dialect.footer ? [[], ["End of report"]] : []),
  ];
  const cell = (text) => (dialect.quoteAll || text.includes(delimiter) ? `"${text}"` : text);
  const text = rows
    .map((row) => row.map(cell).join(delimiter) + (dialect.trailing ? delimiter : ""))
    .join(dialect.lineEnd);
  const bytes = iconv.encode(text, dialect.encoding, { addBOM: dialect.bom });
  return dialect.gzip ? gzipSync(bytes) : bytes;
}

test("a table reads back the same in any dialect", async () => {
  const folder = scratchFolder();
  const property = fc.asyncProperty(tables, dialects, async ({ symbols, days, cents }, dialect) => {
    const dates = days.map((day) => DateTime.utc(2001, 1, 1, { locale: "en-US" }).plus({ days: day }));
    const priceOf = (d, s) => cents[(d * symbols.length + s) % cents.length] / 100;
    const path = folder.write("prices", written({ symbols, dates, priceOf }, dialect));
    const isSettled = dates.some(({ day }) => day > 12);
    const file = await openPriceFile(
      path,
      isSettled ? {} : { dateOrder: dialect.dateFormat[0] === "M" ? "mdy" : "dmy" },
    );
    const expected = dates.flatMap((date, d) =>
      symbols.map((symbol, s) => `${date.toISODate()} ${symbol} ${priceOf(d, s)}`),
    );
    const ticks = await ticksOf(file);
    expect(ticks.toSorted()).toEqual(expected.toSorted());
    expect(ticks.map((tick) => tick.slice(0, 10))).toEqual(expected.map((tick) => tick.slice(0, 10)).toSorted());
  });
  await fc.assert(property, { numRuns: 150 });
});

test("cells are split as csv-parse splits them", async () => {
  const cell = fc.string({ unit: fc.constantFrom("a", "b", ",", '"', "\n", " "), maxLength: 6 });
  const property = fc.asyncProperty(fc.array(fc.array(cell, { minLength: 1, maxLength: 4 })), async (rows) => {
    const quoted = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const text = rows.map((row) => row.map(quoted).join(",")).join("\n");
    const source = delimitedRows("cells.csv", ["sep=,"], () => [{ firstLine: 1, texts: text.split("\n") }]);
    const expected = parse(text, { relax_column_count: true }).map((row) => row.map((value) => value.trim()));
    expect((await collect(source.chunks())).flat().map(({ cells }) => cells)).toEqual(
      expected.filter((row) => row.join("")),
    );
  });
  await fc.assert(property, { numRuns: 300 });
});

const WORDS = [
  ..."date time symbol price close bid ask qty side Ticker Total A null 1 1.234 1,5 (2) 45790 1747056600 __proto__".split(
    " ",
  ),
  ...["", '"', "2025-05-12", "01/02/25", "09:30", "9999-12-31T23:59:59-14:00", "2025-05-12 09:30", '{"price":1}'],
];
const SEEDS = [
  "time,symbol,price\n2025-05-12T13:30:00Z,A,1.5\n2025-05-12T13:30:01Z,B,2\n",
  '{"time":1747056600,"symbol":"A","price":1,"qty":2}\n{"time":1747056601,"symbol":"A","price":1}\n',
  gzipSync("date;A;B\n13.05.2025;1,5;2\n12.05.2025;1;2\n"),
  workbook({
    A: [
      ["date", "A"],
      [{ serial: 45790 }, 1],
    ],
  }),
];
const damaged = fc
  .tuple(fc.constantFrom(...SEEDS), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }))
  .map(([seed, edits]) => {
    const bytes = Buffer.from(seed);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    return bytes;
  });
const jumbled = fc
  .array(fc.array(fc.constantFrom(...WORDS), { maxLength: 4 }), { maxLength: 6 })
  .map((rows) => rows.join("\n"));

test("any bytes give a result or an InputError", async () => {
  const folder = scratchFolder();
  const refused = (error) => {
    if (!(error instanceof InputError)) throw error;
  };
  const property = fc.asyncProperty(fc.oneof(fc.uint8Array({ maxLength: 200 }), damaged, jumbled), async (bytes) => {
    const path = folder.write("any.csv", bytes);
    const positions = (await readPositions(path).catch(refused)) ?? [];
    const file = await openPriceFile(path, { timezone: "Europe/Berlin" }).catch(refused);
    const batches = file ? await collect(file.batches()) : [];
    const numbers = batches.flatMap(({ timesMs, bids, asks }) => [...timesMs, ...bids, ...asks]);
    expect(numbers).toHaveLength(3 * (file?.ticks ?? 0));
    expect([...numbers, ...positions.map(({ quantity }) => quantity)].every(Number.isFinite)).toBe(true);
  });
  await fc.assert(property, { numRuns: 500 });
});
