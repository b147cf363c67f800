import { InputError } from "../../../src/errors.js";
import { isTotalLabel } from "../table/headings.js";
import { numberReader } from "../table/numbers.js";
import { type Cell, isMissing, isRemark, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import type { TimeReader } from "../table/times.js";
import { count, quote, quoteAll } from "../wording.js";
import { FIELDS, type Field, type ForecastColumns, USUAL_CONFIDENCE } from "./columns.js";
import type { Written } from "./conventions.js";
import { isSameLevel, levelOf } from "./measures.js";

const MAX_FORECASTS = 2_000_000;
const MAX_AMOUNT = 1e100;
const PERCENT = /\s?%(?=\)?$)/;

interface ForecastRows {
  readonly rows: (Written & { readonly timeMs: number })[];
  readonly skippedLines: number[];
  readonly percentCells: ReadonlySet<Field>;
  readonly notes: readonly string[];
}

const withoutPercent = (row: Row): Row => ({
  ...row,
  cells: row.cells.map((cell) => (typeof cell === "string" ? cell.replace(PERCENT, "") : cell)),
});

export async function readForecastRows(
  table: Table,
  columns: ForecastColumns,
  times: TimeReader,
  confidence?: number,
): Promise<ForecastRows> {
  const { header, sample } = table;
  const readTime = times.start();
  const numbers = await numberReader(
    { ...table, sample: sample.map(withoutPercent) },
    FIELDS.flatMap((field) => columns.of[field] ?? []),
  );
  const refuse = (cause: string, line?: number): InputError => new InputError(cause, { file: table.path, line });
  const isInPercent = new Map<Field, boolean>();
  const amountOf = (row: Row, field: Field): number | undefined => {
    const column = columns.of[field];
    if (column === undefined || isMissing(row.cells[column])) return undefined;
    const isPercent = PERCENT.test(String(row.cells[column]));
    const amount = numbers.read(isPercent ? withoutPercent(row) : row, column);
    const fault = (cause: string): InputError =>
      refuse(`${quote(row.cells[column])} under ${quote(header[column])} ${cause}`, row.line);
    if (amount === undefined || Math.abs(amount) >= MAX_AMOUNT) throw fault("is not a usable number");
    if (amount === 0) return amount;
    if (isInPercent.get(field) === !isPercent)
      throw fault("is in another unit than the cells above; write % in all or none");
    isInPercent.set(field, isPercent);
    return field === "pit" && isPercent ? amount / 100 : amount;
  };
  const levelAt = ({ cells }: Row): number | undefined => {
    const [, digits, percent] = /^(\d*[.,]?\d+) ?(%)?$/.exec(String(cells[columns.level ?? -1])) ?? [];
    return digits === undefined ? undefined : levelOf(digits, percent !== undefined);
  };
  // A column of levels has few values, which tells it from a fund's alpha.
  const levels = [...new Set(sample.filter((row) => !isRemark(row, table)).map(levelAt))];
  const hasLevels = levels.length <= 5 && levels.every((level) => level !== undefined && level >= 0.9);
  const level = confidence ?? levels.find((one) => isSameLevel(one, USUAL_CONFIDENCE)) ?? levels[0];
  const rows: ForecastRows["rows"] = [];
  const skippedLines: number[] = [];
  let others = 0;
  for await (const chunk of table.chunks()) {
    for (const row of chunk) {
      const { cells, line, fault } = row;
      const timeMs = readTime(row);
      const isText = isRemark(row, table) || cells.some(isTotalLabel);
      if (timeMs === undefined && (isText || cells.every((cell, i) => cell === header[i]))) continue;
      if (fault) throw refuse(fault, line);
      if (timeMs === undefined) throw refuse(`the time is missing or cannot be read in ${quoteAll(cells)}`, line);
      if (hasLevels && !isSameLevel(levelAt(row) ?? level, level)) {
        others++;
        continue;
      }
      const [pnl, valueAtRisk, es, pit, volatility] = FIELDS.map((field) => amountOf(row, field));
      if (pit !== undefined && (pit < 0 || pit > 1))
        throw refuse(`pit is a probability, from 0 to 1, not ${pit}`, line);
      if (volatility !== undefined && volatility < 0) throw refuse("the volatility is negative", line);
      const isViolated = flagOf(cells[columns.violation ?? -1]);
      if (pnl === undefined || valueAtRisk === undefined) skippedLines.push(line);
      else rows.push({ line, timeMs, pnl, var: valueAtRisk, es, pit, volatility, isViolated });
    }
    if (rows.length + skippedLines.length > MAX_FORECASTS)
      throw refuse(`the file has more than the limit of ${count(MAX_FORECASTS)} forecasts`);
  }
  if (rows.length === 0 && others > 0)
    throw refuse(`no row is at a confidence of ${level}; pass --confidence ${levels.join(" or ")}`);
  if (rows.length === 0) throw refuse("no row has both a pnl and a var");
  const ofLevels =
    others > 0 ? [`Rows at another confidence than ${level}, which are left out: ${count(others)}.`] : [];
  const percentCells = new Set(FIELDS.filter((field) => isInPercent.get(field)));
  return { rows, skippedLines, percentCells, notes: [...numbers.notes, ...ofLevels] };
}

function flagOf(cell: Cell = ""): boolean | undefined {
  if (/^(?:1|1\.0|true|yes)$/i.test(String(cell))) return true;
  return /^(?:0|0\.0|false|no)$/i.test(String(cell)) ? false : undefined;
}
