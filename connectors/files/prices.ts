import type { FileFormat } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";
import type { TickBatch } from "../../src/market/ticks.js";
import { arrange } from "./price-file/arrangement.js";
import { carriedNotes } from "./price-file/one-sided.js";
import { type LayoutKind, priceColumnsOf } from "./price-file/series.js";
import type { Skipped } from "./price-file/skips.js";
import type { SymbolSummary } from "./price-file/summary.js";
import { asPrices, survey } from "./price-file/survey.js";
import { plainPrices } from "./price-meaning/plain-prices.js";
import { RETURNS_NOTE } from "./price-meaning/returns.js";
import { describeMeaning } from "./price-meaning/sentences.js";
import { readStatedColumns } from "./price-meaning/stated-columns.js";
import { type PriceMeaning, PriceStudy } from "./price-meaning/study.js";
import { withWrittenReturns } from "./price-meaning/written-returns.js";
import { formatOfPrices } from "./shared-format.js";
import { numberReader } from "./table/numbers.js";
import { openTable, type Table } from "./table/table.js";
import { quote, quoteAll, settleWith } from "./wording.js";

/** The time to give a row that has only a date. It must keep dates in order. */
export type PlaceDate = (utcMidnightMs: number) => number;

export interface PriceFile {
  readonly path: string;
  readonly layout: LayoutKind;
  /** Sorted by symbol. In a date-only file the times are midnight UTC. */
  readonly symbols: readonly SymbolSummary[];
  /** Usable prices. */
  readonly ticks: number;
  readonly dateOnly: boolean;
  /** The most common gap between a symbol's successive distinct times, if the file is regular. */
  readonly spacingMs: number | undefined;
  readonly skipped: readonly Skipped[];
  /** Each choice made in reading the file. */
  readonly notes: readonly string[];
  /** Those of the notes that can change a figure, which every command that uses the file must show. */
  readonly guesses: readonly string[];
  /** The splits, rolls and the like. They are still in the batches, as what becomes of them depends on the config. */
  readonly meaning: PriceMeaning;
  batches(placeDate?: PlaceDate): AsyncIterable<TickBatch>;
}

/** Reads the file through, so that any fault in it is thrown here and not among its batches. */
export async function openPriceFile(path: string, format: FileFormat = {}): Promise<PriceFile> {
  const {
    table,
    times,
    layout: found,
  } = await arrange(withWrittenReturns(await openTable(path, formatOfPrices(format))));
  const { kind, series, notes } = found;
  const numbers = await numberReader(table, series.flatMap(priceColumnsOf));
  const layout = kind === "ticks" && times.dateOnly ? "bars" : kind;
  const areCloses = layout !== "ticks";
  const stamp = areCloses && !times.dateOnly ? stampOf(table, times.columns.date) : undefined;
  const plain = plainPrices(table, numbers, series.flatMap(priceColumnsOf));
  const stated = await readStatedColumns(table, series);
  const newStudy = (): PriceStudy => new PriceStudy(table.format, stated, areCloses);
  const shiftMs = stamp === "end" ? -1 : 0;
  const reading = { table: plain.table, series, times, numbers: plain.numbers, areCloses, shiftMs };
  const { summary, study, skips, orderNotes, ticks } = await asPrices(await survey(reading, newStudy), table, newStudy);
  const meaning = study.meaning();
  const guesses = [
    ...table.notes,
    ...carriedNotes(skips),
    ...plain.guesses(),
    ...(meaning.isCompounded ? [RETURNS_NOTE] : []),
  ];
  const symbols = summary.symbols();
  const priced = new Set(symbols.map(({ symbol }) => symbol));
  const unpriced = series.map(({ symbol }) => symbol).filter((name) => typeof name === "string" && !priced.has(name));
  return {
    path,
    layout,
    symbols,
    ticks: summary.ticks,
    dateOnly: times.dateOnly,
    spacingMs: summary.spacingMs(areCloses),
    skipped: skips.list(),
    notes: [
      ...(table.headRows.length > 1 ? [`The data starts on line ${table.sample[0].line}.`] : []),
      ...notes,
      ...numbers.notes,
      ...times.notes,
      ...(stamp ? [`A row's time is the ${stamp} of its bar.`] : []),
      ...orderNotes,
      ...(unpriced.length > 0 ? [`Columns with no prices: ${quoteAll(unpriced)}.`] : []),
      ...lookalikeNotes([...priced]),
      ...guesses,
      ...describeMeaning(meaning),
    ],
    guesses,
    meaning,
    async *batches(placeDate?: PlaceDate): AsyncGenerator<TickBatch> {
      for await (const { batch } of ticks()) {
        if (times.dateOnly && placeDate) placeDates(batch.timesMs, placeDate);
        yield batch;
      }
    },
  };
}

function stampOf({ format, header, headerPlace }: Table, timeColumn: number): "start" | "end" {
  if (format.stamp || !/close|(?<![a-z])end/i.test(header[timeColumn])) return format.stamp ?? "start";
  const cause = `${quote(header[timeColumn])} may be the end of each bar, where its start is expected`;
  throw new InputError(`${cause}; ${settleWith("stamp", "end")}, or start`, headerPlace);
}

/** They stay apart, because case alone tells some preferred shares from other tickers. */
function lookalikeNotes(symbols: readonly string[]): string[] {
  const plain = (symbol: string): string => symbol.toUpperCase().replace(/\.$/, "");
  const lastSpelling = new Map(symbols.map((symbol) => [plain(symbol), symbol]));
  return symbols
    .filter((symbol) => lastSpelling.get(plain(symbol)) !== symbol)
    .map((symbol) => `${symbol} and ${lastSpelling.get(plain(symbol))} look alike, but are read as two symbols.`);
}

function placeDates(timesMs: number[], placeDate: PlaceDate): void {
  let dateMs = Number.NaN;
  let placedMs = Number.NaN;
  for (let i = 0; i < timesMs.length; i++) {
    if (timesMs[i] !== dateMs) placedMs = placeDate(timesMs[i]);
    dateMs = timesMs[i];
    timesMs[i] = placedMs;
  }
}
