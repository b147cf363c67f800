import { isTotalLabel } from "../table/headings.js";
import type { Entry } from "./entries.js";
import { isClose } from "./summaries.js";

/** SUM is a ticker. */
const LOOSE_TOTAL = /^[Ss]um:?$|\b(?:(?:[Ss]ub-?)?[Tt]otals?|(?:SUB-?)?TOTALS?)\b/;
/** "Total equities" and "AAPL subtotal", but not the company Total SE. */
const GROUP_TOTAL = /^(?:sub-?)?totals? (?!(?:s\.?[ae]\.?|energies)$).| (?:sub-?)?totals?:?$/i;

/** A row without units that is labelled as a total. */
export function isTotalOfMoney({ row, symbol, description }: Entry): boolean {
  return row.cells.some(isTotalLabel) || GROUP_TOTAL.test(symbol || description);
}

/** Tells the rows that repeat the units above them. */
export class Totals {
  /** The sum of the quantities as written, after each row. */
  private readonly sums = [0];
  /** Where the rows since the last total begin. */
  private start = 0;
  private cash = 0;

  add(quantity: number): void {
    this.sums.push(this.sum + quantity);
  }

  addCash(quantity: number): void {
    this.cash += quantity;
  }

  /** "wrong" for a label of a total on a row that is none. */
  judge({ row, symbol, code, description }: Entry, quantity: number, isLast: boolean): boolean | "wrong" {
    const name = symbol || code || description;
    const isLabelled = symbol === "" ? row.cells.some(isTotalLabel) : isTotalLabel(symbol);
    if (!isLabelled && name !== "" && !LOOSE_TOTAL.test(name)) return false;
    const repeatsFrom = (before: number): boolean =>
      isClose(quantity, this.sum - before) || isClose(quantity, this.sum - before + this.cash);
    // A labelled total may be of any last rows, as where a holding of one lot has none.
    const starts = isLabelled || GROUP_TOTAL.test(name) ? this.sums : [0, this.sums[this.start]];
    const addsUp = starts.findLast(repeatsFrom) !== undefined;
    if (isLabelled && symbol !== "" && !addsUp && !isLast) return "wrong";
    if (isLabelled || addsUp) this.start = this.sums.length - 1;
    return isLabelled || addsUp;
  }

  private get sum(): number {
    return this.sums[this.sums.length - 1];
  }
}
