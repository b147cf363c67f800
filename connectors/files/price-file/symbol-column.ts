import { basename } from "node:path";
import { InputError } from "../../../src/errors.js";
import { isDateText } from "../table/date-spellings.js";
import { columnsOf, plainHeading, roleOf } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { type Cell, isFilled, mostly } from "../table/rows.js";
import { notASymbol, symbolReader } from "../table/symbols.js";
import type { Table } from "../table/table.js";
import { vendorWords } from "../vendors/price-headings.js";
import { QUALIFIERS } from "../vendors/price-rows.js";
import { quote, settleWith } from "../wording.js";
import { renameColumns } from "./column-advice.js";
import { varies } from "./varies.js";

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

const EXTENSION = /(?:\.(?:csv|tsv|tab|txt|dat|jsonl?|ndjson|xls[xm]|parquet|pq))?(?:\.gz)?$/i;
const TICKER = /^(?!(?:TRUE|FALSE|BUY|SELL)$)[A-Z^][A-Z\d./:=_-]{1,19}$/;

const CODES = vendorWords("code").split(" ").map(plainHeading);

/** A column of a vendor's own keys, if the file has several symbols or spells its one as a ticker. */
export async function codeColumn(table: Table): Promise<number | undefined> {
  const { header, sample, format } = table;
  if (symbolColumn(table, columnsOf(header, "symbol"), true) !== undefined) return undefined;
  const plain = header.map(plainHeading);
  // `stack` in pandas leaves the symbols without a heading, and calls the values 0.
  const stacked = plain.at(-1) === "0" && plain.at(-2) === "" ? [plain.length - 2] : [];
  const isKey = (cell: Cell): boolean => !isDateText(cell) && (String(cell).length < 4 || roleOf(cell) === undefined);
  const column = [...CODES.map((code) => plain.indexOf(code)), ...stacked].find(
    (at) => at >= 0 && mostly(sample, at, isKey),
  );
  // A ticker such as TIC heads a column of prices.
  if (column === undefined || mostly(sample, column, (cell) => /^\d*[.,]\d+$/.test(String(cell)))) return undefined;
  const isTicker =
    format.symbol === undefined &&
    mostly(sample, column, (cell) => TICKER.test(String(cell)) || /^[A-Z]$/.test(String(cell)));
  return isTicker || stacked.includes(column) || (await varies(table, column)) ? column : undefined;
}

/** The symbol of a file with no column for it. Tickers under an unknown heading would all be mixed into that one. */
export function soleSymbol({ path, format, header, headerPlace, sample }: Table, columns: readonly number[]): string {
  const isSeries = (column: number): boolean =>
    QUALIFIERS.some(
      ({ headings, plain }) =>
        headings.includes(plainHeading(header[column])) && mostly(sample, column, (cell) => plain.test(String(cell))),
    );
  const suspect = columns.find(
    (column) =>
      [undefined, "tradeId"].includes(roleOf(header[column])) &&
      !isSeries(column) &&
      mostly(sample, column, (cell) => TICKER.test(String(cell))),
  );
  if (suspect !== undefined && format.symbol === undefined && format.columns === undefined) {
    const cause = `column ${suspect + 1}, ${quote(header[suspect])}, may hold symbols`;
    const fix = `if so, ${renameColumns(header, { [suspect]: "symbol" })}; if not, ${settleWith("symbol", "AAPL")}`;
    throw new InputError(`${cause}; ${fix}`, headerPlace);
  }
  const name = format.symbol ?? basename(path).replace(EXTENSION, "");
  const symbol = symbolReader(path)(name, 1);
  if (symbol !== undefined) return symbol;
  throw new InputError(`${notASymbol(name)}; ${settleWith("symbol", "AAPL")}`, { file: path });
}
