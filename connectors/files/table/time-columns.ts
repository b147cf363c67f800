import { InputError } from "../../../src/errors.js";
import { requireDecoded } from "../text.js";
import { quote, quoteAll, settleWith } from "../wording.js";
import { isDateText, isStamp, SERIAL, splitStamp, withColons } from "./date-spellings.js";
import { columnsOf, roleOf } from "./headings.js";
import { isNumeric } from "./number-spellings.js";
import { type Cell, isFilled, isMissing, mostly, type Row } from "./rows.js";
import type { Table } from "./table.js";

export interface TimeColumns {
  /** The date, with its clock time unless that has a column of its own. */
  readonly date: number;
  readonly clock?: number;
  readonly areSerials: boolean;
}

const isClock = (cell: Cell): boolean => /^\d\d?:\d\d/.test(String(cell));
const isSerial = (cell: Cell): boolean => SERIAL.test(String(cell));
const hasClock = (cell: Cell): boolean => splitStamp(String(cell))[1] !== "" || /^\d{9}/.test(String(cell));

export function findTimeColumns(table: Table): TimeColumns {
  const { header } = table;
  const sample = table.sample.filter(({ cells }) => cells.some((cell) => /\d/.test(String(cell))));
  const holds = (test: (cell: Cell) => boolean) => (column: number) => mostly(sample, column, test);
  const named = columnsOf(header, "time");
  const stamped = named.filter(holds(isStamp));
  // Under a heading such as "time", the same numbers could be seconds since midnight.
  const serial = named.filter((column) => /dat|day|fecha/i.test(header[column])).find(holds(isSerial));
  const date =
    stamped.find(holds(hasClock)) ??
    stamped[0] ??
    serial ??
    [...header.keys()].find(holds(isDateText)) ??
    [0].find(holds(isStamp));
  if (date === undefined) throw noTimeColumn(table, named[0]);
  if (holds((cell) => hasClock(cell) && !/00:00:00$/.test(String(cell)))(date)) return { date, areSerials: false };
  const clock =
    named.find((column) => column !== date && holds(isClock)(column)) ??
    named.find((column) => column !== date && /time|zeit/i.test(header[column]) && !holds(isStamp)(column)) ??
    [date + 1].find((column) => roleOf(header[column] ?? "") === undefined && holds(isClock)(column));
  const isUsed = clock !== undefined && holds(() => true)(clock);
  return { date, clock: isUsed ? clock : undefined, areSerials: date === serial };
}

/** The row's date and clock time as one text, empty if it has no date. */
export function timeText({ cells }: Row, { date, clock }: TimeColumns): string {
  const text = String(cells[date] ?? "");
  if (clock === undefined || isMissing(text)) return text;
  // A blank clock time must not pass for midnight.
  return `${splitStamp(text)[0]} ${withColons(String(cells[clock] ?? "")) || "?"}`;
}

const WRITE_TIMES = "write times such as 2025-05-12 or 2025-05-12T13:30:00Z";

/** It keeps the file's other headings, since a usual set of names could make a ticker's prices the symbols. */
function serialAdvice(header: readonly string[], sample: readonly Row[]): string | undefined {
  const column = [...header.keys()].find((at) => mostly(sample, at, isSerial));
  if (column === undefined) return undefined;
  const guessed = (at: number): string => (mostly(sample, at, isNumeric) ? "price" : "symbol");
  const names = header.some(isFilled) ? header : header.map((_, at) => guessed(at));
  const option = settleWith("columns", names.with(column, "date").join());
  return `if column ${column + 1} has spreadsheet serial numbers, call it "date": ${option}`;
}

function noTimeColumn({ path, header, headerPlace, sample }: Table, named: number | undefined): InputError {
  if (named === undefined) {
    const cause = `no column holds dates or times, as in ${quoteAll(sample[0].cells)}`;
    return new InputError(`${cause}; ${serialAdvice(header, sample) ?? WRITE_TIMES}`, headerPlace);
  }
  const value = sample[0].cells[named] ?? "";
  const place = { file: path, line: sample[0].line };
  requireDecoded(String(value), place);
  const remedy = isSerial(value)
    ? `if these are spreadsheet serial numbers, call the column "date": ${settleWith("columns", header.with(named, "date").join())}`
    : WRITE_TIMES;
  return new InputError(`${quote(value)} under ${quote(header[named])} is not a date; ${remedy}`, place);
}
