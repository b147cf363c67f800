import type { FilePosition } from "../../../src/config/filed-positions.js";
import { InputError } from "../../../src/errors.js";
import { isTotalLabel, plainHeading } from "../table/headings.js";
import { namesCurrency } from "../table/number-spellings.js";
import type { NumberReader } from "../table/numbers.js";
import { isFilled, isMissing, type Row } from "../table/rows.js";
import { notASymbol, symbolReader } from "../table/symbols.js";
import type { Table } from "../table/table.js";
import { quote } from "../wording.js";
import type { PositionColumns } from "./columns.js";

export const LONG = /^(?:long|l|buy|b|bought|bot|kauf)$/;
export const SHORT = /^(?:short|s|sell|sold|sld|sellshort|shortsell|ss|verkauf)$/;
const UNIT_LABEL = /^[([].*[)\]]$|^(?:units?|shares)$/i;
const REMARK = /^#|:(?: |$)| \p{Ll}+ /u;
/** SUM is a ticker. */
const LOOSE_TOTAL = /^$|^[Ss]um:?$|\b(?:[Tt]otal|TOTAL)\b/;
const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(b);

export class LotReader {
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
    if (row.fault && !this.onlyLacksRemarks(row)) throw this.fault(row, row.fault);
    if (namesCurrency(cell) || String(cell).includes("%")) {
      throw this.fault(row, `${quote(cell)} is money or a weight; give the number of units held`);
    }
    const symbol = this.readName(cells[columns.symbol], line);
    if (written === undefined) {
      throw this.fault(
        row,
        `${quote(cells[columns.symbol] ?? cells[0])} has no quantity: ${quote(cell)} is not a number`,
      );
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

  /** A short row is safe if the cells in use come first, for then none can have moved up from a column to the right. */
  private onlyLacksRemarks({ cells }: Row): boolean {
    const { symbol, quantity, side, portfolio } = this.columns;
    const used = [symbol, quantity, side, portfolio].filter((column) => column !== undefined);
    return cells.length < this.table.header.length && Math.max(...used) < used.length;
  }

  /** A row with no quantity is passed over only if it cannot be a holding whose quantity was lost. */
  private isText({ cells, fault, line }: Row): boolean {
    const { symbol, quantity } = this.columns;
    const name = String(cells[symbol] ?? "");
    if (this.table.isJson && fault) return false;
    if (cells.some(isTotalLabel) || plainHeading(name) === plainHeading(this.table.header[symbol])) return true;
    if (!isMissing(cells[quantity]))
      return line < this.table.sample[0].line && UNIT_LABEL.test(String(cells[quantity]));
    const isRemark = cells.filter(isFilled).length === 1 && REMARK.test(name);
    return isRemark || plainHeading(name) === "" || /^cash\b/i.test(name);
  }

  private isTotal(row: Row, written: number, isLast: boolean): boolean {
    const name = row.cells[this.columns.symbol] ?? "";
    const addsUp = isClose(written, this.sum) || isClose(written, this.subtotal);
    const isLabelled = name === "" ? row.cells.some(isTotalLabel) : isTotalLabel(name);
    if (isLabelled && name !== "" && !addsUp && !isLast) {
      const fix = "remove it, or if it is held, use its ticker";
      throw this.fault(row, `${quote(name)} is not the sum of the rows above; ${fix}`);
    }
    const isTotal = isLabelled || (addsUp && LOOSE_TOTAL.test(String(name)));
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
