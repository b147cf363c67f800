import { InputError } from "../../src/errors.js";
import { columnsOf, plainHeading } from "./table/headings.js";
import { isNumeric } from "./table/number-spellings.js";
import { isFilled, mostly } from "./table/rows.js";
import type { Table } from "./table/table.js";
import { requireDecoded } from "./text.js";
import { quote, quoteAll, settleWith } from "./wording.js";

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
  // Under a heading such as "Position" or "Type", the values give a side away.
  const side =
    columnsOf(header, "side").find((column) => mostly(sample, column, isFilled)) ??
    [...header.keys()].find(
      (column) =>
        column !== symbol &&
        mostly(sample, column, (cell) => /^(?:long|short|buy|sell)$/i.test(String(cell))) &&
        !/term|period/i.test(header[column]),
    );
  const portfolio = columnsOf(header, "portfolio").find((column) => mostly(sample, column, isFilled));
  const hasHeader = table.headRows.some(({ line }) => line === headerPlace.line);
  return { symbol, quantity, side, portfolio, hasHeader, areSurelyUnits: units !== undefined };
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
