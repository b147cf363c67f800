// Lots add up, but the same book on several days does not.
import { InputError } from "../../../src/errors.js";
import { isStamp } from "../table/date-spellings.js";
import { columnsOf, plainHeading } from "../table/headings.js";
import type { Cell, Row } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { quote, quoteAll } from "../wording.js";
import type { PositionColumns } from "./columns.js";
import { accountOf, type Entry, heldBy, securityOf } from "./entries.js";

const SNAPSHOT_DATE =
  /^(?:asof|stichtag|(?:report|snapshot|position|valuation|holdings?|cob|business|statement|nav)date)/;
const KEEP_ONE = "keep one day's rows";

export function requireOneDate({ header, headerPlace }: Table, rows: readonly Row[]): void {
  // Beside weights, a bare date is that of a fund's holdings and not of a lot.
  const isOfFund = header.some((heading) => /^weight/i.test(heading));
  const column = header
    .map(plainHeading)
    .findIndex((name) => SNAPSHOT_DATE.test(name) || (isOfFund && name === "date"));
  const dates = [...new Set(rows.map(({ cells }) => cells[column] ?? ""))].filter(isStamp);
  const mayBeOfLots = plainHeading(header[column] ?? "") === "date" && rows.length < 3 * dates.length;
  if (dates.length < 2 || mayBeOfLots) return;
  throw new InputError(`${quote(header[column])} has several dates, ${quoteAll(dates)}; ${KEEP_ONE}`, headerPlace);
}

/** A bare date may be of either. It is the book's if most holdings come on every date, some with the same units. */
export function severalDatesNotes(
  { header, headerPlace }: Table,
  entries: readonly Entry[],
  columns: PositionColumns,
): string[] {
  const column = columnsOf(header, "time").find((at) => !/trade|open/i.test(header[at]));
  if (
    column === undefined ||
    (columns.side !== undefined && header.some((heading) => /^(?:action|buy)/i.test(heading)))
  )
    return [];
  const datesOf = (some: readonly Entry[]): Cell[] =>
    [...new Set(some.map(({ row }) => row.cells[column] ?? ""))].filter(isStamp);
  const holdings = heldBy(entries, (entry) => `${accountOf(entry, columns)}\n${securityOf(entry)}`);
  const repeated = holdings.filter((lots) => datesOf(lots).length > 1);
  if (repeated.length === 0) return [];
  const dates = datesOf(entries);
  const daily = repeated.filter((lots) => datesOf(lots).length === dates.length);
  const stays = (lots: readonly Entry[]): boolean => lots.some((lot, i) => lot.quantity === lots[i + 1]?.quantity);
  const hasCosts = header.some((heading) => /cost|paid/i.test(heading));
  const name = quote(header[column]);
  if (daily.length > 1 && 2 * daily.length > holdings.length && daily.some(stays) && !hasCosts) {
    const cause = `${name} has several dates, ${quoteAll(dates)}, with the same holdings on each`;
    throw new InputError(`${cause}; ${KEEP_ONE}, or if they are lots, head that column "acquired"`, headerPlace);
  }
  const symbols = quoteAll([...new Set(repeated.map(([lot]) => securityOf(lot)))]);
  return [
    `Rows of ${symbols} that differ in ${name} are added up as lots; if each is the whole holding on its date, ${KEEP_ONE}.`,
  ];
}
