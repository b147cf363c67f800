import { InputError } from "../../../src/errors.js";
import { columnsOf, plainHeading } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import type { Cell } from "../table/rows.js";
import type { Table } from "../table/table.js";
import type { Broker } from "../vendors/trade-headings.js";
import { FILLED_STATUS, UNFILLED_STATUS } from "../vendors/trade-words.js";
import { brokerOf, headed } from "./headings.js";
import { findSides } from "./sides.js";

const DETAILS = [
  "status",
  "voided",
  "level",
  "orderId",
  "cancelledId",
  "assetClass",
  "strike",
  "multiplier",
  "description",
  "amount",
] as const;
type Single =
  (typeof DETAILS)[number] | "id" | "portfolio" | "quantity" | "price" | "currency" | "cancels" | "corrects";

export interface FillColumns extends Readonly<Partial<Record<Single, number>>> {
  /** The ticker, then codes such as the ISIN. */
  readonly symbols: readonly number[];
  /** Those that may say what a row is, the likeliest first. */
  readonly actions: readonly number[];
  /** Each trade must say its side, so a blank cannot pass for a purchase. */
  readonly isSided: boolean;
  readonly isHeadedSide: boolean;
  /** The quantity is what was filled of an order. */
  readonly isFilledPart: boolean;
  /** Its portfolio, symbol, quantity and side have the usual headings. */
  readonly isPlain: boolean;
  readonly broker: Broker | undefined;
}

export const EXPECTED_COLUMNS =
  "expected columns for the time, portfolio, symbol and quantity, under a header such as id,time,portfolio,symbol,quantity,price";

/** @param books Of several columns of accounts, the one that names these is used. */
export function findFillColumns(table: Table, books: readonly string[]): FillColumns {
  const { header, sample } = table;
  const plain = header.map(plainHeading);
  const holds = (test: (cell: Cell) => boolean) => (column: number) =>
    sample.some(({ cells }) => test(cells[column] ?? ""));
  const details: Partial<Record<Single, number>> = Object.fromEntries(
    DETAILS.map((name) => [name, headed(header, name)[0]]),
  );
  details.status ??= statusColumn(table);
  const [usualBook, usualSymbol, usualQuantity, usualPrice] = (
    ["portfolio", "symbol", "quantity", "price"] as const
  ).map((role) => columnsOf(header, role).at(0));
  const accounts = [...columnsOf(header, "portfolio"), ...headed(header, "account")];
  const codes = headed(header, "securityCode");
  const symbol = (plain[usualSymbol ?? -1] === "name" ? headed(header, "symbol")[0] : undefined) ?? usualSymbol;
  const symbols = [...new Set([symbol ?? headed(header, "symbol")[0], ...codes])].filter((i) => i !== undefined);
  // Beside a status, the usual headings are those of what was ordered, and at what limit.
  const isOfOrders = details.status !== undefined;
  const filled = headed(header, "filled").find(holds(isNumeric));
  const isFilledPart = filled !== undefined && (isOfOrders || usualQuantity === undefined);
  const quantity = isFilledPart ? filled : (usualQuantity ?? headed(header, "quantity")[0]);
  const [fillPrice] = headed(header, "fillPrice");
  const price = (isFilledPart ? fillPrice : undefined) ?? usualPrice ?? headed(header, "price")[0] ?? fillPrice;
  const [cancels, corrects] = ["cancels", "corrects"].map((name) =>
    plain.includes(name) ? plain.indexOf(name) : undefined,
  );
  if (cancels === undefined && (symbols.length === 0 || quantity === undefined))
    throw new InputError(EXPECTED_COLUMNS, table.headerPlace);
  const id = columnsOf(header, "tradeId")[0] ?? headed(header, "id")[0];
  const portfolio = accounts.find(holds((cell) => books.includes(String(cell)))) ?? accounts[0];
  const isUsual = [usualBook, usualSymbol, usualQuantity].every((column) => column !== undefined);
  const used = [id, portfolio, ...symbols, cancels, corrects];
  const { actions, isSided, isNamed } = findSides(table, { used, quantity, amount: details.amount, isUsual });
  // DEGIRO gives each amount's currency in the next column, which has no heading.
  const besidePrice = [(price ?? -2) + 1].find((column) => header[column] === "" && holds(isCurrencyCode)(column));
  return {
    ...details,
    id,
    portfolio,
    symbols,
    quantity,
    price,
    currency: besidePrice ?? headed(header, "priceCurrency")[0],
    cancels,
    corrects,
    actions,
    isSided,
    isHeadedSide: plain.includes("side"),
    isFilledPart,
    isPlain: isUsual && isNamed === isSided,
    broker: brokerOf(header),
  };
}

/** Known by its words, for under any heading, an order that was cancelled must not pass for a trade. */
function statusColumn({ header, sample }: Table): number | undefined {
  return [...header.keys()].find((column) =>
    [FILLED_STATUS, UNFILLED_STATUS].every((words) =>
      sample.some(({ cells }) => words.test(plainHeading(cells[column] ?? ""))),
    ),
  );
}

export const isCurrencyCode = (cell: Cell): boolean => /^[A-Z]{2}[A-Za-z]$/.test(String(cell));
