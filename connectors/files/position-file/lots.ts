import type { FilePosition } from "../../../src/config/filed-positions.js";
import { InputError } from "../../../src/errors.js";
import { plainHeading } from "../table/headings.js";
import { namesCurrency } from "../table/number-spellings.js";
import { isFilled, isMissing, type Row } from "../table/rows.js";
import { notASymbol, symbolReader } from "../table/symbols.js";
import type { Table } from "../table/table.js";
import { ACCOUNT_TITLE, CLASS_TITLE, REGISTER_TITLE, SIDE_TITLE } from "../vendors/statements.js";
import { quote } from "../wording.js";
import { cashKindOf, isCurrencyBook, mayBeCash } from "./cash.js";
import type { PositionColumns } from "./columns.js";
import type { Entry } from "./entries.js";
import type { Findings } from "./findings.js";
import { type ValueSign, valueSigns } from "./short-values.js";
import { isTotalOfMoney, Totals } from "./totals.js";

export const LONG = /^(?:long|l|buy|b|bought|bot|kauf)$/;
export const SHORT = /^(?:short|s|sell|sold|sld|sellshort|shortsell|ss|verkauf)$/;
const UNIT_LABEL = /^[([].*[)\]]$|^(?:units?|shares)$/i;
const REMARK = /^#|:(?: |$)| \p{Ll}+ /u;

export class LotReader {
  private readonly readName: ReturnType<typeof symbolReader>;
  private readonly isCurrencyBook: boolean;
  private readonly valueSign: ValueSign;
  private readonly totals = new Totals();
  /** What the table's title, or the last heading of a group of rows, says of them. */
  private isShortGroup = false;
  private account: string | undefined;

  constructor(
    private readonly table: Table,
    private readonly columns: PositionColumns,
    private readonly findings: Findings,
    entries: readonly Entry[],
  ) {
    this.isCurrencyBook = isCurrencyBook(entries);
    this.valueSign = valueSigns(table, entries);
    this.readName = symbolReader(table.path);
    if (table.title !== undefined) this.enterGroup(table.title, true);
  }

  /** Undefined for cash, a total, a footer or other text. */
  read(entry: Entry, isLast: boolean): FilePosition | undefined {
    const { row, quantity: written } = entry;
    const { cells, line } = row;
    const { columns } = this;
    const cell = cells[columns.quantity] ?? "";
    if (written === undefined ? this.isText(entry) : this.isTotal(entry, written, isLast)) return undefined;
    if (row.fault && !this.onlyLacksRemarks(row)) throw this.fault(row, row.fault);
    if (written !== undefined && this.isCash(entry)) return undefined;
    if (namesCurrency(cell) || String(cell).includes("%")) {
      throw this.fault(row, `${quote(cell)} is money or a weight; give the number of units held`);
    }
    const symbol = this.symbolOf(entry);
    if (written === undefined) {
      throw this.fault(
        row,
        `${quote(cells[columns.symbol] ?? cells[0])} has no quantity: ${quote(cell)} is not a number`,
      );
    }
    if (symbol === undefined) {
      const remedy = entry.description && `; give ${quote(entry.description)} a symbol, or remove the row`;
      throw this.fault(row, notASymbol(cells[columns.symbol]) + remedy);
    }
    this.totals.add(written);
    const quantity = this.signed(entry, symbol, written);
    const account = entry.account || this.account;
    if (columns.portfolio === undefined) return { symbol, quantity, ...(account && { account }) };
    const portfolio = this.readName(cells[columns.portfolio], line);
    if (portfolio === undefined) throw this.fault(row, `${symbol} has no portfolio; name it on every row`);
    return { symbol, quantity, portfolio };
  }

  private symbolOf({ row, symbol, code, option, price, value, description }: Entry): string | undefined {
    if (option !== undefined) this.findings.note("Options, named by their own code or terms", option);
    if (symbol === "" && code !== "") this.findings.note("Holdings without a ticker, named by their code", code);
    if (mayBeCash(symbol) && !this.isCurrencyBook && (price ?? value) === undefined && description === "")
      this.findings.note("Read as securities, as nothing shows them to be cash", symbol);
    return this.readName(option ?? (symbol || code || row.cells[this.columns.symbol]), row.line);
  }

