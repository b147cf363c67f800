import { columnsOf } from "../table/headings.js";
import { mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { ERAS } from "../vendors/price-rows.js";
import { reshaped } from "./reshaped.js";

const ERA_DATE = /^(\d{2,3})(\/\d\d\/\d\d)$/;

/** Rewrites the years of an exchange that counts them from another start. */
export function withCommonYears(table: Table): Table {
  const era = ERAS.find(({ heading }) => table.header.includes(heading));
  const [column] = columnsOf(table.header, "time");
  const isOfEra = (cell: string | number): boolean => Number(ERA_DATE.exec(String(cell))?.[1]) >= (era?.firstYear ?? 0);
  if (!era || !mostly(table.sample, column, isOfEra)) return table;
  const common = (_: string, year: string, rest: string): string => `${Number(year) + era.yearZero}${rest}`;
  return reshaped(table, `Years are counted from ${era.yearZero}, as in ${era.place}.`, (row) =>
    column < row.cells.length
      ? { ...row, cells: row.cells.with(column, String(row.cells[column]).replace(ERA_DATE, common)) }
      : row,
  );
}
