import type { ComponentChildren, VNode } from "preact";
import { Empty, LOADING, useFirst } from "./layout.js";

export interface Column<Row> {
  readonly title: string;
  /** `number` aligns right, `prose` wraps, and `wide` is left out on a phone. */
  readonly class?: string;
  cell(row: Row): ComponentChildren;
}

interface TableProps<Row> {
  readonly columns: readonly Column<NoInfer<Row>>[];
  /** Undefined while they load. */
  readonly rows: readonly Row[] | undefined;
  readonly empty?: string;
  /** How many to show until more are asked for. */
  readonly first?: number;
}

export function Table<Row>({ columns, rows, empty, first = Number.POSITIVE_INFINITY }: TableProps<Row>): VNode {
  const [shown, more] = useFirst(rows ?? [], first);
  if (!rows?.length) return <Empty>{rows ? empty : LOADING}</Empty>;
  return (
    <div class="scroller">
      <table>
        <Headings columns={columns} />
        <tbody>
          {shown.map((row, i) => (
            <tr key={i}>
              <Cells columns={columns} row={row} />
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}

export function Headings<Row>({ columns }: { columns: readonly Column<Row>[] }): VNode {
  return (
    <thead>
      <tr>
        {columns.map((column, i) => (
          <th key={i} scope="col" class={column.class}>
            {column.title}
          </th>
        ))}
      </tr>
    </thead>
  );
}

export function Cells<Row>({ columns, row }: { columns: readonly Column<Row>[]; row: Row }): VNode {
  return (
    <>
      {columns.map((column, i) => (
        <td key={i} class={column.class}>
          {column.cell(row)}
        </td>
      ))}
    </>
  );
}
