import { plainHeading } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import { mostly, type Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { QUALIFIERS, type Qualifier } from "../vendors/price-rows.js";
import { quoteAll } from "../wording.js";
import { reshaped } from "./reshaped.js";
import type { Layout } from "./series.js";
import { varies } from "./varies.js";

/** Fewer spellings than for a missing number, since NA and ND are series of bonds. */
const BLANK = /^-?$/;

/** Keeps an issuer's bonds and options apart from its share, where the file lists them all under one symbol. */
export async function withQualifiedSymbols(table: Table, { series: [{ symbol }] }: Layout): Promise<Table> {
  if (typeof symbol === "string") return table;
  const { header, sample } = table;
  const used: (Qualifier & { column: number })[] = [];
  for (const qualifier of QUALIFIERS) {
    const column = header.findIndex((heading) => qualifier.headings.includes(plainHeading(heading)));
    if (column < 0 || mostly(sample, column, (cell) => !qualifier.values.test(String(cell)))) continue;
    if (await varies(table, column)) used.push({ ...qualifier, column });
  }
  if (used.length === 0) return table;
  const qualify = (row: Row): Row => {
    const { cells } = row;
    if (row.fault || (cells[symbol] ?? "") === "" || !cells.some(isNumeric)) return row;
    const suffixes = used
      .filter(({ column, plain }) => !BLANK.test(String(cells[column] ?? "")) && !plain.test(String(cells[column])))
      .map(({ column, joiner }) => joiner + cells[column]);
    return { ...row, cells: cells.with(symbol, cells[symbol] + suffixes.join("")) };
  };
  const example = sample.map(qualify).find(({ cells }, i) => cells[symbol] !== sample[i].cells[symbol])?.cells[symbol];
  const columns = quoteAll(used.map(({ column }) => header[column]));
  const note = `An ordinary share keeps its symbol, and other securities have their ${columns} added to it`;
  return reshaped(table, `${note}${example ? `, as in ${example}` : ""}.`, qualify);
}
