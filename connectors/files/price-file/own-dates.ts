import { InputError } from "../../../src/errors.js";
import { isDateText, isStamp, SERIAL } from "../table/date-spellings.js";
import { columnsOf, plainHeading, type Role, roleOf } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { type Cell, isFilled, isMissing, mostly, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { settleWith } from "../wording.js";
import { headsTickers } from "./layout.js";
import { reshaped } from "./reshaped.js";
import { withoutOtherFields } from "./wide-layout.js";

/** A column of dates, and the columns after it up to the next. */
interface Block {
  readonly date: number;
  readonly columns: readonly number[];
}

/** One symbol's cells in each row. */
interface Strand {
  readonly date: number;
  /** Undefined where the block has a column of symbols. */
  readonly symbol: Cell | undefined;
  readonly columns: readonly number[];
}

const PRICE_ROLES: readonly Role[] = ["close", "price", "adjustedClose", "vaguePrice"];
const DATE_WORD = /(?:^|[ ._-])(?:dates?|datum|time(?:stamp)?)\d*(?:$|[ ._-])/i;
/** What pandas and R write for a blank heading, and add to a repeated one. */
const FILLER = /^unnamed: ?\d+$|^X\.\d+$|\.{1,3}\d+$/i;

/** Series that stand side by side, each with its own dates, as one table of date, symbol and price. Else undefined. */
export function stackOwnDates(table: Table): Table | undefined {
  const header = table.header.map(withoutFiller);
  const blocks = blocksOf(table, header);
  if (blocks.length < 2) return undefined;
  const fieldsOf = ({ columns }: Block): string[] => columns.map((column) => header[column]);
  const fields = fieldsOf(blocks[0]);
  const areAlike =
    fields.some((field) => [...PRICE_ROLES, "bid"].includes(roleOf(field) ?? "")) &&
    blocks.every((block) => fieldsOf(block).map(plainHeading).join() === fields.map(plainHeading).join());
  const hasSymbols = areAlike && columnsOf(fields, "symbol").length > 0;
  const names = hasSymbols ? [] : namesOf(table, header, blocks);
  if (areAlike && !names) throw unnamedBlocks(table, blocks);
  const strands = areAlike
    ? blocks.map((block, i) => ({ ...block, symbol: names?.[i] }))
    : pricesOf(table, header, blocks, names);
  if (!strands) return undefined;
  const dateHeading = roleOf(header[blocks[0].date]) === "time" ? header[blocks[0].date] : "date";
  const headings = areAlike ? fields : [table.format.priceColumn ?? "close"];
  const note = `There are ${blocks.length} columns of dates, and each price is read on the nearest one to its left.`;
  return {
    ...reshaped(table, note, (row) => split(row, strands, table.header.length)),
    header: [dateHeading, ...headings, ...(hasSymbols ? [] : ["symbol"])],
    headRows: [],
  };
}

/** A ticker such as 0700.1 or BRK.1 keeps its ending. */
function withoutFiller(heading: string): string {
  const stem = heading.replace(FILLER, "");
  return stem === "" || roleOf(stem) ? stem : heading;
}

function blocksOf({ sample, format }: Table, header: readonly string[]): Block[] {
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
    return mostly(sample, column, isDate);
  };
  const dates = [...header.keys()].filter(holdsDates);
  if (dates.length < 2) return [];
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
function namesOf(table: Table, header: readonly string[], blocks: readonly Block[]): Cell[] | undefined {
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

/** Of blocks that differ in their headings. Undefined if the further dates are only a detail of the row, such as an expiry. */
function pricesOf(
  table: Table,
  header: readonly string[],
  blocks: readonly Block[],
  names: readonly Cell[] | undefined,
): Strand[] | undefined {
  const named = blocks.map((block, i) => ({ ...block, symbol: names?.[i], columns: pricesIn(table, header, block) }));
  if (names && named.every(({ columns }) => columns.length > 0)) return named;
  const dates = blocks.map(({ date }) => date);
  const others = [...header.keys()].filter((column) => !dates.includes(column));
  if (table.format.priceColumn || !headsTickers(table, others)) return undefined;
  const strands = blocks.map((block) => tickersIn(table, header, block));
  return strands.every((found) => found.length > 0) ? strands.flat() : undefined;
}

/** The block's one price, under a field's name or under none. */
function pricesIn({ format }: Table, header: readonly string[], { date, columns }: Block): number[] {
  const fields = columns.map((column) => header[column]);
  if (fields.join() === "") return [...columns];
  if (header[date] !== "" && roleOf(header[date]) !== "time") return [];
  const { priceColumn } = format;
  if (priceColumn) return columns.filter((at) => plainHeading(header[at]) === plainHeading(priceColumn)).slice(0, 1);
  return PRICE_ROLES.flatMap((role) => columnsOf(fields, role))
    .slice(0, 1)
    .map((at) => columns[at]);
}

function tickersIn({ sample }: Table, header: readonly string[], { date, columns }: Block): Strand[] {
  const dates = sample.map(({ cells }) => cells[date]).filter((cell) => !isMissing(cell));
  if (2 * new Set(dates).size <= dates.length && roleOf(header[date]) !== "time") return [];
  const isText = (column: number): boolean => mostly(sample, column, (cell) => !isNumeric(cell));
  const prices = columns.filter((column) => roleOf(header[column]) !== "volume" && !isText(column));
  if (prices.some((column) => header[column] === "")) return [];
  const named = withoutOtherFields(prices.map((column) => [header[column], column]));
  return named.map(([symbol, column]) => ({ date, symbol, columns: [column] }));
}

function split(row: Row, strands: readonly Strand[], width: number): Row[] {
  const { line, cells } = row;
  // A row may stop where the series to its right have ended, but not within one.
  const isCut = ({ date, columns }: Strand): boolean => date < cells.length && columns.some((at) => at >= cells.length);
  const fault = cells.length > width || strands.some(isCut) ? row.fault : undefined;
  return strands.flatMap(({ date, symbol, columns }) => {
    const own = [date, ...columns].map((column) => cells[column] ?? "");
    if (!own.some(isFilled)) return [];
    const isAlone = own.filter(isFilled).length === 1 && !isDateText(own[0]);
    return { line, cells: symbol === undefined || isAlone ? own : [...own, symbol], fault };
  });
}

function unnamedBlocks(table: Table, blocks: readonly Block[]): InputError {
  const names = table.header.map(() => "");
  blocks.forEach(({ date, columns }, i) => {
    const fields = columns.map((column) => withoutFiller(table.header[column]));
    names[date] = "date";
    names[columns[PRICE_ROLES.flatMap((role) => columnsOf(fields, role))[0] ?? 0]] = `SYMBOL${i + 1}`;
  });
  const cause = `there are ${blocks.length} columns of dates with prices, and nothing says whose each is`;
  return new InputError(`${cause}; put in their symbols: ${settleWith("columns", names.join())}`, table.headerPlace);
}
