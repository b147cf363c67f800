import { InputError } from "../../../src/errors.js";
import { signedCloses } from "../price-meaning/conventions.js";
import { columnsOf, plainHeading, type Role, roleOf } from "../table/headings.js";
import { isNumeric, parseNumber } from "../table/number-spellings.js";
import { type Cell, isMissing, mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import type { TimeColumns } from "../table/time-columns.js";
import { requireDecoded } from "../text.js";
import { vendorWords } from "../vendors/price-headings.js";
import { quote, quoteAll, settleWith } from "../wording.js";
import { renameColumns } from "./column-advice.js";
import { eventColumn } from "./one-sided.js";
import type { Layout, Series } from "./series.js";
import { soleSymbol, symbolColumn } from "./symbol-column.js";
import { stackedLayout, wideLayout } from "./wide-layout.js";

const VENUE = new RegExp(`^(?:(?:venue|exchange)(?:id|code)?|mic|${vendorWords("venue").replaceAll(" ", "|")})$`);

/** Decides from the headings and the first rows which columns hold whose prices. `code` may stand in for the symbols. */
export function findLayout(table: Table, time: TimeColumns, code?: number): Layout {
  const columns = [...table.header.keys()].filter((column) => column !== time.date && column !== time.clock);
  if (table.header.every((heading) => heading === "")) return unnamedLayout(table, columns, time);
  const stacked = stackedLayout(table, columns);
  if (stacked) return stacked;
  const having = (role: Role): number[] => columnsOf(table.header, role).filter((column) => columns.includes(column));
  const plainPrices = [...having("close"), ...signedCloses(table), ...having("price"), ...having("adjustedClose")];
  const chosen = chosenColumn(table);
  const hasQuotes = having("bid").length > 0 && having("ask").length > 0;
  const symbol = symbolColumn(table, having("symbol"), plainPrices.length > 0) ?? keyColumn(table, code, plainPrices);
  if (symbol === undefined && chosen === undefined && headsTickers(table, columns)) {
    return wideLayout(table, columns);
  }
  const price = chosen ?? plainPrices[0] ?? (hasQuotes ? undefined : (having("vaguePrice")[0] ?? stackedValues(table)));
  if (price === undefined && !hasQuotes) throw noPriceColumn(table);
  const isBars =
    price !== undefined &&
    (["close", "adjustedClose"].includes(roleOf(table.header[price]) ?? "") ||
      (having("high").length > 0 && having("low").length > 0));
  const quotes = hasQuotes && chosen === undefined ? { bid: having("bid")[0], ask: having("ask")[0] } : {};
  const venue = columns.find((column) => column !== symbol && VENUE.test(plainHeading(table.header[column])));
  const tradeId = having("tradeId").find((column) => identifiesTrades(table, column, symbol, venue));
  const event = isBars || price === undefined ? undefined : eventColumn(table);
  const others = columns.filter((column) => column !== tradeId && column !== event?.column);
  const series: Series = {
    symbol: symbol ?? soleSymbol(table, others),
    price,
    ...quotes,
    tradeId,
    venue,
    isBar: isBars,
    event,
  };
  requireDistinct(table, isBars ? [symbol, price] : [symbol, price, series.bid, series.ask]);
  return { kind: isBars ? "bars" : "ticks", series: [series], notes: describe(table, series, plainPrices) };
}

/** Whether the headings of these columns are tickers, with no column of symbols and none that is called a price. */
export function headsTickers(table: Table, columns: readonly number[]): boolean {
  const having = (role: Role): number[] => columnsOf(table.header, role).filter((column) => columns.includes(column));
  const hasPrice = (["close", "price", "adjustedClose"] as const).some((role) => having(role).length > 0);
  return !hasPrice && symbolColumn(table, having("symbol"), false) === undefined && !headingsAreFields(table, columns);
}

/** With no price beside it, a column of numbers is a ticker's prices whatever its heading. */
function keyColumn(table: Table, code: number | undefined, prices: readonly number[]): number | undefined {
  const { sample, header } = table;
  const hasPrice = prices.length > 0 || stackedValues(table) !== undefined || columnsOf(header, "bid").length > 0;
  return code !== undefined && (hasPrice || !mostly(sample, code, isNumeric)) ? code : undefined;
}

/** `stack` in pandas calls its one column of values 0. */
function stackedValues({ header }: Table): number | undefined {
  return header.at(-1) === "0" ? header.length - 1 : undefined;
}

function chosenColumn(table: Table): number | undefined {
  const { priceColumn } = table.format;
  if (priceColumn === undefined) return undefined;
  const column = table.header.findIndex((heading) => plainHeading(heading) === plainHeading(priceColumn));
  if (column < 0) throw noPriceColumn(table);
  return column;
}

/** A bare "id" may be the instrument's, and taken for a trade's would make duplicates of like trades at one time. */
function identifiesTrades({ header, sample }: Table, column: number, symbol: number = -1, venue: number = -1): boolean {
  const distinct = (columns: readonly number[]): number =>
    new Set(sample.map(({ cells }) => columns.map((at) => cells[at]).join())).size;
  const tellsApart = (within: readonly number[]): boolean =>
    distinct([...within, column]) > Math.max(distinct(within), sample.length / 2);
  return plainHeading(header[column]) !== "id" || tellsApart([symbol]) || tellsApart([symbol, venue]);
}

const USUAL_SPREAD = 0.05;

/** Whether headings such as BID, LOW or C name the parts of one symbol's row, and not several tickers. */
function headingsAreFields({ header, sample }: Table, columns: readonly number[]): boolean {
  const headings = columns.filter((column) => mostly(sample, column, isNumeric)).map((column) => header[column]);
  const roles = headings.map(roleOf);
  const unknown = headings.filter((heading) => heading !== "" && roleOf(heading) === undefined);
  if (roles.includes("bid") && roles.includes("ask")) {
    const [bid, ask] = [columnsOf(header, "bid")[0], columnsOf(header, "ask")[0]];
    const numberIn = (cell: Cell = ""): number => parseNumber(cell, ".") ?? parseNumber(cell, ",") ?? Number.NaN;
    const tight = sample.filter(
      ({ cells }) => Math.abs(numberIn(cells[ask]) / numberIn(cells[bid]) - 1) < USUAL_SPREAD,
    );
    const tickers = headings.filter((heading) => /^[A-Z.-]{1,5}$/.test(heading) && !/^(?:BID|ASK|SIZE)$/.test(heading));
    const mayBeTickers = tickers.length > 0 || (header[bid] === "BID" && headings.length === 2);
    return !mayBeTickers || (tickers.length < 3 && 2 * tight.length > sample.length);
  }
  if (headings.length === 0 || unknown.length > 0) return false;
  const hasRange = roles.includes("open") && roles.includes("high") && roles.includes("low");
  return hasRange || headings.some((heading) => heading.length > 4 || /[a-z]/.test(heading));
}

/** Without a header, only a lone column of numbers is surely the price. */
function unnamedLayout(table: Table, columns: readonly number[], time: TimeColumns): Layout {
  const used = columns.filter((column) => table.sample.some(({ cells }) => !isMissing(cells[column])));
  const numeric = used.filter((column) => mostly(table.sample, column, isNumeric));
  if (numeric.length !== 1 || used.length > 2) {
    const fields = numeric.length >= 4 ? ["open", "high", "low", "close"] : ["price"];
    const names = {
      ...Object.fromEntries(fields.map((field, i) => [numeric[i], field])),
      [used.find((column) => !numeric.includes(column)) ?? -1]: "symbol",
      [time.date]: time.clock === undefined ? "time" : "date",
      [time.clock ?? -1]: "time",
    };
    const cause = `no header says what ${quoteAll(table.sample[0].cells)} are; name the columns in order`;
    throw new InputError(`${cause}: ${renameColumns(table.header, names)}`, table.headerPlace);
  }
  const series = { symbol: used.find((column) => column !== numeric[0]) ?? soleSymbol(table, []), price: numeric[0] };
  return { kind: "ticks", series: [series], notes: describe(table, series, []) };
}

function requireDistinct({ header, headerPlace }: Table, used: readonly (number | undefined)[]): void {
  for (const column of used.filter((index) => index !== undefined)) {
    const twins = [...header.keys()].filter(
      (at) => at !== column && plainHeading(header[at]) === plainHeading(header[column]),
    );
    if (twins.length === 0 || header[column] === "") continue;
    const fix = renameColumns(header, Object.fromEntries(twins.map((twin) => [twin, ""])));
    throw new InputError(
      `two columns are headed ${quote(header[column])}; remove one, or to use the first, ${fix}`,
      headerPlace,
    );
  }
}

function noPriceColumn({ header, headerPlace, format }: Table): InputError {
  for (const heading of header) requireDecoded(heading, headerPlace);
  const sought =
    format.priceColumn === undefined ? "a price or a close, or a bid and an ask" : quote(format.priceColumn);
  const cause = `none of the columns ${quoteAll(header)} is ${sought}; name the one to use`;
  return new InputError(`${cause}: ${settleWith("priceColumn", "NAME")}`, headerPlace);
}

function describe(
  { header, format }: Table,
  { symbol, price, bid, ask, isBar, event }: Series,
  prices: readonly number[],
): string[] {
  const name = (column: number): string => (header[column] === "" ? `column ${column + 1}` : quote(header[column]));
  const sources = price === undefined ? [] : [name(price)];
  if (bid !== undefined && ask !== undefined && !isBar) sources.push(`the mid of ${name(bid)} and ${name(ask)}`);
  const passedOver = prices.filter((column) => column !== price).map(name);
  const notes = [`The price is ${sources.join(", or else ")}${passedOver.map((other) => `, not ${other}`).join("")}.`];
  if (event) notes.push(`${name(event.column)} says which rows are trades; the others count only by their quotes.`);
  if (typeof symbol === "string" && format.symbol === undefined) {
    notes.push(`The symbol ${symbol} is the file's name; --symbol gives another.`);
  }
  return notes;
}
