import { columnsOf } from "../table/headings.js";
import type { Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { withRows } from "../table/with-rows.js";
import { headed } from "./headings.js";

/** Binance writes a quantity of BTCUSDT as 0.25BTC. A coin's name may begin with a digit, so the pair shows where it starts. */
export function withoutCoinUnits(table: Table): Table {
  const [symbol] = columnsOf(table.header, "symbol");
  const [column] = headed(table.header, "filled");
  if (symbol === undefined || column === undefined) return table;
  const bare = (row: Row): Row => {
    const [pair, text] = [String(row.cells[symbol]), String(row.cells[column] ?? "")];
    const start = [...text].findIndex((_, i) => i > 0 && /[A-Z]/.test(text.slice(i)) && pair.startsWith(text.slice(i)));
    return start < 0 ? row : { ...row, cells: row.cells.with(column, text.slice(0, start).trim()) };
  };
  return withRows(table, bare);
}
