import type { FileFormat } from "../../../src/config/connectors.js";
import { InputError, type Place } from "../../../src/errors.js";
import { type ByteFile, openBytes } from "../bytes.js";
import { eastAsianCodePage } from "../code-page.js";
import type { FileKind } from "../kinds.js";
import { SAMPLE_ROWS } from "../limits.js";
import { delimitedRows } from "./delimited.js";
import { findHead } from "./header.js";
import { jsonRows, looksLikeJson } from "./json-lines.js";
import { type Lines, linesOf } from "./lines.js";
import { isNumeric } from "./number-spellings.js";
import { commonest, heldRows, isFilled, type Row, type RowSource } from "./rows.js";
import { chooseParts } from "./several/choice.js";
import { joined } from "./several/joined.js";
import { areOfSymbols, symbolOf } from "./several/kinship.js";
import { nameOf, type Part } from "./several/parts.js";
import { findParts } from "./several/search.js";

/** Any file of rows and columns, with its header found and its dialect gone. */
export interface Table {
  readonly path: string;
  readonly format: FileFormat;
  readonly delimiter: string | undefined;
  readonly isJson: boolean;
  /** One name a column, from the `columns` option or the file. All are empty if there is neither. */
  readonly header: readonly string[];
  /** Where a fault in the columns is reported: the header, or else the first row. */
  readonly headerPlace: Required<Place>;
  /** The rows above the data, the header among them. */
  readonly headRows: readonly Row[];
  /** The first rows of data. */
  readonly sample: readonly Row[];
  /** Of one table among several: its title, or else its sheet. */
  readonly title?: string;
  /** Each choice made among the tables of a file that has several. Whoever reads the table must show them. */
  readonly notes: readonly string[];
  /** The rows of data, footers included. Each call reads the file again. */
  chunks(): AsyncIterable<Row[]>;
}

const ZIP_MARK = "504b0304";
const OLD_OFFICE_MARK = "d0cf11e0";
const PARQUET_MARK = "50415231";
const MAX_SAMPLE_LENGTH = 4_000_000;

/** Of a file with several tables, gives as one those that hold the kind of rows that is sought. */
export async function openTable(path: string, format: FileFormat = {}, kind: FileKind = "prices"): Promise<Table> {
  const { tables, chosen } = await openChosen(path, format, kind);
  if (tables.length === 1) return tables[0];
  if (kind !== "prices" || !areOfSymbols(chosen)) return joined(tables);
  const table = await joined(
    tables,
    chosen.map((part) => symbolOf(part) ?? ""),
  );
  return { ...table, notes: [...table.notes, "The title of each table is taken for its symbol."] };
}

/** The same tables, each on its own. All have the same notes. */
export async function openTables(path: string, format: FileFormat, kind: FileKind): Promise<Table[]> {
  return (await openChosen(path, format, kind)).tables;
}

/** Undefined for a file of one table. */
export async function openParts(path: string, format: FileFormat): Promise<Part[] | undefined> {
  return findParts(path, await openRows(await openBytes(path), format), "prices");
}

async function openChosen(
  path: string,
  format: FileFormat,
  kind: FileKind,
): Promise<{ tables: Table[]; chosen: readonly Part[] }> {
  const source = await openRows(await openBytes(path), format);
  const parts = await findParts(path, source, kind);
  if (!parts?.length) return { tables: [await tableOf(path, format, source)], chosen: [] };
  const { chosen, notes } = chooseParts(path, parts, kind, format);
  const tables = chosen.map(async (part) => ({
    ...(await tableOf(path, format, heldRows(part.rows, source.delimiter))),
    title: nameOf(part),
    notes: [...(source.notes ?? []), ...notes],
  }));
  return { tables: await Promise.all(tables), chosen };
}

