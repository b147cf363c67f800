import { InputError } from "../../../src/errors.js";
import { readNumber } from "../../../src/market/json-message.js";
import { remembered } from "../../../src/math/remembered.js";
import { MAX_POSITION_ROWS } from "../limits.js";
import { isTotalLabel, plainHeading } from "../table/headings.js";
import { numberReader } from "../table/numbers.js";
import { type Cell, isRemark, type Row } from "../table/rows.js";
import { notASymbol, symbolReader } from "../table/symbols.js";
import type { Table } from "../table/table.js";
import { timeText } from "../table/time-columns.js";
import { timeReader } from "../table/times.js";
import { count } from "../wording.js";
import { isCancel, PLAIN_SIDE, type Said, saidBy } from "./actions.js";
import type { FillColumns } from "./columns.js";
import type { Desk } from "./desk.js";
import { doubtOf } from "./doubts.js";
import { withTradeTime } from "./trade-time.js";

/** One row of a history. A number that cannot be read stays text, to be refused with its cause. */
export interface Entry extends Said {
  readonly line: number;
  readonly cells: readonly Cell[];
  readonly timeMs: number | undefined;
  /** Among the rows of its time, from the top and from 1. */
  readonly place: number;
  readonly id: string | undefined;
  readonly portfolio: string | undefined;
  readonly symbol: string | undefined;
  readonly quantity: number | string | undefined;
  readonly price: number | string | undefined;
  readonly cancels: string | undefined;
  readonly corrects: string | undefined;
  /** It needs nothing that is known of brokers. */
  readonly isPlain: boolean;
  /** Its cells may not lie under their headings. */
  readonly isDamaged: boolean;
  readonly fault: string | undefined;
}

export function textAt({ cells }: Pick<Row, "cells">, column: number | undefined): string | undefined {
  return column === undefined || (cells[column] ?? "") === "" ? undefined : String(cells[column]).trim();
}

/** In the file's order, without titles and totals. */
export async function readEntries(
  table: Table,
  columns: FillColumns,
  { placeDate, symbols }: Desk,
): Promise<{ entries: Entry[]; time: number; notes: string[] }> {
  const times = await timeReader(withTradeTime(table, columns), columns.broker?.dateOrder);
  const readTime = times.start();
  const readName = symbolReader(table.path);
  const numbers = await numberReader(
    table,
    [columns.quantity, columns.price].filter((column) => column !== undefined),
  );
  const numberAt = (row: Row, column: number | undefined): number | string | undefined => {
    const text = textAt(row, column);
    if (column === undefined) return undefined;
    return numbers.read(row, column) ?? (readNumber(text) === undefined ? text : "?");
  };
  const symbolOf = ({ cells, line }: Row): string | undefined => {
    const names = columns.symbols.flatMap((column) => readName(codeIn(cells[column]), line) ?? []);
    const own = names.map((name) => symbols?.nameOf(name) ?? name);
    return own.find((name) => symbols?.listingOf(name)) ?? own[0];
  };
  const sayings = new Map<string, Said>();
  const places = new Map<number | undefined, number>();
  const entries: Entry[] = [];
  for await (const rows of table.chunks()) {
    for (const row of rows) {
      const { cells, line } = row;
      const writtenMs = readTime(row);
      // A row with a time is a fill, even for a book that is named Total.
      if (writtenMs === undefined && isText(row, table)) continue;
      const timeMs = writtenMs !== undefined && times.dateOnly ? placeDate(writtenMs) : writtenMs;
      const place = (places.get(timeMs) ?? 0) + 1;
      places.set(timeMs, place);
      const words = columns.actions.map((column) => textAt(row, column) ?? "");
      const said = remembered(sayings, words.join("\n"), () => saidBy(words));
      const symbol = symbolOf(row);
      const symbolCell = cells[columns.symbols[0]];
      const [cancels, corrects] = [textAt(row, columns.cancels), textAt(row, columns.corrects)];
      const takesTradesTime = (cancels ?? corrects) !== undefined && timeText(row, times.columns).trim() === "";
      const timeFault = timeMs === undefined && !takesTradesTime ? "time is missing or cannot be read" : undefined;
      const needsSymbol = cancels === undefined && !isCancel(said.action);
      entries.push({
        ...said,
        line,
        cells,
        timeMs,
        place,
        id: textAt(row, columns.id),
        portfolio: readName(cells[columns.portfolio ?? -1], line) ?? textAt(row, columns.portfolio),
        symbol,
        quantity: cancels === undefined ? numberAt(row, columns.quantity) : undefined,
        price: cancels === undefined ? numberAt(row, columns.price) : undefined,
        cancels,
        corrects,
        isPlain:
          columns.isPlain &&
          (cancels !== undefined || !columns.isSided || words[0] === "" || PLAIN_SIDE.test(plainHeading(words[0]))),
        isDamaged: row.fault !== undefined,
        fault:
          row.fault ??
          timeFault ??
          doubtOf(said, row, columns) ??
          (symbol === undefined && needsSymbol ? notASymbol(symbolCell) : undefined),
      });
    }
    requireRoom(table.path, entries);
  }
  return { entries, time: times.columns.date, notes: [...times.notes, ...numbers.notes] };
}

/** A security's name may come with its code, as in "World Fund / ISIN IE0000000001". */
function codeIn(cell: Cell = ""): Cell {
  return / ISIN:? ([A-Z]{2}[A-Z\d]{9}\d)$/.exec(String(cell))?.[1] ?? cell;
}

function isText(row: Row, table: Table): boolean {
  const { cells } = row;
  const isTotal = cells.some(isTotalLabel) || /\btotals?$/i.test(String(cells[0]));
  return isTotal || isRemark(row, table) || table.header.every((heading, i) => heading === (cells[i] ?? ""));
}

/** Rows of one time keep their order too, which in a file that is newest first is from the bottom. */
export function oldestFirst(entries: readonly Entry[]): Entry[] {
  const timesMs = entries.flatMap(({ timeMs }) => timeMs ?? []);
  const trend = timesMs.reduce((sum, timeMs, i) => sum + Math.sign(timeMs - (timesMs[i - 1] ?? timeMs)), 0);
  return (trend < 0 ? entries.toReversed() : entries).toSorted((a, b) => (a.timeMs ?? 0) - (b.timeMs ?? 0));
}

export function requireRoom(file: string, fills: readonly unknown[]): void {
  if (fills.length > MAX_POSITION_ROWS)
    throw new InputError(`the file has more than the limit of ${count(MAX_POSITION_ROWS)} fills`, { file });
}
