import { InputError } from "../../../src/errors.js";
import { isDateText } from "../table/date-spellings.js";
import { columnsOf, plainHeading, type Role, roleOf } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { type Cell, isFilled, isMissing, mostly, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import type { TimeColumns } from "../table/time-columns.js";
import { settleWith } from "../wording.js";
import { type Block, blocksOf, headedByFields, namesOf, withoutFiller } from "./date-blocks.js";
import { headsTickers } from "./layout.js";
import { reshaped } from "./reshaped.js";
import type { Layout } from "./series.js";
import { withoutOtherFields } from "./wide-layout.js";

/** One symbol's cells in each row. */
interface Strand {
  readonly date: number;
  /** Undefined where the block has a column of symbols. */
  readonly symbol: Cell | undefined;
  readonly columns: readonly number[];
}

const PRICE_ROLES: readonly Role[] = ["close", "price", "adjustedClose", "vaguePrice"];

/** Series that stand side by side, each with its own dates, as one table of date, symbol and price. Else undefined. */
export function stackOwnDates(opened: Table): Table | undefined {
  const table = headedByFields(opened);
  const header = table.header.map(withoutFiller);
  const blocks = blocksOf(table, header);
  if (blocks.length < 2) return undefined;
  const fieldsOf = ({ columns }: Block): string[] => columns.map((column) => header[column]);
  const fields = fieldsOf(blocks[0]);
  const grouped = groupedStrands(table, header, blocks);
  const areAlike =
    !grouped &&
    fields.some((field) => [...PRICE_ROLES, "bid"].includes(roleOf(field) ?? "")) &&
    blocks.every((block) => fieldsOf(block).map(plainHeading).join() === fields.map(plainHeading).join());
  const hasSymbols = areAlike && columnsOf(fields, "symbol").length > 0;
  const names = hasSymbols ? [] : namesOf(table, header, blocks);
  if (areAlike && !names) throw unnamedBlocks(table, blocks);
  const strands = areAlike
    ? blocks.map((block, i) => ({ ...block, symbol: names?.[i] }))
    : (grouped ?? pricesOf(table, header, blocks, names));
  if (!strands) return undefined;
  const dateHeading = roleOf(header[blocks[0].date]) === "time" ? header[blocks[0].date] : "date";
  const headings = areAlike ? fields : [table.format.priceColumn ?? "close"];
  const side = blocks[0].columns[0] < blocks[0].date ? "right" : "left";
  const note = `There are ${blocks.length} columns of dates, and each price is read on the nearest one to its ${side}.`;
  return {
    ...reshaped(table, note, (row) => split(row, strands, table.header.length)),
    header: [dateHeading, ...headings, ...(hasSymbols ? [] : ["symbol"])],
    headRows: [],
  };
}

/** Where a market's tickers share one column of dates, each named above its own price. */
function groupedStrands(table: Table, header: readonly string[], blocks: readonly Block[]): Strand[] | undefined {
  const groups = blocks.map((block) => {
    const [first] = pricesIn(table, header, block);
    return block.columns.filter((at) => header[at] === header[first]).map((column) => ({ date: block.date, column }));
  });
  if (groups.some((group) => group.length === 0) || groups.every((group) => group.length === 1)) return undefined;
  const prices = groups.flat();
  const names = table.headRows
    .map(({ cells }) => prices.map(({ column }) => cells[column] ?? ""))
    .findLast((cells) => cells.every(isFilled) && new Set(cells).size === cells.length);
  return names && prices.map(({ date, column }, i) => ({ date, symbol: names[i], columns: [column] }));
}

/** Of blocks that differ in their headings. Undefined if the further dates are only a detail of the row, such as an expiry. */
function pricesOf(
  table: Table,
  header: readonly string[],
  blocks: readonly Block[],
  names: readonly Cell[] | undefined,
): Strand[] | undefined {
  const named = blocks.map((block, i) => ({ ...block, symbol: names?.[i], columns: pricesIn(table, header, block) }));
  if (names && named.every(({ columns }) => columns.length > 0)) return named;
  const dates = blocks.map(({ date }) => date);
  const others = [...header.keys()].filter((column) => !dates.includes(column));
  if (table.format.priceColumn || !headsTickers(table, others)) return undefined;
  const strands = blocks.map((block) => tickersIn(table, header, block));
  return strands.every((found) => found.length > 0) ? strands.flat() : undefined;
}

/** The block's one price, under a field's name or under none. */
function pricesIn({ format }: Table, header: readonly string[], { date, columns }: Block): number[] {
  const fields = columns.map((column) => header[column]);
  if (fields.join() === "") return [...columns];
  if (header[date] !== "" && roleOf(header[date]) !== "time") return [];
  const { priceColumn } = format;
  if (priceColumn) return columns.filter((at) => plainHeading(header[at]) === plainHeading(priceColumn)).slice(0, 1);
  return PRICE_ROLES.flatMap((role) => columnsOf(fields, role))
    .slice(0, 1)
    .map((at) => columns[at]);
}

function tickersIn({ sample }: Table, header: readonly string[], { date, columns }: Block): Strand[] {
  const dates = sample.map(({ cells }) => cells[date]).filter((cell) => !isMissing(cell));
  if (2 * new Set(dates).size <= dates.length && roleOf(header[date]) !== "time") return [];
  const isText = (column: number): boolean => mostly(sample, column, (cell) => !isNumeric(cell));
  const prices = columns.filter((column) => roleOf(header[column]) !== "volume" && !isText(column));
  if (prices.some((column) => header[column] === "")) return [];
  const named = withoutOtherFields(prices.map((column) => [header[column], column]));
  return named.map(([symbol, column]) => ({ date, symbol, columns: [column] }));
}

function split(row: Row, strands: readonly Strand[], width: number): Row[] {
  const { line, cells } = row;
  // A row may stop where the series to its right have ended, but not within one.
  const isCut = ({ date, columns }: Strand): boolean =>
    [date, ...columns].some((at) => at < cells.length) && [date, ...columns].some((at) => at >= cells.length);
  const fault = cells.length > width || strands.some(isCut) ? row.fault : undefined;
  return strands.flatMap(({ date, symbol, columns }) => {
    const own = [date, ...columns].map((column) => cells[column] ?? "");
    if (!own.some(isFilled)) return [];
    const isAlone = own.filter(isFilled).length === 1 && !isDateText(own[0]);
    return { line, cells: symbol === undefined || isAlone ? own : [...own, symbol], fault };
  });
}

function unnamedBlocks(table: Table, blocks: readonly Block[]): InputError {
  const names = table.header.map(() => "");
  blocks.forEach(({ date, columns }, i) => {
    const fields = columns.map((column) => withoutFiller(table.header[column]));
    names[date] = "date";
    names[columns[PRICE_ROLES.flatMap((role) => columnsOf(fields, role))[0] ?? 0]] = `SYMBOL${i + 1}`;
  });
  const cause = `there are ${blocks.length} columns of dates with prices, and nothing says whose each is`;
  return new InputError(`${cause}; put in their symbols: ${settleWith("columns", names.join())}`, table.headerPlace);
}

/** For a wide file whose further dates could not be matched with its prices. */
export function unusedDateNotes({ header, sample }: Table, { date }: TimeColumns, { series }: Layout): string[] {
  const lastPrice = series.reduce((last, { price = 0 }) => Math.max(last, price), 0);
  const differs = (column: number): boolean =>
    mostly(sample, column, isDateText) &&
    sample.some(({ cells }) => isDateText(cells[column] ?? "") && cells[column] !== cells[date]);
  const unused = [...header.keys()].slice(0, lastPrice).find(differs);
  if (unused === undefined) return [];
  const doubt = `Column ${unused + 1} holds other dates, but every price is read on the date in column ${date + 1}`;
  return [`${doubt}; if some prices belong to those, give them a file of their own.`];
}