  /** A short row is safe if the cells in use come first, for then none can have moved up from a column to the right. */
  private onlyLacksRemarks({ cells }: Row): boolean {
    const { symbol, quantity, shortQuantity, side, portfolio } = this.columns;
    const used = [symbol, quantity, shortQuantity, side, portfolio].filter((column) => column !== undefined);
    return cells.length < this.table.header.length && Math.max(...used) < used.length;
  }

  /** A row with no quantity is passed over only if it cannot be a holding whose quantity was lost. */
  private isText(entry: Entry): boolean {
    const { cells, fault, line } = entry.row;
    const { symbol, quantity, shortQuantity } = this.columns;
    const name = String(cells[symbol] ?? "");
    const filled = cells.filter(isFilled).map(String);
    if (this.table.isJson && fault) return false;
    if (filled.length === 1 && this.enterGroup(filled[0])) return true;
    if (isTotalOfMoney(entry) || plainHeading(name) === plainHeading(this.table.header[symbol])) return true;
    if (!isMissing(cells[quantity]) || !isMissing(cells[shortQuantity ?? quantity]))
      return line < this.table.sample[0].line && UNIT_LABEL.test(String(cells[quantity]));
    if (this.isCash(entry)) return true;
    if (plainHeading(name) !== "") return filled.length === 1 && REMARK.test(name);
    if (entry.value !== undefined && (entry.description || entry.code)) this.findings.passOver(entry, "no units");
    return true;
  }

  /** Whether the text heads a group of rows. A ticker does not. */
  private enterGroup(text: string, isTitle: boolean = false): boolean {
    if (REGISTER_TITLE.test(text)) return true;
    if (/^[A-Z]{1,5}$/.test(text) && !/^(?:LONG|SHORT)$/.test(text)) return false;
    // Northern Trust is a stock.
    const isAccount = ACCOUNT_TITLE.test(text) && (isTitle || /\d|:|account/i.test(text));
    if (isAccount) this.account = text;
    if (isAccount || SIDE_TITLE.test(text)) this.isShortGroup = !isAccount && /^short/i.test(text);
    return isAccount || SIDE_TITLE.test(text) || CLASS_TITLE.test(text);
  }

  private isCash(entry: Entry): boolean {
    const kind = cashKindOf(entry, this.isCurrencyBook);
    if (kind === undefined) return false;
    this.findings.passOver(entry, kind);
    this.totals.addCash(entry.quantity ?? 0);
    return true;
  }

  private isTotal(entry: Entry, written: number, isLast: boolean): boolean {
    const verdict = this.totals.judge(entry, written, isLast);
    if (verdict !== "wrong") return verdict;
    const fix = "remove it, or if it is held, use its ticker";
    throw this.fault(entry.row, `${quote(entry.symbol)} is not the sum of the rows above; ${fix}`);
  }

  private signed(entry: Entry, symbol: string, written: number): number {
    const { row } = entry;
    const { side: column, marginType } = this.columns;
    if (written === 0) return 0;
    if (column === undefined) {
      const isShort = this.isShortGroup || plainHeading(row.cells[marginType ?? -1] ?? "") === "short";
      if (isShort && written > 0) this.findings.note("Read as short, as the file calls them so", symbol);
      return isShort ? -Math.abs(written) : this.signedByValue(entry, symbol, written);
    }
    const side = row.cells[column] ?? "";
    if (SHORT.test(plainHeading(side))) return -Math.abs(written);
    if (!LONG.test(plainHeading(side)))
      throw this.fault(row, `the side ${quote(side)} is not long, short, buy or sell`);
    if (written < 0) throw this.fault(row, `the side is ${quote(side)} but the quantity is ${written}; correct one`);
    return written;
  }

  private signedByValue(entry: Entry, symbol: string, written: number): number {
    const sign = this.valueSign(entry);
    if (sign === "short") this.findings.note("Read as short, as their values are negative", symbol);
    if (sign === "doubt")
      this.findings.note("Read as long despite a negative value; if short, put a minus before the units", symbol);
    return sign === "short" ? -written : written;
  }

  private fault({ line }: Row, cause: string): InputError {
    return new InputError(cause, { file: this.table.path, line });
  }
}
