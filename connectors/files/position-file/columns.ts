import { InputError } from "../../../src/errors.js";
import { columnsOf, plainHeading } from "../table/headings.js";
import { DECIMAL_MARKS, isNumeric, parseNumber } from "../table/number-spellings.js";
import { type Cell, isFilled, mostly, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { requireDecoded } from "../text.js";
import { quote, quoteAll } from "../wording.js";
import { guessedColumns } from "./column-advice.js";
import { fieldColumns, namesHoldings, symbolColumns, unitColumns } from "./headings.js";
import { sideColumn } from "./side-column.js";

export interface PositionColumns {
  readonly symbol: number;
  readonly quantity: number;
  /** Of a table that has long and short units in two columns. */
  readonly shortQuantity?: number;
  readonly side?: number;
  /** Says cash, margin or short. */
  readonly marginType?: number;
  readonly portfolio?: number;
  /** Filled on lots, and not on their summary. */
  readonly lotId?: number;
  readonly hasHeader: boolean;
  /** The heading rules out money and weights. */
  readonly areSurelyUnits: boolean;
}

export function findPositionColumns(table: Table): PositionColumns {
  const { header, headerPlace, sample } = table;
  if (!header.some(isFilled)) return unnamedColumns(table);
  const symbol = symbolColumn(table);
  const [units] = unitColumns(header);
  const isOfNumbers = (column: number): boolean => mostly(sample, column, isNumeric);
  const vague = units ?? columnsOf(header, "vagueQuantity").find(isOfNumbers);
  const [long, short] = [fieldColumns(header, "longQuantity")[0], fieldColumns(header, "shortQuantity")[0]];
  const shortQuantity = vague === undefined && long !== undefined ? short : undefined;
  const quantity = vague ?? (shortQuantity === undefined ? provenUnits(table) : long);
  if (symbol === undefined || quantity === undefined) {
    for (const heading of header) requireDecoded(heading, headerPlace);
    const sought = symbol === undefined ? "a symbol" : "a quantity in units (weights and money values will not do)";
    const cause = `none of the columns ${quoteAll(header)} is ${sought}`;
    throw new InputError(`${cause}; ${guessedColumns(table, symbol, quantity)}`, headerPlace);
  }
  for (const column of [symbol, quantity]) {
    if (header.filter((heading) => plainHeading(heading) === plainHeading(header[column])).length === 1) continue;
    throw new InputError(`two columns are headed ${quote(header[column])}; remove one`, headerPlace);
  }
  requireOneBlock(table);
  const portfolio = columnsOf(header, "portfolio").find((column) => mostly(sample, column, isFilled));
  const side = sideColumn(table, { symbol, quantity, portfolio });
  const marginType = header.findIndex(
    (heading, column) =>
      /type$/i.test(heading) && sample.some(({ cells }) => /^(?:cash|margin)$/i.test(`${cells[column]}`)),
  );
  const hasHeader = table.headRows.some(({ line }) => line === headerPlace.line);
  return {
    symbol,
    quantity,
    shortQuantity,
    side,
    marginType,
    lotId: fieldColumns(header, "lotId").at(0),
    portfolio,
    hasHeader,
    areSurelyUnits: units !== undefined,
  };
}

/** Of two tables side by side, one's symbols would get the other's units. */
function requireOneBlock({ header, headerPlace }: Table): void {
  const gap = header.findIndex((heading, i) => heading === "" && namesHoldings(header.slice(0, i)));
  if (gap < 0 || !namesHoldings(header.slice(gap))) return;
  throw new InputError(
    `a second table of positions begins after column ${gap + 1}; put it below the first`,
    headerPlace,
  );
}

/** Under "Stock" or "Security" may be names, with the tickers under "Code". */
function symbolColumn({ header, sample }: Table): number | undefined {
  const [likeliest, ...others] = symbolColumns(header);
  const isName = (cell: Cell): boolean =>
    /\s/.test(String(cell)) && !/ (?:Equity|Index|Curncy|Comdty)$/.test(`${cell}`);
  const holdsNames = fieldColumns(header, "description").includes(likeliest) && mostly(sample, likeliest, isName);
  const code = others.find((column) => plainHeading(header[column]) === "code" && mostly(sample, column, isFilled));
  return holdsNames ? (code ?? likeliest) : likeliest;
}

/** A column that, times the price, gives another. */
function provenUnits({ header, sample }: Table): number | undefined {
  const [price] = fieldColumns(header, "price");
  const isProven = (column: number, { cells }: Row): boolean =>
    DECIMAL_MARKS.some((mark) => {
      const numbers = cells.map((cell) => parseNumber(cell, mark) ?? Number.NaN);
      const isProduct = (value: number): boolean => Math.abs((numbers[column] * numbers[price]) / value - 1) < 1e-3;
      return numbers.some((value, other) => other !== column && other !== price && isProduct(value));
    });
  return fieldColumns(header, "doubtfulQuantity").find((column) => {
    const rows = sample.filter(({ cells }) => isNumeric(cells[column] ?? ""));
    return 2 * rows.filter((row) => isProven(column, row)).length > rows.length;
  });
}

function unnamedColumns(table: Table): PositionColumns {
  const { header, headerPlace, sample } = table;
  const used = [...header.keys()].filter((column) => mostly(sample, column, isFilled));
  const isAllNumbers = (column: number): boolean => sample.every(({ cells }) => isNumeric(cells[column] ?? "0"));
  if (used.length !== 2) {
    const cause = `no header says what ${quoteAll(sample[0].cells)} are`;
    throw new InputError(`${cause}; ${guessedColumns(table)}`, headerPlace);
  }
  const [symbol, quantity] = isAllNumbers(used[0]) && !mostly(sample, used[1], isNumeric) ? used.toReversed() : used;
  return { symbol, quantity, hasHeader: false, areSurelyUnits: false };
}
