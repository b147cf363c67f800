import { isNumeric } from "../table/number-spellings.js";
import { type Cell, isFilled, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";

/** Whether a column has two values anywhere among the rows of data. */
export async function varies(table: Table, column: number): Promise<boolean> {
  const isData = ({ cells, fault }: Row): boolean =>
    !fault && cells.some(isNumeric) && cells.filter(isFilled).length > 2;
  const first: Cell | undefined = (table.sample.find(isData) ?? table.sample[0]).cells[column];
  for await (const rows of table.chunks())
    if (rows.some((row) => row.cells[column] !== first && isData(row))) return true;
  return false;
}
