import { basename } from "node:path";
import { InputError } from "../../../src/errors.js";
import { roleOf } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { type Cell, isFilled, mostly } from "../table/rows.js";
import { notASymbol, symbolReader } from "../table/symbols.js";
import type { Table } from "../table/table.js";
import { quote, settleWith } from "../wording.js";

/** Headings such as S and SYM are tickers too, so the values decide. */
export function symbolColumn(table: Table, candidates: readonly number[], hasPrice: boolean): number | undefined {
  const { header, sample, format } = table;
  const isName = (cell: Cell): boolean => !isNumeric(cell) || (hasPrice && /^\d+$/.test(String(cell)));
  const isBlank = (column: number): boolean => !sample.some(({ cells }) => isFilled(cells[column] ?? ""));
  const outright = candidates.filter((column) => /^(?:symbol|ticker)$/i.test(header[column]));
  return (
    candidates.find((column) => (outright.includes(column) ? !isBlank(column) : mostly(sample, column, isName))) ??
    (format.symbol === undefined ? outright[0] : undefined)
  );
}

const EXTENSION = /(?:\.(?:csv|tsv|tab|txt|dat|jsonl?|ndjson|xls[xm]))?(?:\.gz)?$/i;
const TICKER = /^(?!(?:TRUE|FALSE|BUY|SELL)$)[A-Z^][A-Z\d./:=_-]{1,19}$/;

/** The symbol of a file with no column for it. Tickers under an unknown heading would all be mixed into that one. */
export function soleSymbol({ path, format, header, headerPlace, sample }: Table, columns: readonly number[]): string {
  const suspect = columns.find(
    (column) =>
      [undefined, "tradeId"].includes(roleOf(header[column])) &&
      mostly(sample, column, (cell) => TICKER.test(String(cell))),
  );
  if (suspect !== undefined && format.symbol === undefined && format.columns === undefined) {
    const cause = `column ${suspect + 1}, ${quote(header[suspect])}, may hold symbols`;
    const fix = `if so, ${settleWith("columns", "time,symbol,price")}; if not, ${settleWith("symbol", "AAPL")}`;
    throw new InputError(`${cause}; ${fix}`, headerPlace);
  }
  const name = format.symbol ?? basename(path).replace(EXTENSION, "");
  const symbol = symbolReader(path)(name, 1);
  if (symbol !== undefined) return symbol;
  throw new InputError(`${notASymbol(name)}; ${settleWith("symbol", "AAPL")}`, { file: path });
}
