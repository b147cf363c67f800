import { isStamp } from "../table/date-spellings.js";
import { isTotalLabel, plainHeading } from "../table/headings.js";
import { isMissing } from "../table/rows.js";
import { count } from "../wording.js";
import type { PositionColumns } from "./columns.js";
import type { Entry } from "./entries.js";

const SUMMARY = /^(?:|summary|position|aggregate|total|subtotal)$/;
const LOT = /^(?:(?:tax|open)?lots?|detail)$/;

export const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(b);
export const sumOf = (entries: readonly Entry[]): number =>
  entries.reduce((sum, { quantity = 0 }) => sum + quantity, 0);
/** Brokers round each lot to three or four decimals. */
const addUpTo = (lots: readonly Entry[], { quantity = 0 }: Entry): boolean =>
  Math.abs(Math.abs(sumOf(lots)) - Math.abs(quantity)) <= Math.min(5e-4 * lots.length, 1e-3 * Math.abs(quantity));

/** Leaves out the lots of each holding that also has a row for their sum. */
export function withoutRepeatedLots(
  entries: readonly Entry[],
  columns: PositionColumns,
): { entries: Entry[]; notes: string[] } {
  const level = levelColumn(entries, columns);
  const repeated = new Set<Entry>();
  const notes: string[] = [];
  const runs = holdingsIn(entries, columns, level);
  const splits = runs.map((run) => (level === undefined ? byShape(run, columns) : byLevel(run, level)));
  // Two equal lots look like a summary with its one lot, unless the table has others of that shape.
  const [first, second] = splits.filter(({ summaries }) => summaries.length > 0);
  const isByChance = level === undefined && !second && first?.lots.length === 1 && areTwins(first);
  for (const [index, run] of runs.entries()) {
    const isDoubted = isByChance && splits[index] === first;
    const { summaries, lots } = isDoubted ? NO_SPLIT : splits[index];
    const { symbol, quantity, row } = summaries[0] ?? run[0];
    const total = sumOf(summaries);
    if (summaries.length > 0) for (const lot of lots) repeated.add(lot);
    if (summaries.length > 0 && lots.length > 0 && !addUpTo(lots, { ...summaries[0], quantity: total }))
      notes.push(`The lots of ${symbol} add up to ${sumOf(lots)}, but the ${total} on line ${row.line} is used.`);
    if (isDoubted || (level === undefined && summaries.length === 0 && run.length > 2 && addUpTo(run.slice(1), run[0])))
      notes.push(
        `The ${quantity} of ${symbol} on line ${row.line} is added to the rows below it; if it is their sum, remove it.`,
      );
  }
  if (repeated.size > 0) {
    const [{ row }] = repeated;
    notes.unshift(`Lots counted once, in their summary rows: ${count(repeated.size)}, the first on line ${row.line}.`);
  }
  return { entries: entries.filter((entry) => !repeated.has(entry)), notes };
}

const wordAt = ({ row }: Entry, column: number): string => plainHeading(row.cells[column] ?? "");

/** A column such as Interactive Brokers' DataDiscriminator, known by its words. */
function levelColumn(entries: readonly Entry[], { symbol }: PositionColumns): number | undefined {
  const held = entries.filter(({ quantity }) => quantity !== undefined);
  return [...(held[0]?.row.cells.keys() ?? [])].find(
    (column) =>
      column !== symbol &&
      held.every((entry) => [SUMMARY, LOT].some((words) => words.test(wordAt(entry, column)))) &&
      held.some((entry) => LOT.test(wordAt(entry, column))) &&
      held.some((entry) => wordAt(entry, column) !== "" && SUMMARY.test(wordAt(entry, column))),
  );
}

/** The rows of each holding. A lot may leave out the symbol, or have its date in that place. */
function holdingsIn(entries: readonly Entry[], columns: PositionColumns, level: number | undefined): Entry[][] {
  const runs = new Map<string | number, Entry[]>();
  let run: Entry[] = [];
  const keyOf = ({ row, symbol, option, code, account }: Entry): string =>
    JSON.stringify([row.cells[columns.portfolio ?? -1], account, option ?? (symbol || code)]);
  for (const [index, entry] of entries.entries()) {
    if (entry.quantity === undefined) continue;
    const follows = run.length > 0 && (isNameless(entry, run[0]) || keyOf(entry) === keyOf(run[0]));
    if (!follows) {
      // Marked lots may stand anywhere in the table.
      const key = level === undefined ? index : keyOf(entry);
      run = runs.get(key) ?? [];
      runs.set(key, run);
    }
    run.push(entry);
  }
  return [...runs.values()].filter(({ length }) => length > 1);
}

const isDate = (cell: string | number = ""): boolean => /\d\D+\d|^\d{8}$/.test(String(cell)) && isStamp(cell);

function isNameless({ symbol, code, description, row }: Entry, holding: Entry): boolean {
  const isOwn = (text: string, above: string): boolean => text === "" || text === above || /\blots?\b/i.test(text);
  const hasNoSymbol = symbol === "" || (/\D/.test(symbol) && isDate(symbol));
  return (
    hasNoSymbol && isOwn(code, holding.code) && isOwn(description, holding.description) && !row.cells.some(isTotalLabel)
  );
}

interface Split {
  readonly summaries: readonly Entry[];
  readonly lots: readonly Entry[];
}

const NO_SPLIT: Split = { summaries: [], lots: [] };

const areTwins = ({ summaries: [summary], lots: [lot] }: Split): boolean =>
  summary.symbol === lot.symbol && !summary.row.cells.some(isTotalLabel);

function byLevel(run: readonly Entry[], level: number): Split {
  const lots = run.filter((entry) => LOT.test(wordAt(entry, level)));
  return { summaries: run.filter((entry) => !lots.includes(entry) && (entry.symbol || entry.code) !== ""), lots };
}

/** Unmarked, a summary is the sum of the rows next to it, and differs from them: they have dates, or it has the name. */
function byShape(run: readonly Entry[], { lotId = -1 }: PositionColumns): Split {
  const [first] = run;
  // A blank row of totals may follow the last holding's lots.
  const nameless = run.slice(1).filter((entry) => entry.symbol !== first.symbol);
  const length = nameless.findIndex((_, i) => addUpTo(nameless.slice(0, i + 1), first)) + 1;
  if (length > 0) return { summaries: [first], lots: nameless.slice(0, length) };
  const named = run.filter(({ symbol }) => symbol === first.symbol);
  for (const summary of [first, named[named.length - 1]]) {
    const lots = named.filter((entry) => entry !== summary);
    if (lots.length > 0 && addUpTo(lots, summary) && standsOut(summary, lots, lotId))
      return { summaries: [summary], lots };
  }
  return NO_SPLIT;
}

function standsOut({ row, symbol }: Entry, lots: readonly Entry[], lotId: number): boolean {
  const isLot = (lot: Entry, column: number): boolean =>
    column === lotId
      ? !isMissing(lot.row.cells[column])
      : isDate(lot.row.cells[column]) || LOT.test(wordAt(lot, column));
  return row.cells.some(
    (cell, column) =>
      (isTotalLabel(cell) && cell !== symbol && lots.every((lot) => lot.row.cells[column] !== cell)) ||
      ((isMissing(cell) || /^(?:various|multiple)/i.test(String(cell))) && lots.every((lot) => isLot(lot, column))),
  );
}
