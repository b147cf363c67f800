import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readWorkbook, { type Sheet } from "read-excel-file/node";
import { InputError, messageOf } from "../../../src/errors.js";
import { DAY_MS, SECOND_MS } from "../../../src/market/time.js";
import type { ByteFile } from "../bytes.js";
import { MAX_UNPACKED_WORKBOOK_BYTES, MAX_WORKBOOK_BYTES, MAX_WORKBOOK_CELLS, MIB } from "../limits.js";
import { count, quote, quoteAll, settleWith } from "../wording.js";
import { isNumeric } from "./number-spellings.js";
import { type Cell, heldRows, isFilled, type Row, type RowSource } from "./rows.js";

export async function workbookRows(file: ByteFile, sheetName: string | undefined): Promise<RowSource> {
  const sheets = await readSheets(file).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw new InputError(`the workbook is damaged: ${quote(messageOf(error))}`, { file: file.path });
  });
  const chosen = chooseSheets(file.path, sheets, sheetName).map(({ sheet, data }) => ({
    name: sheet,
    rows: data
      .map((values, index): Row => ({ line: index + 1, cells: values.map(cellOf) }))
      .filter(({ cells }) => cells.some(isFilled)),
  }));
  return { ...heldRows(chosen[0].rows), ...(chosen.length > 1 && { sheets: chosen }) };
}

/** The reader bounds nothing, so it gets an archive that has been unpacked and measured first. */
async function readSheets(file: ByteFile): Promise<Sheet[]> {
  const requireWithin = (amount: number, limit: number, described: string): void => {
    if (amount <= limit) return;
    throw new InputError(`the workbook is beyond the limit of ${described}; save it as CSV`, { file: file.path });
  };
  const chunks: Buffer[] = [];
  let packedBytes = 0;
  for await (const chunk of file.chunks()) {
    packedBytes += chunk.length;
    requireWithin(packedBytes, MAX_WORKBOOK_BYTES, `${MAX_WORKBOOK_BYTES / MIB} MiB`);
    chunks.push(chunk);
  }
  let unpackedBytes = 0;
  const parts: Record<string, Uint8Array> = unzipSync(Buffer.concat(chunks), {
    filter({ name, originalSize }): boolean {
      unpackedBytes += originalSize;
      requireWithin(unpackedBytes, MAX_UNPACKED_WORKBOOK_BYTES, `${MAX_UNPACKED_WORKBOOK_BYTES / MIB} MiB unpacked`);
      return /\.(?:xml|rels)$/.test(name);
    },
  });
  if (!("xl/workbook.xml" in parts)) {
    throw new InputError("this zip archive is not an xlsx workbook; unpack it, or save it as CSV", { file: file.path });
  }
  const cells = Object.values(parts).reduce((sum, xml) => sum + spannedCells(xml), 0);
  requireWithin(cells, MAX_WORKBOOK_CELLS, `${count(MAX_WORKBOOK_CELLS)} cells`);
  for (const [name, xml] of Object.entries(parts)) parts[name] = withZonedDates(xml);
  return readWorkbook(Buffer.from(zipSync(parts, { level: 0 })));
}

const ISO_CELL =
  /(\st=["'])d(["'][^<>]{0,200}(?<!\/)>(?:\s*<(?:\w{1,20}:)?f\b[^<>]{0,200}>(?:[^<]*<\/(?:\w{1,20}:)?f>)?)?\s*<(?:\w{1,20}:)?v>)([^<]{1,64})/g;

/** The reader would take an ISO cell without a zone in the machine's own, and would lose an offset. */
function withZonedDates(xml: Uint8Array): Uint8Array {
  const bytes = Buffer.from(xml.buffer, xml.byteOffset, xml.length);
  if (!bytes.includes('t="d"') && !bytes.includes("t='d'")) return xml;
  const rewrite = (_: string, before: string, after: string, value: string): string => {
    const text = value.trim().replace(/^T?(?=\d\d:)/, "1899-12-31T");
    if (/:.*[+-]\d/.test(text)) return `${before}str${after}${text}`;
    return `${before}d${after}${/:[\d.]+$/.test(text) ? `${text}Z` : text}`;
  };
  return strToU8(strFromU8(xml).replace(ISO_CELL, rewrite));
}

const ADDRESS = /<(?:\w{1,20}:)?(?:c|row)\s(?:[^<>]{0,200}?\s)?r=["']([A-Z]*)(\d+)/g;

/** The reader fills in the whole rectangle, however few cells it holds. */
function spannedCells(xml: Uint8Array): number {
  let rows = 0;
  let columns = 1;
  for (const [, letters, row] of new TextDecoder().decode(xml).matchAll(ADDRESS)) {
    const column = [...letters].reduce((sum, letter) => 26 * sum + Number.parseInt(letter, 36) - 9, 0);
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, column);
  }
  return rows * columns;
}

const isFigures = (cells: readonly Cell[]): boolean => cells.filter(isFilled).length > 1 && cells.some(isNumeric);

function chooseSheets(file: string, sheets: readonly Sheet[], name: string | undefined): Sheet[] {
  const filled = sheets.filter(({ data }) => data.length > 0);
  if (filled.length === 0) throw new InputError("the workbook is empty", { file });
  // A sheet of remarks is no rival to a table of numbers.
  const tables = filled.filter(({ data }) => data.some((row) => isFigures(row.map(cellOf))));
  if (name === undefined) return tables.length > 0 ? tables : [filled[0]];
  const named = filled.find(({ sheet }) => sheet.toLowerCase() === name.toLowerCase());
  if (named) return [named];
  const names = filled.map(({ sheet }) => sheet);
  const cause = `no sheet named ${quote(name)} holds data`;
  throw new InputError(`${cause}; choose among ${quoteAll(names)}: ${settleWith("sheet", quote(names[0]))}`, { file });
}

/** A time of day alone is stored as a time on the workbook's first day, in 1899 or 1904. */
const FIRST_DATE_MS = Date.UTC(1904, 0, 2);

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return String(value ?? "").trim();
  // The reader rounds fractions of a day down, which turns 09:30:00 into 09:29:59.999.
  const wallMs = value.getTime() + ((value.getTime() + 1) % SECOND_MS === 0 ? 1 : 0);
  const [date, clock] = new Date(wallMs).toISOString().slice(0, -1).split("T");
  if (wallMs < FIRST_DATE_MS) return clock;
  return wallMs % DAY_MS === 0 ? date : `${date} ${clock}`;
}
