import type { Command } from "commander";
import { flagOf } from "../../connectors/files/wording.js";
import { type FileFormat, fileFormat } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";

const OPTIONS: Readonly<Record<keyof FileFormat, readonly [value: string, description: string]>> = {
  timezone: ["zone", "zone of clock times that name none, such as UTC or America/New_York"],
  dateOrder: ["order", "dmy or mdy, for dates such as 01/02/2025"],
  decimal: ["mark", '"." or ",", for numbers such as 1.234'],
  encoding: ["name", "code page of a file that is not Unicode, such as windows-1252"],
  columns: ["names", "names of the columns in order, in place of a header, such as time,open,high,low,close"],
  symbol: ["symbol", "symbol of a file that names none (default: the file's name)"],
  priceColumn: ["heading", 'column to take the price from, such as "Adj Close"'],
  sheet: ["name", "sheet of a workbook that has several"],
  table: ["title", "table of a file that has several: its title, numbers such as 1,3, or all"],
  stamp: ["side", "start or end: which end of its bar a row's time is (default: start)"],
  priceScale: ["factor", "what turns a file's numbers into prices, such as 1e-9; 1 reads them as they stand"],
  negativePrices: ["meaning", "midpoints, if a minus only marks a midpoint of bid and ask as at CRSP, or real"],
  returns: ["unit", "the file holds returns: percent, decimal, log or log-percent"],
  adjust: ["mode", "none, to pass over a file's split factors, roll gaps and adjusted closes (default: auto)"],
  splits: ["list", "splits that a file does not state, such as NVDA@2024-06-10=10:1"],
  unitChanges: ["list", "dates from which prices are in another unit, such as EZJ@2020-04-22=0.01"],
  rolls: ["list", "rolls, with the new contract's price less the old one's, such as CL@2024-05-21=-0.42"],
};

export function addFileOptions(command: Command): Command {
  for (const [key, [value, description]] of Object.entries(OPTIONS)) {
    command.option(`${flagOf(key)} <${value}>`, description);
  }
  return command;
}

/** Picks the file options out of a command's parsed options. */
export function fileFormatOf(options: object): FileFormat {
  const given = Object.entries(options)
    .filter(([key, value]) => key in OPTIONS && value !== undefined)
    .map(([key, value]) => [
      key,
      key === "columns" ? String(value).split(",") : key === "priceScale" ? Number(value) : value,
    ]);
  const result = fileFormat.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  throw new InputError(
    result.error.issues.map(({ path, message }) => `${flagOf(String(path[0]))}: ${message}`).join("\n"),
  );
}
