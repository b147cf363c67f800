import type { Row } from "./rows.js";
import type { Table } from "./table.js";

/** The same table with each row of data changed. */
export function withRows(table: Table, change: (row: Row) => Row): Table {
  return {
    ...table,
    sample: table.sample.map(change),
    async *chunks(): AsyncGenerator<Row[]> {
      for await (const rows of table.chunks()) yield rows.map(change);
    },
  };
}
