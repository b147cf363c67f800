import { InputError } from "../../../src/errors.js";
import { DAY_MS, parseIsoTime } from "../../../src/market/time.js";
import { quote, settleWith } from "../wording.js";
import { type DateOrder, splitStamp, stampParser, YEAR_LAST } from "./date-spellings.js";
import { LocalClock } from "./local-clock.js";
import { isFilled, type Row } from "./rows.js";
import type { Table } from "./table.js";
import { findTimeColumns, type TimeColumns, timeText } from "./time-columns.js";

export interface TimeReader {
  readonly columns: TimeColumns;
  /** Every time is a date or a midnight, and is read as midnight UTC of that date. */
  readonly dateOnly: boolean;
  /** Complete once the rows have been read. */
  readonly notes: ReadonlySet<string>;
  /** A reader for one pass over the rows in order. It gives undefined for a time that is missing or unreadable. */
  start(): (row: Row) => number | undefined;
}

/**
 * Finds the time and settles its date order and zone, or throws with the option that would.
 * @param usualOrder That of the file's vendor, for dates that do not show their own.
 */
export async function timeReader(table: Table, usualOrder?: DateOrder): Promise<TimeReader> {
  const columns = findTimeColumns(table);
  const order = table.format.dateOrder ?? (await findDateOrder(table, columns)) ?? usualOrder;
  const parse = stampParser(order ?? "dmy", columns.areSerials);
  // A time alone on its row, such as when the file was saved, has no say.
  const hasClock = (row: Row): boolean =>
    (parse(timeText(row, columns))?.wallMs ?? 0) % DAY_MS !== 0 && row.cells.filter(isFilled).length > 1;
  const clockRow = await findRow(table, hasClock);
  const dateOnly = clockRow === undefined;
  const stamps = table.sample.flatMap((row) => parse(timeText(row, columns)) ?? []);
  const lacksZone = !dateOnly && 2 * stamps.filter(({ offsetMs }) => offsetMs === undefined).length > stamps.length;
  const zone = zoneOf(table, columns);
  if (lacksZone && zone === undefined) throw unsettledZone(table.path, clockRow.line, timeText(clockRow, columns));
  const hasYearLast = 2 * table.sample.filter((row) => yearLastParts(row, columns)).length >= stamps.length;
  const notes = new Set<string>();
  if (hasYearLast && order) notes.add(`Dates are ${order === "dmy" ? "day" : "month"} first.`);
  if (columns.areSerials) notes.add("Dates are spreadsheet serial numbers, counted from 1900.");
  if (lacksZone) notes.add(`Clock times are in ${zone}.`);

  const start = (): ((row: Row) => number | undefined) => {
    const noteRepeat = (): unknown => notes.add("The hour repeated when the clocks went back is placed by row order.");
    const clock = zone === undefined ? undefined : new LocalClock(zone, noteRepeat);
    const convert = (text: string, line: number): number | undefined => {
      const isoMs = dateOnly ? undefined : parseIsoTime(text);
      if (isoMs !== undefined) return isoMs;
      if (order === undefined && dependsOnOrder(text)) {
        if (hasYearLast) throw unsettledOrder(table.path, line, text);
        return undefined;
      }
      const stamp = parse(text);
      if (stamp === undefined) return undefined;
      if (dateOnly) return stamp.wallMs;
      return stamp.offsetMs === undefined ? clock?.instantOf(stamp.wallMs) : stamp.wallMs - stamp.offsetMs;
    };
    let lastText = "";
    let lastMs: number | undefined;
    return (row) => {
      const text = timeText(row, columns);
      if (text !== lastText) lastMs = convert(text, row.line);
      lastText = text;
      return lastMs;
    };
  };
  return { columns, dateOnly, notes, start };
}

async function findRow(table: Table, test: (row: Row) => boolean): Promise<Row | undefined> {
  for await (const rows of table.chunks()) {
    const row = rows.find(test);
    if (row) return row;
  }
  return undefined;
}

/** A heading such as "Gmt time" states the zone. */
function zoneOf({ header, format }: Table, { date, clock = date }: TimeColumns): string | undefined {
  return /(?<![a-z])(?:utc|gmt)(?![a-z]| ?[+-])/i.test(`${header[date]} ${header[clock]}`) ? "UTC" : format.timezone;
}

function yearLastParts(row: Row, columns: TimeColumns): string[] | undefined {
  return YEAR_LAST.exec(splitStamp(timeText(row, columns))[0])?.slice(1);
}

/** A day above 12 settles the order. */
async function findDateOrder(table: Table, columns: TimeColumns): Promise<DateOrder | undefined> {
  const datesIn = (rows: readonly Row[]): string[][] =>
    rows.map((row) => yearLastParts(row, columns)).filter((parts) => parts !== undefined);
  const sampled = datesIn(table.sample);
  if (sampled.length === 0) return undefined;
  const [firsts, seconds, thirds] = [0, 1, 2].map((part) => new Set(sampled.map((parts) => parts[part])).size);
  if (sampled[0][2].length === 2 && thirds > Math.max(firsts, seconds)) {
    const cause = `dates such as ${quote(timeText(table.sample[0], columns))} may start with the year`;
    const fix = `write it with four digits, or if it comes last, ${settleWith("dateOrder", "dmy")}, or mdy`;
    throw new InputError(`${cause}; ${fix}`, { file: table.path, line: table.sample[0].line });
  }
  const isDay = (part: string): number => Number(Number(part) > 12 && Number(part) <= 31);
  for await (const rows of table.chunks()) {
    const lead = datesIn(rows).reduce((sum, [first, second]) => sum + isDay(first) - isDay(second), 0);
    if (lead !== 0) return lead > 0 ? "dmy" : "mdy";
  }
  return undefined;
}

function dependsOnOrder(text: string): boolean {
  const parts = /^(\d\d?)[-/.] ?(\d\d?)[-/.]/.exec(text);
  return parts !== null && Number(parts[1]) !== Number(parts[2]);
}

function unsettledOrder(file: string, line: number, text: string): InputError {
  const cause = `the file does not show whether ${quote(text)} has the day or the month first`;
  return new InputError(`${cause}; ${settleWith("dateOrder", "dmy")}, or mdy`, { file, line });
}

function unsettledZone(file: string, line: number, text: string): InputError {
  const cause = `${quote(text)} is a clock time with no time zone; name the file's zone`;
  return new InputError(`${cause}: ${settleWith("timezone", "America/New_York")}`, { file, line });
}
