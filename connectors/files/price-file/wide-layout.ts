import { InputError } from "../../../src/errors.js";
import { plainHeading, roleOf } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { type Cell, isMissing, mostly, type Row } from "../table/rows.js";
import { notASymbol, symbolReader } from "../table/symbols.js";
import type { Table } from "../table/table.js";
import { quote, quoteAll } from "../wording.js";
import { renameColumns } from "./column-advice.js";
import type { Layout } from "./series.js";

type NamedColumn = readonly [name: Cell, column: number];

const ROW_NUMBERS = /^(?:|unnamed: ?0|index|#)$/i;

/** A column for each symbol, headed `AAPL`, or `AAPL.Close` among its other fields. */
export function wideLayout(table: Table, columns: readonly number[]): Layout {
  const { header, sample } = table;
  const isText = (column: number): boolean =>
    !sample.some(({ cells }) => isNumeric(cells[column] ?? "")) &&
    2 * sample.filter(({ cells }) => !isMissing(cells[column])).length > sample.length;
  const isOther = (column: number): boolean =>
    (column === 0 && ROW_NUMBERS.test(header[0])) || roleOf(header[column]) === "volume" || isText(column);
  const others = new Set(columns.filter(isOther));
  const unnamed = columns.find(
    (column) => header[column] === "" && !others.has(column) && mostly(sample, column, isNumeric),
  );
  if (unnamed !== undefined && table.format.columns === undefined) {
    const cause = `column ${unnamed + 1} holds numbers but has no heading`;
    throw new InputError(
      `${cause}; add its symbol, or with that in place of XYZ, ${renameColumns(header, { [unnamed]: "XYZ" })}`,
      table.headerPlace,
    );
  }
  const named = columns.filter((column) => header[column] !== "");
  const ignored = named.filter((column) => others.has(column)).map((column) => header[column]);
  const prices = named.filter((column) => !others.has(column)).map((column): NamedColumn => [header[column], column]);
  requireNoSymbolColumn(
    table,
    [...others],
    prices.map(([, column]) => column),
  );
  const series = withoutOtherFields(prices);
  const notes = [
    ...(ignored.length > 0 ? [`Columns that are not prices: ${quoteAll(ignored)}.`] : []),
    ...(series.length < prices.length ? ["Of each symbol's columns, the close is the price."] : []),
  ];
  return layoutOf(table, series, notes);
}

const FIELD = "(open|high|low|close|price|volume|adjusted|adj[ ._]{0,2}close)";
const FIELD_LAST = new RegExp(`^(.{1,64}?)[ ._]${FIELD}$`, "i");
const FIELD_FIRST = new RegExp(`^${FIELD}[ ._](.{1,64})$`, "i");

/** `AAPL.Close` and `close_AAPL` become AAPL, and the columns of its other fields go. */
export function withoutOtherFields(columns: readonly NamedColumn[]): NamedColumn[] {
  const parts = columns.map(([heading, column]) => {
    const [last, first] = [FIELD_LAST.exec(String(heading)), FIELD_FIRST.exec(String(heading))];
    const isClose = /^(?:close|price)$/i.test(last?.[2] ?? first?.[1] ?? "");
    return { heading, column, symbol: last?.[1] ?? first?.[2], isClose };
  });
  const closed = new Set(parts.filter(({ isClose }) => isClose).map(({ symbol }) => symbol));
  return parts
    .filter(({ symbol, isClose }) => isClose || !closed.has(symbol))
    .map(({ heading, column, symbol, isClose }) => [isClose && symbol ? symbol : heading, column]);
}

/** Rows that share a time and differ in a text belong to a long file whose headings were not understood. */
function requireNoSymbolColumn(
  { header, headerPlace, sample }: Table,
  others: readonly number[],
  prices: readonly number[],
): void {
  const repeatsTimes = sample.some(({ cells }, index) => index > 0 && cells[0] === sample[index - 1].cells[0]);
  if (prices.length > 0 && !(repeatsTimes && others.some((column) => column > 0))) return;
  const cause = `the headings ${quoteAll(header)} do not show where the symbols and prices are`;
  const symbol = others.find((column) => !mostly(sample, column, isNumeric)) ?? -1;
  // Among several columns of numbers, the next question is which is the price.
  const names = { [symbol]: "symbol", [prices.length === 1 ? prices[0] : -1]: "price" };
  throw new InputError(`${cause}; ${renameColumns(header, names)}`, headerPlace);
}

/** Fields in one header row and symbols in the next or the one before, as pandas writes them. */
export function stackedLayout(table: Table, columns: readonly number[]): Layout | undefined {
  const { headRows, format } = table;
  if (format.columns) return undefined;
  const tests = format.priceColumn
    ? [(cell: Cell): boolean => plainHeading(cell) === plainHeading(format.priceColumn ?? "")]
    : (["close", "adjustedClose", "price"] as const).map((role) => (cell: Cell) => roleOf(cell) === role);
  for (const isPrice of tests) {
    const index = headRows.findIndex(({ cells }) => columns.some((column) => isPrice(cells[column] ?? "")));
    if (index < 0) continue;
    const fields = headRows[index];
    const neighbours = [headRows[index + 1], headRows[index - 1], headRows[index - 2]].filter(
      (row) => row?.cells.length === fields.cells.length,
    );
    const prices = columns.filter((column) => isPrice(fields.cells[column] ?? ""));
    const symbols =
      neighbours.find(({ cells }) => /^(?:ticker|symbol)s?$/i.test(String(cells[0]))) ??
      neighbours.find((row) => prices.length > 1 && namesSymbols(row, prices));
    if (roleOf(fields.cells[prices[0]]) === "price" && !format.priceColumn && prices.length < 2) return undefined;
    if (!symbols || fields.cells.some((cell) => roleOf(cell) === "symbol")) return undefined;
    const named = columns
      .filter((column) => isPrice(symbols.cells[column] === "" ? fields.cells[column] : spanning(fields, column)))
      .map((column): NamedColumn => [spanning(symbols, column), column]);
    const layout = layoutOf(table, named, [`The price is ${quote(fields.cells[prices[0]])}.`]);
    return named.length === 1 ? { ...layout, kind: "bars" } : layout;
  }
  return undefined;
}

/** Bloomberg puts a row that describes each field, such as "Last Price", between the symbols and the fields. */
function namesSymbols(row: Row, prices: readonly number[]): boolean {
  const names = prices.map((column) => spanning(row, column));
  return !names.includes("") && new Set(names).size > 1;
}

/** A merged cell keeps its text in its first column. */
function spanning({ cells }: Row, column: number): Cell {
  return cells.slice(0, column + 1).findLast((cell) => cell !== "") ?? "";
}

function layoutOf({ path, headerPlace }: Table, named: readonly NamedColumn[], notes: readonly string[]): Layout {
  const readSymbol = symbolReader(path);
  const columnOf = new Map<string, number>();
  for (const [name, column] of named) {
    const symbol = readSymbol(name, headerPlace.line);
    if (symbol === undefined) throw new InputError(`the heading ${notASymbol(name)}`, headerPlace);
    const earlier = columnOf.get(symbol);
    if (earlier !== undefined) {
      const cause = `the symbol ${symbol} heads both column ${earlier + 1} and column ${column + 1}; remove one`;
      throw new InputError(cause, headerPlace);
    }
    columnOf.set(symbol, column);
  }
  return { kind: "wide", series: [...columnOf].map(([symbol, price]) => ({ symbol, price })), notes };
}
