import type { Row } from "../table/rows.js";
import type { Table } from "../table/table.js";

/** The table with each row turned into others, and a note that says so. */
export function reshaped(table: Table, note: string, reshape: (row: Row) => Row | Row[]): Table {
  return {
    ...table,
    notes: [...table.notes, note],
    sample: table.sample.flatMap(reshape),
    async *chunks(): AsyncGenerator<Row[]> {
      for await (const rows of table.chunks()) yield rows.flatMap(reshape);
    },
  };
}
