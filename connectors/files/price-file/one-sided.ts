import { InputError } from "../../../src/errors.js";
import { MAX_REVERSED_ROWS } from "../limits.js";
import { plainHeading } from "../table/headings.js";
import { isMissing, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import type { TimeReader } from "../table/times.js";
import { EVENT_COLUMNS } from "../vendors/price-rows.js";
import { count } from "../wording.js";
import type { Layout, Series } from "./series.js";
import type { Skips } from "./skips.js";

export function carriedNotes({ carriedSides }: Skips): string[] {
  return carriedSides > 0
    ? [`Quotes with one side, which keep the other from the quote before: ${count(carriedSides)}.`]
    : [];
}

/** The column that says whether a row's price is a trade's, a bid or an ask, in a file that has one. */
export function eventColumn({ header, sample }: Table): Series["event"] {
  const plain = header.map(plainHeading);
  for (const { headings, beside, shown, events } of EVENT_COLUMNS) {
    const column = plain.findIndex((heading) => headings.includes(heading));
    if (column < 0 || (beside && !plain.includes(beside))) continue;
    const kinds = new Map(Object.entries(events));
    const values = sample.map(({ cells }) => String(cells[column]));
    const hasSides = values.some((value) => (kinds.get(value.toLowerCase()) ?? "trade") !== "trade");
    if (!shown || (hasSides && values.some((value) => shown.test(value)))) return { column, kinds };
  }
  return undefined;
}

/** A side is carried from row to row, so a file that needs it and runs backwards is turned round first. */
export async function oldestQuotesFirst(table: Table, times: TimeReader, { series: [series] }: Layout): Promise<Table> {
  const { bid = -1, ask = -1, event } = series;
  const isOneSided = ({ cells }: Row): boolean => isMissing(cells[bid]) !== isMissing(cells[ask]);
  if (!event && !table.sample.some(isOneSided)) return table;
  const readTime = times.start();
  const timesMs = table.sample.flatMap((row) => (row.fault ? undefined : readTime(row)) ?? []);
  const steps = (sign: number): number =>
    timesMs.filter((timeMs, i) => Math.sign(timeMs - timesMs[i - 1]) === sign).length;
  if (steps(-1) <= 2 * steps(1)) return table;
  const chunks: Row[][] = [];
  let held = 0;
  for await (const rows of table.chunks()) {
    chunks.push(rows.toReversed());
    held += rows.length;
    if (held <= MAX_REVERSED_ROWS) continue;
    const cause = `the quotes have one side and are newest first, and at most ${count(MAX_REVERSED_ROWS)} can be turned round`;
    throw new InputError(`${cause}; sort the file oldest first`, { file: table.path });
  }
  chunks.reverse();
  return {
    ...table,
    notes: [...table.notes, "The rows are newest first, and were read from the last."],
    async *chunks(): AsyncGenerator<Row[]> {
      yield* chunks;
    },
  };
}
