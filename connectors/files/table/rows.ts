/** Text is trimmed. A number comes from a format that has them, and so has no decimal mark to settle. */
export type Cell = string | number;

export interface Row {
  /** Where the row starts, counted from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** Why the cells cannot be trusted to lie under their headings. */
  readonly fault?: string;
}

/** The rows of one table, from its title to its footers. */
export interface Block {
  readonly title: string | undefined;
  readonly rows: readonly Row[];
}

/** What each file format comes down to. Blank rows are left out. */
export interface RowSource {
  /** Delimited text only. */
  readonly delimiter?: string;
  /** The column names, in a format that keeps them apart from the rows. */
  readonly keys?: readonly string[];
  /** Of a workbook in which several sheets hold figures and none was chosen. `chunks` gives the first. */
  readonly sheets?: readonly { readonly name: string; readonly rows: readonly Row[] }[];
  /** Each guess made in decoding the file. */
  readonly notes?: readonly string[];
  /** Each call starts again from the top. */
  chunks(): AsyncIterable<Row[]>;
}

export function heldRows(rows: readonly Row[], delimiter?: string): RowSource {
  return {
    delimiter,
    async *chunks(): AsyncGenerator<Row[]> {
      for (let start = 0; start < rows.length; start += CHUNK_ROWS) yield rows.slice(start, start + CHUNK_ROWS);
    },
  };
}

const CHUNK_ROWS = 1024;

const MISSING = /^(?:|\.+|[-–—]+|\?|null|none|nil|nan|nat|n\/?[ad]|n\.a\.?|<na>|\\n|#n\/a.*|#na|#nv)$/i;

export function isMissing(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && MISSING.test(cell));
}

export function isFilled(cell: Cell): boolean {
  return cell !== "";
}

/** Whether most of the values that a column has in these rows pass the test. */
export function mostly(rows: readonly Row[], column: number, test: (cell: Cell) => boolean): boolean {
  const values = rows.map(({ cells }) => cells[column]).filter((cell) => !isMissing(cell));
  return values.length > 0 && 2 * values.filter(test).length >= values.length;
}

/** The most common value, and on a tie the largest. */
export function commonest(values: readonly number[]): { value: number; times: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, times] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, times };
}

/** A whole row in one cell, as when it has another separator than the file or is quoted from end to end. */
export function isUnsplit({ cells }: Row, columns: number): boolean {
  const [text, ...others] = cells.filter(isFilled).map(String);
  const parts = others.length === 0 ? (text ?? "").split(/[\t;|,]/) : [];
  return parts.length >= Math.max(2, columns) && parts.filter((part) => /^[\s"(+-]*\d/.test(part)).length >= 2;
}

/** A title or footer, which has one cell. A damaged row of data must not pass for one. */
export function isRemark(row: Row, { header, isJson }: { header: readonly string[]; isJson: boolean }): boolean {
  return !isJson && row.cells.filter(isFilled).length < 2 && !isUnsplit(row, header.length);
}
