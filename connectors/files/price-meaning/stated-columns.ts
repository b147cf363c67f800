import type { Series } from "../price-file/series.js";
import { columnsOf, plainHeading, roleOf } from "../table/headings.js";
import { parseNumber } from "../table/number-spellings.js";
import { type Cell, isMissing } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { ADJUSTMENT_HEADINGS, type Statement } from "../vendors/adjustments.js";
import { quote } from "../wording.js";

/** A column that speaks of splits or rolls. */
export interface StatedColumn {
  /** Its heading, quoted. */
  readonly source: string;
  /** By line. A contract's name stands as a number of its own. */
  readonly values: readonly (number | undefined)[];
}

export type StatedColumns = Partial<Record<Statement, StatedColumn>>;

/** Reads the file through only if it has such a column. A price that is itself the adjusted close needs none. */
export async function readStatedColumns(table: Table, series: readonly Series[]): Promise<StatedColumns> {
  const [{ price }] = series;
  if (series.length > 1 || price === undefined || table.format.adjust === "none") return {};
  const hasDecimalComma = table.sample.some(({ cells }) => /,(?:\d{1,2}|\d{4,})$/.test(String(cells[price])));
  const mark = table.format.decimal ?? (hasDecimalComma ? "," : ".");
  const found = findColumns(table.header);
  if (found.size === 0 || found.get("adjustedClose") === price || roleOf(table.header[price]) === "adjustedClose")
    return {};
  const contracts = new Map<Cell, number>();
  const numberOf = (cell: Cell): number => contracts.get(cell) ?? contracts.set(cell, contracts.size).size - 1;
  const read = [...found].map(([states, column]) => ({ states, column, values: [] as (number | undefined)[] }));
  for await (const rows of table.chunks()) {
    for (const { cells, line } of rows) {
      for (const { states, column, values } of read) {
        const cell = cells[column];
        if (!isMissing(cell)) values[line] = states === "contract" ? numberOf(cell) : ratioIn(cell, mark);
      }
    }
  }
  return Object.fromEntries(
    read.map(({ states, column, values }) => [states, { source: quote(table.header[column]), values }]),
  );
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
