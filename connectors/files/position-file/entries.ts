import { InputError } from "../../../src/errors.js";
import { remembered } from "../../../src/math/remembered.js";
import { type NumberReader, numberReader } from "../table/numbers.js";
import { isMissing, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import type { PositionColumns } from "./columns.js";
import { type Field, fieldColumns } from "./headings.js";

/** What a row says, be it a holding, cash, a total or a remark. Text that is missing is empty. */
export interface Entry {
  readonly row: Row;
  readonly symbol: string;
  /** An ISIN, a CUSIP or the like. */
  readonly code: string;
  readonly description: string;
  readonly assetClass: string;
  readonly currency: string;
  readonly account: string;
  readonly isFlaggedAsCash: boolean;
  /** As written, before any side. */
  readonly quantity: number | undefined;
  readonly price: number | undefined;
  readonly value: number | undefined;
  /** The money of a row of cash, which some brokers put under another heading than the value. */
  readonly amount: number | undefined;
  /** The symbol of an option whose row has that of its underlying. */
  readonly option: string | undefined;
}

/** The rows that have a symbol and units, in groups of one key. */
export function heldBy(entries: readonly Entry[], keyOf: (entry: Entry) => string): Entry[][] {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries)
    if (entry.symbol !== "" && entry.quantity !== undefined) remembered(groups, keyOf(entry), () => []).push(entry);
  return [...groups.values()];
}

export const securityOf = ({ option, symbol }: Entry): string => option ?? symbol;

export const accountOf = ({ row, account }: Entry, { portfolio }: PositionColumns): string =>
  portfolio === undefined ? account : String(row.cells[portfolio] ?? "");

const NO_TEXT = /^(?:[-–—]*|\.|null|n\/a)$/i;

export async function entriesOf(table: Table, columns: PositionColumns, rows: readonly Row[]): Promise<Entry[]> {
  const { header } = table;
  const counts = [columns.quantity, columns.shortQuantity].filter((column) => column !== undefined);
  const found = new Map<Field, number[]>();
  const columnsOf = (field: Field): number[] => {
    if (!found.has(field))
      found.set(
        field,
        fieldColumns(header, field).filter((i) => i !== columns.symbol && !counts.includes(i)),
      );
    return found.get(field) ?? [];
  };
  const units = await numberReader(table, counts);
  const money = await numberReader(table, [...columnsOf("value"), ...columnsOf("price")]);
  return rows.map((row) => {
    const textAt = (column: number): string => String(row.cells[column] ?? "").replace(NO_TEXT, "");
    const text = (field: Field): string => columnsOf(field).map(textAt).find(Boolean) ?? "";
    const number = (among: readonly number[]): number | undefined =>
      among.map((column) => lenient(money, row, column)).find((read) => read !== undefined);
    const [symbol, value] = [textAt(columns.symbol), number(columnsOf("value"))];
    const quantity = quantityIn(row, columns, units);
    const withDecimals = (): number[] => [...row.cells.keys()].filter((i) => /[.,]\d\d\)?$/.test(textAt(i)));
    return {
      row,
      symbol,
      code: text("identifier"),
      description: text("description"),
      assetClass: text("assetClass"),
      currency: text("currency"),
      account: text("account"),
      isFlaggedAsCash: /^(?:y|yes|true)$/i.test(text("cashFlag")),
      quantity,
      price: number(columnsOf("price")),
      value,
      amount: value ?? quantity ?? number(withDecimals().filter((i) => !columnsOf("price").includes(i))),
      option: optionOf(symbol, text),
    };
  });
}

function quantityIn(row: Row, { quantity, shortQuantity }: PositionColumns, units: NumberReader): number | undefined {
  const long = units.read(row, quantity);
  if (shortQuantity === undefined || isMissing(row.cells[shortQuantity])) return long;
  const short = units.read(row, shortQuantity);
  if (short === undefined || (long === undefined && !isMissing(row.cells[quantity]))) return undefined;
  return (long ?? 0) - Math.abs(short);
}

/** A price or value that could be either of two is no reason to refuse a file of units. */
function lenient(numbers: NumberReader, row: Row, column: number): number | undefined {
  try {
    return numbers.read(row, column);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function optionOf(symbol: string, text: (field: Field) => string): string | undefined {
  if (!/^[A-Z./]{1,6}$/.test(symbol)) return undefined;
  const hasTerms = /[1-9]/.test(text("strike")) && /^(?:put|call|p|c)$/i.test(text("right"));
  const terms = [symbol, text("expiry"), text("strike"), text("right")].filter(Boolean).join(" ");
  return text("contract") || (hasTerms ? terms : undefined);
}
