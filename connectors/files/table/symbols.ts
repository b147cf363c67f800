import { InputError } from "../../../src/errors.js";
import { MAX_SYMBOL_LENGTH } from "../../../src/market/ticks.js";
import { MAX_SYMBOLS } from "../limits.js";
import { requireDecoded } from "../text.js";
import { count, quote } from "../wording.js";
import type { Cell } from "./rows.js";

/** Fewer spellings than for a missing number, since NA and NAN are tickers. */
const NOT_A_NAME = /^(?:|-+|\.|null|n\/a|#n\/a.*|#\w+[!?])$|\p{Cc}/iu;

/** Reads symbols or other names, each spelling once. Gives undefined for a cell that cannot be one. */
export function symbolReader(file: string): (cell: Cell | undefined, line: number) => string | undefined {
  const known = new Map<Cell, string>();
  return (cell = "", line) => {
    const seen = known.get(cell);
    if (seen !== undefined) return seen;
    const text = String(cell);
    requireDecoded(text, { file, line });
    const symbol = text
      .replace(/[\uFF01-\uFF5E]/g, (fullWidth) => fullWidth.normalize("NFKC"))
      .replace(/[\0\u200B]/g, "")
      .normalize("NFC")
      .trim();
    if (symbol.length > MAX_SYMBOL_LENGTH || NOT_A_NAME.test(symbol)) return undefined;
    if (known.size >= MAX_SYMBOLS) {
      throw new InputError(`the file has more than the limit of ${count(MAX_SYMBOLS)} symbols`, { file, line });
    }
    known.set(cell, symbol);
    return symbol;
  };
}

export function notASymbol(cell: Cell | undefined): string {
  return `${quote(cell ?? "")} is not a symbol: expected 1 to ${MAX_SYMBOL_LENGTH} printable characters`;
}
