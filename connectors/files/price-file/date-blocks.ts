import { isDateText, isStamp, SERIAL } from "../table/date-spellings.js";
import { roleOf } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { type Cell, isMissing, mostly, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";

/** A column of dates, and the columns that go by it: as a rule, those after it up to the next. */
export interface Block {
  readonly date: number;
  readonly columns: readonly number[];
}

const DATE_WORD = /(?:^|[ ._-])(?:dates?|datum|time(?:stamp)?)\d*(?:$|[ ._-])/i;
/** What pandas and R write for a blank heading, and add to a repeated one. */
const FILLER = /^unnamed: ?\d+$|^X\.\d+$|\.{1,3}\d+$/i;

/** A long row of tickers passes for the header, but the row that repeats "Date" says what each column is. */
export function headedByFields(table: Table): Table {
  const row = table.headRows.findLast(
    ({ cells }) => cells.filter((cell) => /^dates?$|^time(?:stamp)?$/i.test(String(cell))).length > 1,
  );
  if (!row || table.format.columns) return table;
  const header = Array.from({ length: Math.max(table.header.length, row.cells.length) }, (_, at) =>
    String(row.cells[at] ?? ""),
  );
  return { ...table, header, headerPlace: { ...table.headerPlace, line: row.line } };
}

/** A ticker such as 0700.1 or BRK.1 keeps its ending. */
export function withoutFiller(heading: string): string {
  const stem = heading.replace(FILLER, "");
  return stem === "" || roleOf(stem) ? stem : heading;
}

const LONGEST_GAP_DAYS = 14;

/** Dates that lost their format in a spreadsheet: whole serial numbers that run one way, some days at a time. */
function areSerialDays(values: readonly Cell[]): boolean {
  const gaps = values.slice(1).map((value, i) => Number(value) - Number(values[i]));
  const isStep = (gap: number): boolean =>
    Number.isInteger(gap) && gap * gaps[0] > 0 && Math.abs(gap) <= LONGEST_GAP_DAYS;
  return gaps.length > 1 && SERIAL.test(String(values[0])) && gaps.every(isStep);
}

/** Pairs such as "SAP, SAP date" or "SAP, Date", from the first column to the last. */
function followTheirPrices(dates: readonly number[], header: readonly string[]): boolean {
  const isNamed = (date: number): boolean =>
    header[date] === header[dates[0]] || header[date].startsWith(header[date - 1]);
  const headed = [...header.keys()].filter((column) => header[column] !== "");
  return headed.join() === dates.flatMap((date) => [date - 1, date]).join() && dates.every(isNamed);
}

export function blocksOf({ sample, format }: Table, header: readonly string[]): Block[] {
  const valuesIn = (column: number): Cell[] =>
    sample.map(({ cells }) => cells[column]).filter((cell) => !isMissing(cell));
  const holdsDates = (column: number): boolean => {
    if (format.columns && header[column] === "") return false;
    const values = valuesIn(column);
    const isNamed = DATE_WORD.test(header[column]);
    // A later series may not have begun within the first rows.
    if (values.length === 0) return isNamed;
    const isDate = (cell: Cell): boolean =>
      isDateText(cell) || (isNamed && (isStamp(cell) || SERIAL.test(String(cell))));
    return (
      mostly(sample, column, isDate) || (header[column + 1] === "" && [0, column].map(valuesIn).every(areSerialDays))
    );
  };
  const dates = [...header.keys()].filter(holdsDates);
  if (dates.length < 2) return [];
  if (followTheirPrices(dates, header)) return dates.map((date) => ({ date, columns: [date - 1] }));
  return dates
    .map((date, i) => ({
      date,
      columns: [...header.keys()]
        .slice(date + 1, dates[i + 1])
        .filter((column) => header[column] !== "" || (!format.columns && valuesIn(column).length > 0)),
    }))
    .filter(({ columns }) =>
      columns.some((column) => valuesIn(column).length === 0 || mostly(sample, column, isNumeric)),
    );
}

/** A name for each block, from a row above the data or from the headings of the dates. */
export function namesOf(table: Table, header: readonly string[], blocks: readonly Block[]): Cell[] | undefined {
  const nameIn = (cell: Cell = ""): string => withoutFiller(String(cell)).replace(DATE_WORD, "");
  const isName = (name: string): boolean => !isDateText(name) && name !== "" && (name.length < 5 || !roleOf(name));
  const distance = ({ line }: Row): number => Math.abs(line - table.headerPlace.line);
  const isLabelled = ({ cells }: Row): number => Number(roleOf(cells[blocks[0].date] ?? "") === "symbol");
  const others = (table.format.columns ? [] : table.headRows)
    .filter((row) => distance(row) > 0)
    .sort((a, b) => isLabelled(b) - isLabelled(a) || distance(a) - distance(b));
  const candidates = [
    ...others.map(({ cells }) =>
      blocks.map(({ date, columns }) => [date, ...columns].map((at) => nameIn(cells[at])).find(isName)),
    ),
    blocks.map(({ date }) => [nameIn(header[date])].find(isName)),
  ];
  return candidates.find(
    (names): names is string[] => !names.includes(undefined) && new Set(names).size === names.length,
  );
}
