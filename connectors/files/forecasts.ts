import { Info } from "luxon";
import { misreadForecast } from "../../src/backtest/misread-forecast.js";
import type { Observation } from "../../src/backtest/observation.js";
import { slotOf } from "../../src/backtest/var/time-of-day.js";
import type { FileFormat } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";
import { DAY_MS, formatTime } from "../../src/market/time.js";
import { isTotalLabel, plainHeading } from "./table/headings.js";
import { numberReader } from "./table/numbers.js";
import { isMissing, isRemark, type Row } from "./table/rows.js";
import { openTable, type Table } from "./table/table.js";
import { timeReader } from "./table/times.js";
import { count, quote, quoteAll, settleWith } from "./wording.js";

export interface ForecastFile {
  /** In order of time. */
  readonly observations: readonly Observation[];
  /** The lines that lack a P&L or a VaR. */
  readonly skippedLines: readonly number[];
  readonly notes: readonly string[];
}

const HEADINGS = {
  pnl: /^(pnl|pl|pandl|profit|profit(and)?loss|(hypothetical|actual|daily)pn?l)$/,
  var: /^(var|valueatrisk)\d*%?$/,
  es: /^(es|cvar|expectedshortfall)\d*%?$/,
  pit: /^pit$/,
  volatility: /^(volatility|sigma)$/,
} as const;
type Field = keyof typeof HEADINGS;
const FIELDS = Object.keys(HEADINGS) as Field[];

const MAX_FORECASTS = 2_000_000;
const MAX_AMOUNT = 1e100;

type Lined = Observation & { readonly line: number };

/** A table of `time,pnl,var[,es,pit,volatility]`, in which each row has a forecast and the P&L that it was for. */
export async function readForecasts(path: string, format: FileFormat = {}): Promise<ForecastFile> {
  const table = await openTable(path, format, "forecasts");
  const columns = FIELDS.map((field) => columnOf(table, field));
  const times = await timeReader(table);
  const readTime = times.start();
  const numbers = await numberReader(
    table,
    columns.filter((column) => column !== undefined),
  );
  const zone = Info.normalizeZone(format.timezone ?? "UTC");
  const refuse = (cause: string, line?: number): InputError => new InputError(cause, { file: path, line });
  const amountOf = (row: Row, column: number | undefined): number | undefined => {
    if (column === undefined || isMissing(row.cells[column])) return undefined;
    const amount = numbers.read(row, column);
    if (amount !== undefined && Math.abs(amount) < MAX_AMOUNT) return amount;
    throw refuse(`${quote(row.cells[column])} under ${quote(table.header[column])} is not a usable number`, row.line);
  };
  const observations: Lined[] = [];
  const skippedLines: number[] = [];
  for await (const rows of table.chunks()) {
    for (const row of rows) {
      const { cells, line, fault } = row;
      const timeMs = readTime(row);
      const isText = isRemark(row, table) || cells.some(isTotalLabel);
      if (timeMs === undefined && (isText || cells.every((cell, i) => cell === table.header[i]))) continue;
      if (fault) throw refuse(fault, line);
      if (timeMs === undefined) throw refuse(`the time is missing or cannot be read in ${quoteAll(cells)}`, line);
      const [pnl, valueAtRisk, es, pit, volatility] = columns.map((column) => amountOf(row, column));
      if (pit !== undefined && (pit < 0 || pit > 1))
        throw refuse(`pit is a probability, from 0 to 1, not ${pit}`, line);
      if (volatility !== undefined && volatility < 0) throw refuse("the volatility is negative", line);
      const slot = times.dateOnly ? undefined : slotOf((timeMs + zone.offset(timeMs) * 60_000) % DAY_MS);
      if (pnl === undefined || valueAtRisk === undefined) skippedLines.push(line);
      else observations.push({ line, timeMs, pnl, var: valueAtRisk, es, pit, volatility, slot });
    }
    if (observations.length + skippedLines.length > MAX_FORECASTS)
      throw refuse(`the file has more than the limit of ${count(MAX_FORECASTS)} forecasts`);
  }
  if (observations.length === 0) throw refuse("no row has both a pnl and a var");
  observations.sort((a, b) => a.timeMs - b.timeMs);
  checkSeries(path, observations);
  return {
    observations,
    skippedLines,
    notes: [...table.notes, ...times.notes, ...numbers.notes, ...doubtsAbout(observations)],
  };
}

function columnOf({ header, headerPlace }: Table, field: Field): number | undefined {
  const isNamed = (heading: string): boolean =>
    HEADINGS[field].test(plainHeading(heading.replace(/\s?[([].*[)\]]$/, "")));
  const found = header.filter(isNamed);
  const fix = `name the columns in order: ${settleWith("columns", "time,pnl,var,es")}`;
  if (found.length > 1) throw new InputError(`${quoteAll(found)} could each be the ${field}; ${fix}`, headerPlace);
  if (found.length === 0 && (field === "pnl" || field === "var"))
    throw new InputError(`no column is headed ${field}; add that heading, or ${fix}`, headerPlace);
  return found.length === 0 ? undefined : header.indexOf(found[0]);
}

function checkSeries(file: string, observations: readonly Lined[]): void {
  const misread = misreadForecast(observations);
  if (misread) throw new InputError(misread.cause, { file, line: observations[misread.index].line });
  for (const [i, { line, timeMs }] of observations.entries()) {
    if (timeMs === observations[i - 1]?.timeMs) {
      const cause = `${formatTime(timeMs)} is also on line ${observations[i - 1].line}; give one book, model and confidence a file`;
      throw new InputError(cause, { file, line });
    }
  }
}

function doubtsAbout(observations: readonly Lined[]): string[] {
  const negative = observations.filter((one) => one.var < 0);
  const doubts: string[] = [];
  if (negative.length > 0)
    doubts.push(
      `Rows with a negative VaR, read as a sure gain: ${count(negative.length)}, the first on line ${negative[0].line}.`,
    );
  if (observations.every(({ pnl }) => pnl >= 0))
    doubts.push("No pnl is negative. A loss must be written as a negative number, or it cannot count as a violation.");
  return doubts;
}
