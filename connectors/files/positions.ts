import type { FileFormat } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";
import { MAX_POSITION_ROWS } from "./limits.js";
import { findPositionColumns, type PositionColumns } from "./position-columns.js";
import { isTotalLabel, plainHeading } from "./table/headings.js";
import { isNumeric, namesCurrency } from "./table/number-spellings.js";
import { type NumberReader, numberReader } from "./table/numbers.js";
import { isFilled, isMissing, type Row } from "./table/rows.js";
import { notASymbol, symbolReader } from "./table/symbols.js";
import { openTable, type Table } from "./table/table.js";
import { count, quote, settleWith } from "./wording.js";

export interface FilePosition {
  readonly symbol: string;
  /** Units, negative for a short. */
  readonly quantity: number;
  readonly portfolio?: string;
}

/** One position for each portfolio and symbol, in order of first mention. */
export async function readPositions(path: string, format: FileFormat = {}): Promise<FilePosition[]> {
  const table = await openTable(path, format);
  const columns = findPositionColumns(table);
  const lots = new LotReader(table, columns, await numberReader(table, [columns.quantity]));
  const rows = table.headRows.filter(({ line }) => columns.hasHeader && line > table.headerPlace.line);
  for await (const chunk of table.chunks()) {
    for (const row of chunk) rows.push(row);
    if (rows.length > MAX_POSITION_ROWS) {
      throw new InputError(`the file has more than the limit of ${count(MAX_POSITION_ROWS)} rows`, { file: path });
    }
  }
  const lastLine = rows.findLast(({ cells }) => isNumeric(cells[columns.quantity] ?? ""))?.line;
  const positions = new Map<string, FilePosition>();
  for (const row of rows) {
    const lot = lots.read(row, row.line === lastLine);
    if (!lot) continue;
    const key = JSON.stringify([lot.portfolio, lot.symbol]);
    positions.set(key, { ...lot, quantity: (positions.get(key)?.quantity ?? 0) + lot.quantity });
  }
  if (positions.size === 0) throw new InputError("no row holds a position", { file: path });
  if (!columns.areSurelyUnits) requireNotWeights(table, [...positions.values()]);
  return [...positions.values()];
}

const LONG = /^(?:long|l|buy|b|bought|bot|kauf)$/;
const SHORT = /^(?:short|s|sell|sold|sld|sellshort|shortsell|ss|verkauf)$/;
const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(b);

class LotReader {
  private readonly readName: ReturnType<typeof symbolReader>;
  /** Sums of the quantities as written, which a row of totals would repeat. */
  private sum = 0;
  private subtotal = 0;

  constructor(
    private readonly table: Table,
    private readonly columns: PositionColumns,
    private readonly numbers: NumberReader,
  ) {
    this.readName = symbolReader(table.path);
  }

  /** Undefined for a total, a footer or other text. */
  read(row: Row, isLast: boolean): FilePosition | undefined {
    const { cells, line } = row;
    const { columns } = this;
    const cell = cells[columns.quantity] ?? "";
    const written = this.numbers.read(row, columns.quantity);
    if (written === undefined ? this.isText(row) : this.isTotal(row, written, isLast)) return undefined;
    if (row.fault && cells.length > this.table.header.length) throw this.fault(row, row.fault);
    if (namesCurrency(cell) || String(cell).includes("%")) {
      throw this.fault(row, `${quote(cell)} is money or a weight; give the number of units held`);
    }
    const symbol = this.readName(cells[columns.symbol], line);
    if (written === undefined) {
      const cause = row.fault ?? `${quote(cell)} is not a number`;
      throw this.fault(row, `${quote(cells[columns.symbol] ?? cells[0])} has no quantity: ${cause}`);
    }
    if (symbol === undefined) throw this.fault(row, notASymbol(cells[columns.symbol]));
    this.sum += written;
    this.subtotal += written;
    const quantity = columns.side === undefined ? written : this.signed(row, columns.side, written);
    if (columns.portfolio === undefined) return { symbol, quantity };
    const portfolio = this.readName(cells[columns.portfolio], line);
    if (portfolio === undefined) throw this.fault(row, `${symbol} has no portfolio; name it on every row`);
    return { symbol, quantity, portfolio };
  }

  /** A row with no quantity is passed over only if it cannot be a holding whose quantity was lost. */
  private isText({ cells, fault }: Row): boolean {
    const { symbol, quantity } = this.columns;
    const name = String(cells[symbol] ?? "");
    if (this.table.isJson && fault) return false;
    if (cells.some(isTotalLabel) || plainHeading(name) === plainHeading(this.table.header[symbol])) return true;
    if (!isMissing(cells[quantity]))
      return !/[\p{Lu}\d]/u.test(name) && /^[([]?(?:units|shares)[)\]]?$/i.test(String(cells[quantity]));
    const isSentence = cells.filter(isFilled).length === 1 && /^#|:| \p{Ll}/u.test(name);
    return isSentence || !/[\p{L}\p{N}]/u.test(name) || /^cash\b/i.test(name);
  }

  private isTotal(row: Row, written: number, isLast: boolean): boolean {
    const name = row.cells[this.columns.symbol] ?? "";
    const addsUp = isClose(written, this.sum) || isClose(written, this.subtotal);
    const isLabelled = name === "" ? row.cells.some(isTotalLabel) : isTotalLabel(name);
    if (isLabelled && name !== "" && !addsUp && !isLast) {
      throw this.fault(
        row,
        `${quote(name)} is not the sum of the rows above; remove it, or if it is held, use its ticker`,
      );
    }
    const isTotal = isLabelled || (addsUp && /^$|^Sum:?$|\b(?:sub)?totals?\b/i.test(String(name)) && name !== "SUM");
    if (isTotal) this.subtotal = 0;
    return isTotal;
  }

  private signed(row: Row, column: number, written: number): number {
    const side = row.cells[column] ?? "";
    if (written === 0) return 0;
    if (SHORT.test(plainHeading(side))) return -Math.abs(written);
    if (!LONG.test(plainHeading(side)))
      throw this.fault(row, `the side ${quote(side)} is not long, short, buy or sell`);
    if (written < 0) throw this.fault(row, `the side is ${quote(side)} but the quantity is ${written}; correct one`);
    return written;
  }

  private fault({ line }: Row, cause: string): InputError {
    return new InputError(cause, { file: this.table.path, line });
  }
}

/** Fractions that add up to 1 or 100, net or gross, are weights unless a heading says that they are units. */
function requireNotWeights({ headerPlace }: Table, positions: readonly FilePosition[]): void {
  const book = positions.filter(({ portfolio }) => portfolio === positions[0].portfolio);
  const net = book.reduce((sum, { quantity }) => sum + quantity, 0);
  const gross = book.reduce((sum, { quantity }) => sum + Math.abs(quantity), 0);
  const whole = [1, 100].find((total) => [net, gross].some((sum) => Math.abs(sum / total - 1) < 0.011));
  if (whole === undefined || book.every(({ quantity }) => Number.isInteger(quantity))) return;
  const cause = `the numbers add up to ${whole}, as weights do, but units are needed`;
  throw new InputError(`${cause}; if they are units, ${settleWith("columns", "symbol,quantity")}`, headerPlace);
}
