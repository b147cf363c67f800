import { parseNumber } from "../table/number-spellings.js";
import type { NumberReader } from "../table/numbers.js";
import type { Cell, Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { NO_PRICE_MARKERS, type PriceConvention } from "../vendors/price-units.js";
import { count, quote, settleWith } from "../wording.js";
import { conventionsOf, signedCloses } from "./conventions.js";

/** A table and its numbers, with the vendor's markers, signs and units gone from its prices. */
export interface PlainPrices {
  readonly table: Table;
  readonly numbers: NumberReader;
  /** Complete once the file has been read through. */
  guesses(): string[];
}

/** No market's price is a whole number this large. */
const IMPLAUSIBLE_PRICE = 1e10;
/** A marker within this factor of the column's other values is one of them. */
const NEAR = 2;

export function plainPrices(table: Table, numbers: NumberReader, columns: readonly number[]): PlainPrices {
  const { negativePrices } = table.format;
  const hasMidpoints = negativePrices ? negativePrices === "midpoints" : signedCloses(table).includes(columns[0]);
  const markers = new Markers(table.sample, columns, hasMidpoints);
  const { scale, guesses } = scaleOf(
    table,
    conventionsOf(table),
    columns.flatMap((column) => markers.pricesUnder(column)),
  );
  // 1e-9 has no exact double, but 1e9 has.
  const parts = Math.abs(Math.round(1 / scale) * scale - 1) < 1e-12 ? Math.round(1 / scale) : 1 / scale;
  let firstMidpointLine: number | undefined;
  const read = (row: Row, column: number): number | undefined => {
    const value = numbers.read(row, column);
    if (value === undefined) return undefined;
    if (hasMidpoints && value < 0) firstMidpointLine ??= row.line;
    return (hasMidpoints ? Math.abs(value) : value) / parts;
  };
  return {
    table: {
      ...table,
      async *chunks(): AsyncGenerator<Row[]> {
        markers.seen.clear();
        for await (const rows of table.chunks()) yield rows.map((row) => markers.blanked(row));
      },
    },
    numbers: scale === 1 && !hasMidpoints ? numbers : { ...numbers, read },
    guesses: () => [
      ...guesses,
      ...[...markers.seen].map(
        ([cell, times]) => `${quote(cell)} is taken to mean no price, in ${count(times)} cells.`,
      ),
      ...(firstMidpointLine === undefined || negativePrices ? [] : [midpointsNote(firstMidpointLine)]),
    ],
  };
}

function midpointsNote(line: number): string {
  return `A negative price, as on line ${line}, is CRSP's midpoint of bid and ask, and is used without its sign. To keep the sign, ${settleWith("negativePrices", "real")}.`;
}

function scaleOf(
  { format }: Table,
  found: readonly PriceConvention[],
  sampled: readonly number[],
): { scale: number; guesses: string[] } {
  if (format.priceScale !== undefined) return { scale: format.priceScale, guesses: [] };
  const sizes = sampled.filter((price) => price !== 0).map(Math.abs);
  const areWholeFrom = (least: number): boolean =>
    sizes.length > 0 &&
    sizes.every(Number.isInteger) &&
    2 * sizes.filter((size) => size >= least).length > sizes.length;
  for (const { vendor, fixedPoint } of found) {
    if (!fixedPoint || !areWholeFrom(fixedPoint.least)) continue;
    const guess = `Prices are taken to be ${vendor}'s, in units of ${fixedPoint.unit}, and are scaled. To read them as they stand, ${settleWith("priceScale", "1")}.`;
    return { scale: fixedPoint.unit, guesses: [guess] };
  }
  const doubt = `Prices such as ${sizes[0]} look like fixed-point numbers, but are read as they stand. If their unit is 1e-9, ${settleWith("priceScale", "1e-9")}.`;
  return { scale: 1, guesses: areWholeFrom(IMPLAUSIBLE_PRICE) ? [doubt] : [] };
}

function roughly(cell: Cell = ""): number {
  return parseNumber(cell, ".") ?? parseNumber(cell, ",") ?? Number(cell || Number.NaN);
}

/** Empties the cells that stand for no price. */
class Markers {
  /** How often the latest pass met each. */
  readonly seen = new Map<string, number>();
  private readonly values: ReadonlySet<number>;
  private readonly verdicts = new Map<string, boolean>();

  constructor(
    private readonly sample: readonly Row[],
    private readonly columns: readonly number[],
    private readonly isZeroOne: boolean,
  ) {
    this.values = new Set(isZeroOne ? [...NO_PRICE_MARKERS, 0] : NO_PRICE_MARKERS);
  }

  /** Those of the first rows. */
  pricesUnder(column: number): number[] {
    return this.sample
      .map(({ cells }) => roughly(cells[column]))
      .filter((value) => Number.isFinite(value) && !this.values.has(value));
  }

  blanked(row: Row): Row {
    let cells: Cell[] | undefined;
    for (const column of this.columns) {
      const cell = row.cells[column] ?? "";
      if (!this.mayBeOne(cell) || !this.isOne(roughly(cell), column)) continue;
      cells ??= [...row.cells];
      cells[column] = "";
      this.seen.set(String(cell), (this.seen.get(String(cell)) ?? 0) + 1);
    }
    return cells ? { ...row, cells } : row;
  }

  /** Spares nearly every cell a second parsing. */
  private mayBeOne(cell: Cell): boolean {
    if (typeof cell === "number" || this.isZeroOne) return true;
    return cell.startsWith("-9") || (cell.length >= 10 && /^(?:9\.?22|999|1\.79|1\.?84)/.test(cell));
  }

  private isOne(value: number, column: number): boolean {
    if (!this.values.has(value)) return false;
    const key = `${column} ${value}`;
    const isNear = (price: number): boolean => price / value > 1 / NEAR && price / value < NEAR;
    if (!this.verdicts.has(key)) this.verdicts.set(key, !this.pricesUnder(column).some(isNear));
    return this.verdicts.get(key) === true;
  }
}
