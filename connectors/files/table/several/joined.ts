import { SAMPLE_ROWS } from "../../limits.js";
import { columnsOf, plainHeading } from "../headings.js";
import { heldRows, isRemark, type Row } from "../rows.js";

interface Rows {
  readonly header: readonly string[];
  readonly isJson: boolean;
  chunks(): AsyncIterable<Row[]>;
}

const ROLES = ["time", "symbol", "quantity", "side", "price", "close", "portfolio"] as const;

/**
 * Several tables as one, with their columns matched by heading or by meaning.
 * @param symbols Of each table, to go in a further column.
 */
export async function joined<T extends Rows>(tables: readonly T[], symbols?: readonly string[]): Promise<T> {
  const keys = tables.map(({ header }) => keysOf(header));
  const headings = new Map(tables.flatMap(({ header }, i) => header.map((text, j) => [keys[i][j], text] as const)));
  const rows: Row[] = [];
  for (const [i, table] of tables.entries()) {
    const columns = [...headings.keys()].map((key) => keys[i].indexOf(key));
    for await (const chunk of table.chunks()) {
      for (const row of chunk) {
        const cells = columns.map((column) => row.cells[column] ?? "");
        if (symbols) cells.push(isRemark(row, table) ? "" : symbols[i]);
        rows.push({ ...row, cells });
      }
    }
  }
  return {
    ...tables[0],
    header: [...headings.values(), ...(symbols ? ["symbol"] : [])],
    headRows: [],
    sample: rows.slice(0, SAMPLE_ROWS),
    chunks: heldRows(rows).chunks,
  };
}

function keysOf(header: readonly string[]): string[] {
  const plain = header.map(plainHeading);
  const keys = plain.map(
    (text, column) => `${text} ${plain.slice(0, column).filter((other) => other === text).length}`,
  );
  for (const role of ROLES) {
    const columns = columnsOf(header, role);
    // Of a date and a clock time, neither stands for the other.
    if (role === "time" ? columns.length === 1 : columns.length > 0) keys[columns[0]] = role;
  }
  return keys;
}
