import Table from "cli-table3";
import { printable } from "./log.js";

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}

export function printLine(line: string = ""): void {
  process.stdout.write(`${printable(line)}\n`);
}

const FIGURE = /^([-+]?[\d,.]+(e[-+]\d+)?%?|-|)$/;

const cellText = (text: string): string => printable(text).replaceAll("\n", " ");

/** Columns of figures are aligned to the right. */
export function printTable(head: readonly string[], rows: readonly (readonly string[])[]): void {
  const table = new Table({
    head: head.map(cellText),
    colAligns: head.map((_, column) => (rows.every((row) => FIGURE.test(row[column])) ? "right" : "left")),
    style: { head: [], border: [], compact: true },
  });
  for (const row of rows) table.push(row.map(cellText));
  printLine(table.toString());
}
