import Table from "cli-table3";

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}

export function printLine(line: string = ""): void {
  process.stdout.write(`${line}\n`);
}

const FIGURE = /^([-+]?[\d,.]+(e[-+]\d+)?%?|-|)$/;

/** Columns of figures are aligned to the right. */
export function printTable(head: readonly string[], rows: readonly (readonly string[])[]): void {
  const table = new Table({
    head: [...head],
    colAligns: head.map((_, column) => (rows.every((row) => FIGURE.test(row[column])) ? "right" : "left")),
    style: { head: [], border: [], compact: true },
  });
  for (const row of rows) table.push([...row]);
  printLine(table.toString());
}
