import type { ParquetParsers, SchemaElement } from "hyparquet";
import type { IANAZone } from "luxon";
import { DAY_MS, formatDate, formatTime, MINUTE_MS } from "../../../../src/market/time.js";
import type { Cell } from "../rows.js";

/** Times as milliseconds with a fraction, since a `Date` would drop microseconds. */
export const TIME_PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (millis) => Number(millis),
  timestampFromMicroseconds: (micros) => Number(micros) / 1000,
  timestampFromNanoseconds: (nanos) => Number(nanos / 1000n) / 1000,
  dateFromDays: (days) => days * DAY_MS,
};

const UNITS_IN_MS = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };
/** What a `Date` can hold. Some writers mark "never" with the largest integer. */
const MAX_TIME_MS = 8.64e15;

/** Spells a column's values as a text file would. `zone` is the one that the writer kept its instants in. */
export function cellWriter(element: SchemaElement, zone: IANAZone | undefined): (value: unknown) => Cell {
  const writeTime = timeWriter(element, zone);
  return (value) => {
    if (value === null || value === undefined || Number.isNaN(value)) return "";
    if (writeTime) return Math.abs(Number(value)) < MAX_TIME_MS ? writeTime(Number(value)) : String(value);
    if (typeof value === "number") return element.type === "FLOAT" ? shortestFloat(value) : value;
    // A long id, or an epoch in nanoseconds, keeps its digits as text.
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    return typeof value === "object" ? "(nested value)" : String(value).trim();
  };
}

function timeWriter(
  { type, logical_type: logical, converted_type: converted }: SchemaElement,
  zone: IANAZone | undefined,
): ((value: number) => string) | undefined {
  if (converted === "DATE") return formatDate;
  if (logical?.type === "DATE") return (days) => formatDate(days * DAY_MS);
  if (logical?.type === "TIME") return (units) => formatTime(units / UNITS_IN_MS[logical.unit]).slice(11, -1);
  if (logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC) return (wallMs) => formatTime(wallMs).slice(0, -1);
  const isInstant = logical?.type === "TIMESTAMP" || converted?.startsWith("TIMESTAMP") || type === "INT96";
  return isInstant ? (timeMs) => localMidnight(timeMs, zone) ?? formatTime(timeMs) : undefined;
}

/** With its offset, so that a column of them is seen to hold dates. */
function localMidnight(timeMs: number, zone: IANAZone | undefined): string | undefined {
  if (zone === undefined || timeMs % (15 * MINUTE_MS) !== 0) return undefined;
  const wallMs = timeMs + zone.offset(timeMs) * MINUTE_MS;
  return wallMs % DAY_MS === 0 ? `${formatDate(wallMs)}T00:00:00${zone.formatOffset(timeMs, "short")}` : undefined;
}

/** The decimal that a 32-bit float stands for: 20.43, and not 20.430000305. */
function shortestFloat(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
