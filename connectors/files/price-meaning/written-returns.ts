import { InputError } from "../../../src/errors.js";
import { columnsOf, plainHeading } from "../table/headings.js";
import { isNumeric, parseNumber } from "../table/number-spellings.js";
import { type Cell, mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { withRows } from "../table/with-rows.js";
import { RETURN_HEADING } from "../vendors/price-units.js";
import { quote, settleWith } from "../wording.js";
import { unitRemedy } from "./returns.js";

const withoutPercent = (cell: Cell): Cell => (typeof cell === "string" ? cell.replace(/(?<=\d)\s?%/, "") : cell);
const isPercent = (cell: Cell): boolean => withoutPercent(cell) !== cell && isNumeric(withoutPercent(cell));
const PRICE_ROLES = ["close", "price", "adjustedClose", "bid", "vaguePrice"] as const;

/** A table that has no prices, but says by a heading or by per cent signs that it has returns. Any other stays as it is. */
export function withWrittenReturns(table: Table): Table {
  const { header, headerPlace, sample, format } = table;
  if (format.priceColumn || PRICE_ROLES.some((role) => columnsOf(header, role).length > 0)) return table;
  const times = columnsOf(header, "time");
  const columns = [...header.keys()].filter((column) => !times.includes(column));
  const percents = columns.filter((column) => mostly(sample, column, isPercent));
  const figures = [...percents, ...columns.filter((column) => mostly(sample, column, isNumeric))];
  const isHeaded = figures.length === 1 && RETURN_HEADING.test(plainHeading(header[figures[0]]));
  const arePercents = percents.length > 0 && percents.length === figures.length;
  // Without a column of symbols, a heading is itself the symbol.
  const isField = isHeaded && (columnsOf(header, "symbol").length > 0 || format.symbol !== undefined);
  if (!isField && !arePercents) return table;
  if (format.returns === undefined || (arePercents && !format.returns.endsWith("percent"))) {
    const cause = `the values under ${quote(header[figures[0]])} look like returns, not prices`;
    const remedy = arePercents
      ? `${settleWith("returns", "percent")}; for yields, remove the % signs`
      : unitAdvice(sample.map(({ cells }) => cells[figures[0]] ?? ""));
    throw new InputError(`${cause}; if they are, ${remedy}`, headerPlace);
  }
  const plain = withRows(table, (row) => ({ ...row, cells: row.cells.map(withoutPercent) }));
  return { ...plain, header: isField ? header.with(figures[0], "close") : header };
}

function unitAdvice(cells: readonly Cell[]): string {
  const values = cells.flatMap((cell) => parseNumber(cell, ".") ?? parseNumber(cell, ",") ?? []);
  if (values.every((value) => Math.abs(value - 1) < 0.3))
    return `take 1 from each, and ${settleWith("returns", "decimal")}`;
  return unitRemedy(Math.hypot(...values) / Math.sqrt(values.length));
}
