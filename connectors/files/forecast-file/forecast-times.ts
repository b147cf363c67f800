import { DAY_MS } from "../../../src/market/time.js";
import { isStamp, SERIAL } from "../table/date-spellings.js";
import { columnsOf } from "../table/headings.js";
import { mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { type TimeReader, timeReader } from "../table/times.js";

/** A backtest needs little of its times but their order, so it can take numbers that a file of prices could not. */
export async function forecastTimes(table: Table): Promise<TimeReader> {
  const { header, sample } = table;
  const first = Number(sample[0].cells[0]);
  const isDated = [...header.keys()].some(
    (column) =>
      mostly(sample, column, isStamp) &&
      (column === 0 ||
        columnsOf(header, "time").includes(column) ||
        !mostly(sample, column, (cell) => Number.isFinite(Number(cell)))),
  );
  if (isDated) return timeReader(table);
  const named = columnsOf(header, "time");
  const serial = [...named, ...(header[0] === "" ? [0] : [])].find((column) =>
    mostly(sample, column, (cell) => SERIAL.test(String(cell))),
  );
  if (serial !== undefined) return timeReader({ ...table, header: header.with(serial, `date (${header[serial]})`) });
  const isNumbered =
    (header[0] === "" || /^(?:index|obs|t|day)$/i.test(header[0])) &&
    sample.every(({ cells }, i) => Number(cells[0]) === first + i);
  if (!isNumbered) return timeReader(table);
  return {
    columns: { date: 0, areSerials: false },
    dateOnly: true,
    notes: new Set(["The rows are numbered and not dated, so each is taken for one day, counted from 1970."]),
    start:
      () =>
      ({ cells }) =>
        /^\d{1,7}$/.test(String(cells[0])) ? Number(cells[0]) * DAY_MS : undefined,
  };
}
