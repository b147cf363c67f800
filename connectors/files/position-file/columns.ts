import { InputError } from "../../../src/errors.js";
import { isStamp } from "../table/date-spellings.js";
import { columnsOf, plainHeading } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { isFilled, mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { requireDecoded } from "../text.js";
import { quote, quoteAll, settleWith } from "../wording.js";

export interface PositionColumns {
  readonly symbol: number;
  readonly quantity: number;
  readonly side?: number;
  readonly portfolio?: number;
  readonly hasHeader: boolean;
  /** The heading rules out money and weights. */
  readonly areSurelyUnits: boolean;
}

export function findPositionColumns(table: Table): PositionColumns {
  const { header, headerPlace, sample } = table;
  if (!header.some(isFilled)) return unnamedColumns(table);
  const [symbol] = columnsOf(header, "symbol");
  const [units] = columnsOf(header, "quantity");
  const quantity = units ?? columnsOf(header, "vagueQuantity").find((column) => mostly(sample, column, isNumeric));
  if (symbol === undefined || quantity === undefined) {
    for (const heading of header) requireDecoded(heading, headerPlace);
    const sought = symbol === undefined ? "a symbol" : "a quantity in units (weights and money values will not do)";
    const cause = `none of the columns ${quoteAll(header)} is ${sought}; if one is, name the columns in order`;
    throw new InputError(`${cause}: ${settleWith("columns", "symbol,quantity")}`, headerPlace);
  }
  for (const column of [symbol, quantity]) {
    if (header.filter((heading) => plainHeading(heading) === plainHeading(header[column])).length === 1) continue;
    throw new InputError(`two columns are headed ${quote(header[column])}; remove one`, headerPlace);
  }
  requireOneDate(table);
  const side = sideColumn(table, symbol);
  const portfolio = columnsOf(header, "portfolio").find((column) => mostly(sample, column, isFilled));
  const hasHeader = table.headRows.some(({ line }) => line === headerPlace.line);
  return { symbol, quantity, side, portfolio, hasHeader, areSurelyUnits: units !== undefined };
}

function sideColumn({ header, headerPlace, sample }: Table, symbol: number): number | undefined {
  const named = columnsOf(header, "side").find((column) => mostly(sample, column, isFilled));
  const likely = [...header.keys()].find(
    (column) =>
      column !== symbol &&
      !/term|period|rating/i.test(header[column]) &&
      mostly(sample, column, (cell) => /^(?:long|short|buy|sell)$/i.test(String(cell))),
  );
  if (named !== undefined || likely === undefined || /^pos|type$/i.test(header[likely])) return named ?? likely;
  const cause = `the column ${quote(header[likely])} may give the side of each position; if so, head it "side"`;
  throw new InputError(`${cause}, or ${settleWith("columns", "symbol,quantity,side")}; if not, remove it`, headerPlace);
}

/** Lots add up, but the same book on several days does not. */
function requireOneDate({ header, headerPlace, sample }: Table): void {
  const column = header.findIndex((heading) =>
    /^(?:asof|(?:report|snapshot|position|valuation)date)/.test(plainHeading(heading)),
  );
  const dates = [...new Set(sample.map(({ cells }) => cells[column] ?? "").filter(isStamp))];
  if (dates.length < 2) return;
  throw new InputError(
    `${quote(header[column])} has several dates, ${quoteAll(dates)}; keep one day's rows`,
    headerPlace,
  );
}

function unnamedColumns({ header, headerPlace, sample }: Table): PositionColumns {
  const used = [...header.keys()].filter((column) => mostly(sample, column, isFilled));
  const isAllNumbers = (column: number): boolean => sample.every(({ cells }) => isNumeric(cells[column] ?? "0"));
  if (used.length !== 2) {
    const cause = `no header says what ${quoteAll(sample[0].cells)} are; name the columns in order`;
    throw new InputError(`${cause}: ${settleWith("columns", "symbol,quantity")}`, headerPlace);
  }
  const [symbol, quantity] = isAllNumbers(used[0]) && !mostly(sample, used[1], isNumeric) ? used.toReversed() : used;
  return { symbol, quantity, hasHeader: false, areSurelyUnits: false };
}
