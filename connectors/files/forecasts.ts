import { Info } from "luxon";
import { misreadForecast } from "../../src/backtest/misread-forecast.js";
import type { Observation } from "../../src/backtest/observation.js";
import { slotOf } from "../../src/backtest/var/time-of-day.js";
import type { FileFormat } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";
import { DAY_MS, formatTime } from "../../src/market/time.js";
import { findForecastColumns } from "./forecast-file/columns.js";
import { conventionsOf } from "./forecast-file/conventions.js";
import { forecastTimes } from "./forecast-file/forecast-times.js";
import { readForecastRows } from "./forecast-file/rows.js";
import { openTable } from "./table/table.js";
import { count } from "./wording.js";

export interface ForecastFile {
  /** In order of time. */
  readonly observations: readonly Observation[];
  /** The heading that each field is read from. */
  readonly columns: Readonly<Record<string, string>>;
  /** The lines that lack a P&L or a VaR. */
  readonly skippedLines: readonly number[];
  readonly notes: readonly string[];
}

type Lined = Observation & { readonly line: number };

/**
 * A table of `time,pnl,var[,es,pit,volatility]`, in which each row has a forecast and the P&L that it was for.
 * @param confidence Chooses among the levels of a file that has several.
 */
export async function readForecasts(path: string, format: FileFormat = {}, confidence?: number): Promise<ForecastFile> {
  const table = await openTable(path, format, "forecasts");
  const { header: written } = format.columns
    ? await openTable(path, { ...format, columns: undefined }, "forecasts")
    : table;
  const columns = findForecastColumns(table, written, confidence);
  const times = await forecastTimes(table);
  const { rows, skippedLines, percentCells, notes } = await readForecastRows(table, columns, times, confidence);
  const { factors, notes: conventions } = conventionsOf(rows, { table, written, columns, percentCells });
  const zone = Info.normalizeZone(format.timezone ?? "UTC");
  const observations = rows
    .map(({ line, timeMs, pnl, var: valueAtRisk, es, pit, volatility }) => ({
      line,
      timeMs,
      pnl: pnl * factors.pnl,
      var: valueAtRisk * factors.var,
      es: es && es * factors.es,
      // The distribution of a loss is the mirror of that of the pnl.
      pit: pit !== undefined && columns.holdsLosses ? 1 - pit : pit,
      volatility: volatility && volatility * factors.volatility,
      slot: times.dateOnly ? undefined : slotOf((timeMs + zone.offset(timeMs) * 60_000) % DAY_MS),
    }))
    .sort((a, b) => a.timeMs - b.timeMs);
  checkSeries(path, observations);
  const used = Object.entries({ time: times.columns.date, ...columns.of });
  return {
    observations,
    columns: Object.fromEntries(
      used.flatMap(([field, i]) => (i === undefined ? [] : [[field, written[i] || table.header[i]]])),
    ),
    skippedLines,
    notes: [...table.notes, ...times.notes, ...notes, ...columns.notes, ...conventions, ...doubtsAbout(observations)],
  };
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
