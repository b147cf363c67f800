import { InputError } from "../../../../src/errors.js";
import type { FileKind } from "../../kinds.js";
import { MAX_CELLS_OF_TABLES, SAMPLE_ROWS, SEARCHED_CELLS, SEARCHED_PRICE_CELLS } from "../../limits.js";
import { count } from "../../wording.js";
import { findHead } from "../header.js";
import { isNumeric } from "../number-spellings.js";
import type { Row, RowSource } from "../rows.js";
import { areOneTable } from "./kinship.js";
import { type Part, partsOf } from "./parts.js";
import { isData } from "./stacked.js";

/** The tables of a file that has several, or undefined for a file of one, which can then be streamed. */
export async function findParts(file: string, source: RowSource, kind: FileKind): Promise<Part[] | undefined> {
  if (source.keys) return undefined;
  if (source.sheets) return source.sheets.flatMap(({ name, rows }) => partsOf(rows, name));
  const searchedCells = kind === "prices" ? SEARCHED_PRICE_CELLS : SEARCHED_CELLS;
  if (await isPlainlyOneTable(source, searchedCells)) return undefined;
  const first = await firstRows(source, searchedCells);
  const parts = partsOf(first.rows);
  if (areOneTable(withoutPreamble(parts, first.rows), kind) && !followsEmptyTable(parts, first.rows)) return undefined;
  if (first.isWhole) return parts;
  const { rows, isWhole } = await firstRows(source, MAX_CELLS_OF_TABLES);
  if (isWhole) return partsOf(rows);
  const limit = `the limit of ${count(MAX_CELLS_OF_TABLES)} cells`;
  throw new InputError(`the file has several tables and is beyond ${limit}; save each in a file of its own`, { file });
}

/**
 * Whether the first rows are of one table, and only data follow them. It keeps no others, because once many rows have
 * outlived a collection, V8 puts all later ones in its old space, where they are slow to free.
 */
async function isPlainlyOneTable(source: RowSource, mostCells: number): Promise<boolean> {
  const first: Row[] = [];
  let cells = 0;
  for await (const chunk of source.chunks()) {
    for (const row of chunk) {
      cells += row.cells.length;
      if (first.length < SAMPLE_ROWS) first.push(row);
      else if (!isData(row)) return false;
    }
    if (cells > mostCells) break;
  }
  const parts = partsOf(first);
  return parts.length === 1 && !parts[0].isSection && !followsEmptyTable(parts, first);
}

const headerLine = (rows: readonly Row[]): number | undefined => findHead(rows.slice(0, SAMPLE_ROWS)).header?.line;

/** Titles such as "Start date,2025-01-02" look like a table of their own. */
function withoutPreamble(parts: readonly Part[], rows: readonly Row[]): readonly Part[] {
  const isPreamble = ({ kind, body }: Part): boolean =>
    kind === undefined ||
    !body.some(({ cells }) => cells.some(isNumeric)) ||
    (kind === "prices" && !body.some(({ cells }) => /^\d/.test(String(cells[0]))));
  const mainLine = headerLine(rows);
  const main = parts.findIndex(({ line }) => line === mainLine);
  return main > 0 && parts.slice(0, main).every(isPreamble) ? parts.slice(main) : parts;
}

/** The header of a table without rows must not be taken for that of the table below it. */
function followsEmptyTable(parts: readonly Part[], rows: readonly Row[]): boolean {
  return parts.length === 1 && parts[0].rows.length < rows.length && parts[0].line !== headerLine(rows);
}

async function firstRows(source: RowSource, mostCells: number): Promise<{ rows: Row[]; isWhole: boolean }> {
  const rows: Row[] = [];
  let cells = 0;
  for await (const chunk of source.chunks()) {
    for (const row of chunk) {
      cells += row.cells.length;
      if (cells > mostCells) return { rows, isWhole: false };
      rows.push(row);
    }
  }
  return { rows, isWhole: true };
}
