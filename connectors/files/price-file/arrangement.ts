import type { Table } from "../table/table.js";
import { type TimeReader, timeReader } from "../table/times.js";
import { withCommonYears } from "./era-dates.js";
import { findLayout } from "./layout.js";
import { withLocalDates } from "./local-dates.js";
import { oldestQuotesFirst } from "./one-sided.js";
import { stackOwnDates, unusedDateNotes } from "./own-dates.js";
import { withQualifiedSymbols } from "./qualified-symbols.js";
import type { Layout } from "./series.js";
import { codeColumn } from "./symbol-column.js";

/** Where a file keeps its times, symbols and prices. */
export interface Arrangement {
  /** The rows as they are to be read. Its notes are the guesses that can change a figure. */
  readonly table: Table;
  readonly times: TimeReader;
  readonly layout: Layout;
}

export async function arrange(opened: Table): Promise<Arrangement> {
  const stacked = stackOwnDates(opened);
  const long = withCommonYears(stacked ?? opened);
  const written = await timeReader(long);
  const found = findLayout(long, written.columns, await codeColumn(long));
  const layout: Layout = stacked ? { ...found, kind: "wide" } : found;
  const qualified = await withQualifiedSymbols(long, layout);
  const { times, guesses } = await withLocalDates(qualified, written, layout);
  const table =
    layout.kind === "ticks" && !times.dateOnly ? await oldestQuotesFirst(qualified, times, layout) : qualified;
  const doubts = found.kind === "wide" ? unusedDateNotes(long, times.columns, found) : [];
  return { table: { ...table, notes: [...table.notes, ...guesses, ...doubts] }, times, layout };
}
