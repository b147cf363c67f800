import { isDateText } from "../table/date-spellings.js";
import { columnsOf } from "../table/headings.js";
import { mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import type { FillColumns } from "./columns.js";
import { headed } from "./headings.js";

const OTHER_DATE = /settle|expir|matur|process|valu/i;

/** Of a broker's several times, names the trade's own so that it is the one to be read. */
export function withTradeTime(table: Table, { isPlain }: FillColumns): Table {
  const { header, sample } = table;
  const known = headed(header, "time");
  const dated = [...header.keys()].filter((i) => !OTHER_DATE.test(header[i]) && mostly(sample, i, isDateText));
  const clocked = known.filter((i) => !isPlain && mostly(sample, i, (cell) => /\d:\d\d/.test(String(cell))));
  const [column] = columnsOf(header, "time").length > 0 ? clocked : [...known, ...dated];
  if (column === undefined) return table;
  return { ...table, header: header.with(column, `date (${header[column].replace(/[()]/g, " ")})`) };
}