async function tableOf(path: string, format: FileFormat, source: RowSource): Promise<Table> {
  const first: Row[] = [];
  for await (const rows of source.chunks()) {
    if (first.push(...rows.slice(0, SAMPLE_ROWS - first.length)) >= SAMPLE_ROWS) break;
  }
  if (first.length === 0) throw new InputError("the file is empty", { file: path });
  const head = source.keys ? { header: { line: first[0].line, cells: source.keys }, rows: [] } : findHead(first);
  const body = first.slice(head.rows.length);
  if (body.length === 0) {
    throw new InputError(
      "no row of data was found: expected a table of numbers, as CSV, TSV, JSON Lines, xlsx or Parquet",
      {
        file: path,
      },
    );
  }
  const usualWidth = commonest(
    body.filter(({ cells }) => cells.some(isNumeric)).map(({ cells }) => cells.length),
  ).value;
  const names = format.columns ?? head.header?.cells ?? [];
  const width = Math.max(names.length, head.header?.cells.length ?? usualWidth);
  const check = (row: Row): Row => (source.delimiter ? checkWidth(row, width, usualWidth) : row);
  return {
    path,
    format,
    delimiter: source.delimiter,
    isJson: source.keys !== undefined,
    header: Array.from({ length: width }, (_, column) => String(names[column] ?? "").trim()),
    headerPlace: { file: path, line: (head.header ?? body[0]).line },
    headRows: head.rows,
    sample: body.map(check),
    notes: source.notes ?? [],
    async *chunks(): AsyncGenerator<Row[]> {
      for await (const rows of source.chunks()) yield rows.filter(({ line }) => line >= body[0].line).map(check);
    },
  };
}

async function openRows(file: ByteFile, format: FileFormat): Promise<RowSource> {
  const place = { file: file.path };
  const mark = file.head.toString("hex", 0, 4);
  // Loaded on demand, to keep the workbook reader out of every command's start-up.
  if (mark === ZIP_MARK) return (await import("./workbook.js")).workbookRows(file, format.sheet);
  // The first page of data follows the mark, which tells it from a heading that starts with PAR1.
  if (mark === PARQUET_MARK && file.head[4] < 0x20) return (await import("./parquet/rows.js")).parquetRows(file);
  if (mark === OLD_OFFICE_MARK) {
    throw new InputError("this is an old or password-protected workbook; save it as plain xlsx or CSV", place);
  }
  const codePage = format.encoding === undefined ? await eastAsianCodePage(file) : undefined;
  const lines = (): AsyncIterable<Lines> => linesOf(file, format.encoding ?? codePage);
  const first = await firstLines(lines());
  if (first.length === 0) throw new InputError("the file is empty", place);
  const source = looksLikeJson(first) ? await jsonRows(file.path, lines) : delimitedRows(file.path, first, lines);
  return codePage
    ? { ...source, notes: [`The text is read as ${codePage}; --encoding names another code page.`] }
    : source;
}

async function firstLines(lines: AsyncIterable<Lines>): Promise<string[]> {
  const first: string[] = [];
  let length = 0;
  for await (const { texts } of lines) {
    for (const text of texts.filter((line) => line.trim() !== "")) {
      length += text.length;
      if (first.push(text) === SAMPLE_ROWS || length > MAX_SAMPLE_LENGTH) return first;
    }
  }
  return first;
}

/** A cell too many or too few moves values under the wrong heading, or marks a line that was cut off. */
function checkWidth(row: Row, columns: number, usualWidth: number): Row {
  const { cells } = row;
  if (cells.length < Math.min(columns, usualWidth)) {
    return { ...row, fault: `the row has only ${cells.length} of ${columns} cells` };
  }
  if (cells.length <= columns) return row;
  // Spare empty cells are harmless, unless a number split at its comma may have pushed them out.
  const mayBeSplit = cells.length > usualWidth && /(?:^|,)-?\d+,\d[\d.]*,/.test(cells.join());
  if (!mayBeSplit && !cells.slice(columns).some(isFilled)) return row;
  return {
    ...row,
    fault: `the row has ${cells.length} cells for ${columns} columns; quote values that hold the separator`,
  };
}
