import { remembered } from "../../../src/math/remembered.js";
import { priceColumnsOf, type Series } from "../price-file/series.js";
import { columnsOf, plainHeading, roleOf } from "../table/headings.js";
import { parseNumber } from "../table/number-spellings.js";
import { type Cell, isMissing } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { ADJUSTMENT_HEADINGS, type Statement } from "../vendors/adjustments.js";
import { quote } from "../wording.js";

/** A column that speaks of splits or rolls. */
export interface StatedColumn {
  /** As a message names it. */
  readonly source: string;
  /** By line. A contract's name stands as a number of its own. */
  readonly values: readonly (number | undefined)[];
}

export type StatedColumns = Partial<Record<Statement, StatedColumn>>;

/** The columns that speak of a symbol. */
export type ColumnsOf = (symbol: string) => StatedColumns;

/** Reads the file through only if it has such a column. */
export async function readStatedColumns(table: Table, series: readonly Series[]): Promise<ColumnsOf> {
  const read = table.format.adjust === "none" ? [] : soughtColumns(table, series);
  if (read.length === 0) return () => ({});
  const [first] = priceColumnsOf(series[0]);
  const hasDecimalComma = table.sample.some(({ cells }) => /,(?:\d{1,2}|\d{4,})$/.test(String(cells[first])));
  const mark = table.format.decimal ?? (hasDecimalComma ? "," : ".");
  const contracts = new Map<Cell, number>();
  const numberOf = (cell: Cell): number => remembered(contracts, cell, () => contracts.size);
  for await (const rows of table.chunks()) {
    for (const { cells, line } of rows) {
      for (const { states, column, over, values } of read) {
        const cell = cells[column];
        if (isMissing(cell)) continue;
        const terms = over === undefined ? cell : `${cell}:${cells[over]}`;
        values[line] = states === "contract" ? numberOf(cell) : ratioIn(terms, mark);
      }
    }
  }
  const bySymbol = new Map<string | undefined, StatedColumns>();
  for (const { symbol, states, source, values } of read)
    remembered(bySymbol, symbol, (): StatedColumns => ({}))[states] = { source, values };
  return (symbol) => bySymbol.get(symbol) ?? bySymbol.get(undefined) ?? {};
}

interface Sought {
  /** Absent where it speaks of each row's own symbol. */
  readonly symbol?: string;
  readonly states: Statement;
  readonly column: number;
  readonly over?: number;
  readonly source: string;
  readonly values: (number | undefined)[];
}

/** A price that is itself the adjusted close needs none. */
function soughtColumns(table: Table, series: readonly Series[]): Sought[] {
  const { header } = table;
  const [{ price = -1 }] = series;
  const found = series.length === 1 ? findColumns(header) : new Map<Statement, number>();
  if (found.size === 0) return adjustedTwins(table, series);
  if (found.get("adjustedClose") === price || roleOf(header[price] ?? "") === "adjustedClose") return [];
  return [...found].map(([states, column]) => ({
    states,
    column,
    over: divisorOf(header, column),
    source: quote(header[column]),
    values: [],
  }));
}

function divisorOf(header: readonly string[], column: number): number | undefined {
  const names = header.map(plainHeading);
  const over = ADJUSTMENT_HEADINGS.find(({ headings }) => headings === names[column])?.over;
  return over === undefined ? undefined : names.indexOf(over);
}

const ADJUSTED_WORDS = ["adjclose", "adjustedclose", "adjusted", "closeadj"];

/** In a wide file, the columns that are headed as a symbol's close is, but for the word for adjusted. */
function adjustedTwins({ header, headRows }: Table, series: readonly Series[]): Sought[] {
  const labels = header.map(() => "");
  for (const { cells } of headRows.filter((row) => row.cells.length === header.length)) {
    // A merged cell keeps its text in its first column.
    let spanning = "";
    for (const [column, cell] of cells.entries()) {
      if (cell !== "") spanning = column === 0 ? "" : plainHeading(cell);
      labels[column] += `|${spanning}`;
    }
  }
  const columnOf = new Map(labels.map((label, column) => [label, column]));
  return series.flatMap(({ symbol, price = -1 }): Sought[] => {
    if (typeof symbol !== "string" || !labels[price]?.includes("close")) return [];
    const [column] = ADJUSTED_WORDS.flatMap((word) => columnOf.get(labels[price].replace("close", word)) ?? []);
    return column === undefined
      ? []
      : [{ symbol, states: "adjustedClose", column, source: "its adjusted close", values: [] }];
  });
}

function findColumns(header: readonly string[]): Map<Statement, number> {
  const names = header.map(plainHeading);
  const found = new Map(
    columnsOf(header, "adjustedClose")
      .slice(0, 1)
      .map((column): [Statement, number] => ["adjustedClose", column]),
  );
  for (const { states, headings, beside } of ADJUSTMENT_HEADINGS) {
    const heading = headings.split(" ").find((name) => names.includes(name));
    const isMeant = beside?.split(" ").some((name) => names.includes(name)) ?? true;
    if (heading !== undefined && isMeant && !found.has(states)) found.set(states, names.indexOf(heading));
  }
  return found;
}

/** A number, or a split written as 2:1, 2/1 or 2-for-1. */
function ratioIn(cell: Cell, mark: "." | ","): number | undefined {
  const numberIn = (text: Cell): number | undefined => parseNumber(text, mark) ?? parseNumber(text, ",");
  const plain = numberIn(cell);
  if (plain !== undefined) return plain;
  const [after, before] = String(cell)
    .split(/\s*(?::|\/|-?for-?)\s*/)
    .map(numberIn);
  return after && before ? after / before : undefined;
}
