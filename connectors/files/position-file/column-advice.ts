import { isStamp } from "../table/date-spellings.js";
import { columnsOf } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { type Cell, mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { quote, settleWith } from "../wording.js";
import { fieldColumns } from "./headings.js";

/** The remedy that names these columns in their places. */
export function namingColumns(places: Partial<Record<"symbol" | "quantity" | "side" | "portfolio", number>>): string {
  const names: string[] = [];
  for (const [name, column] of Object.entries(places)) if (column !== undefined) names[column] = name;
  return settleWith("columns", names.join());
}

const NO_UNITS =
  /weight|%|\p{Sc}|\b(?:USD|EUR|GBP)\b|price|value|cost|wert|waarde|v[äæe]rd[ei]|valeur|valore?|gewicht|poids|市值|価額/iu;

/** The remedy for headings that are not known. It never offers a column of money as the units. */
export function guessedColumns({ header, sample }: Table, knownSymbol?: number, knownQuantity?: number): string {
  const columns = [...header.keys()];
  const money = [...fieldColumns(header, "value"), ...fieldColumns(header, "price"), ...columnsOf(header, "price")];
  const isMoney = (column: number): boolean =>
    NO_UNITS.test(header[column]) ||
    (money.includes(column) && !fieldColumns(header, "doubtfulQuantity").includes(column));
  const numeric = columns.filter((i) => i !== knownSymbol && mostly(sample, i, isNumeric) && !isMoney(i));
  const isWhole = (column: number): boolean => sample.every(({ cells }) => !/[.,]\d\d?$/.test(`${cells[column]}`));
  const quantity = knownQuantity ?? numeric.find(isWhole) ?? numeric.at(0);
  const isCode = (cell: Cell): boolean => /^[A-Z\d.=/^-]+$/.test(String(cell)) && !isNumeric(cell) && !isStamp(cell);
  const others = columns.filter((column) => column !== quantity);
  const symbol = knownSymbol ?? others.find((column) => mostly(sample, column, isCode)) ?? others[0];
  if (quantity === undefined) return "add a column of units, headed quantity";
  const name = (column: number): string => (header[column] ? quote(header[column]) : `column ${column + 1}`);
  const [portfolio, side] = [columnsOf(header, "portfolio")[0], columnsOf(header, "side")[0]];
  const remedy = namingColumns({ portfolio, side, symbol, quantity });
  return `if ${name(symbol)} has the symbols and ${name(quantity)} the units, ${remedy}`;
}
