import { DAY_MS, HOUR_MS, MINUTE_MS, parseEpoch, SECOND_MS, utcMidnight } from "../../../src/market/time.js";
import type { Cell } from "./rows.js";

export type DateOrder = "dmy" | "mdy";

/** A time as it was written. */
export interface Stamp {
  /** The date and clock time, counted as if they were UTC. */
  readonly wallMs: number;
  /** Undefined if the text names no offset. */
  readonly offsetMs: number | undefined;
}

const MAX_STAMP_LENGTH = 80;
const MONTHS = [
  "jan|ene|gen",
  "feb|f[eé]v",
  "mar|mär|mrz",
  "apr|avr|abr",
  "ma[yig]",
  "jun|juin|giu",
  "jul|juil|lug",
  "aug|ao[uû]|ago",
  "sep|set",
  "o[ckt]t",
  "nov",
  "d[eéi][cz]",
].map((starts) => new RegExp(`^(?:${starts})`, "i"));

const YEAR_FIRST = /^(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?|(\d\d)(\d\d))$/;
export const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/;
const NAMED =
  /^(?:(\d{4}|\d\d?)(?:st|nd|rd|th)?[-/. ]{0,2}(\p{L}{3,10})|(\p{L}{3,10})[-/. ]{1,2}(\d\d?)(?:st|nd|rd|th)?(?!\d))[-/., ]{0,3}(\d{4}|\d\d?)$/u;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,:](\d{1,9}))?)? ?([ap]m\b)? ?(.*)$/i;
const COMPACT = /^((?:19|20)\d{6})[T _-]?(\d{4}(?:\d\d(?:\d{3})?)?)(Z?)$/;
/** A date of any spelling before `HHMMSS`, as in `20231201;101500` or `2023-12-01, 101500 EST`. */
const SEPARATED = /^((?:19|20)\d{6}|\d+[-/]\w+[-/]\d+)[;, ] ?(\d{6})( [A-Z]{3,4})?$/;
/** The day on which an entry was posted, before the day on which it took effect. */
const POSTED = /^[\d/-]+ as of /;
const OFFSET = /^(?:GMT|UTC)? ?([+-])(\d\d?)(?::?(\d\d))?(?: ?\(.*\)| [A-Z]{3,4})?$/;

function parseDate(text: string, order: DateOrder): number | undefined {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return utcMidnight(Number(iso[1]), Number(iso[2] ?? iso[4]), Number(iso[3] ?? iso[5]));
  const numeric = YEAR_LAST.exec(text);
  if (numeric) {
    const [day, month] = order === "dmy" ? [numeric[1], numeric[2]] : [numeric[2], numeric[1]];
    return utcMidnight(fullYear(numeric[3]), Number(month), Number(day));
  }
  const named = NAMED.exec(text.replace(WEEKDAY, ""));
  if (!named) return undefined;
  const month = 1 + MONTHS.findIndex((start) => start.test(named[2] ?? named[3]));
  const [year, day] = named[1]?.length === 4 ? [named[1], named[5]] : [named[5], named[1] ?? named[4]];
  return utcMidnight(fullYear(year), month, Number(day));
}

/** Two digits stand for 1969 to 2068, as in POSIX. */
function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length !== 2 ? year : year + (year < 69 ? 2000 : 1900);
}

/** The date and the clock time, either of which may be empty. */
export function splitStamp(stamp: string): [date: string, clock: string] {
  const text = stamp.includes(" as of ") ? stamp.replace(POSTED, "") : stamp;
  const colon = text.indexOf(":");
  if (colon < 0) {
    const compact = COMPACT.exec(text) ?? SEPARATED.exec(text);
    return compact ? [compact[1], withColons(compact[2]) + (compact[3] ?? "")] : [text, ""];
  }
  const start = Math.max(0, colon - (text[colon - 2] >= "0" && text[colon - 2] <= "9" ? 2 : 1));
  return [text.slice(0, start).replace(/[T_,; ]{1,3}$/, ""), text.slice(start)];
}

/** Spells out `HHMM`, `HHMMSS` and `HHMMSSmmm`, and leaves other text alone. */
export function withColons(clock: string): string {
  const match = /^(\d\d)(\d\d)(?:(\d\d)(\d{3})?)?$/.exec(clock);
  return match ? `${match[1]}:${match[2]}:${match[3] ?? "00"}.${match[4] ?? "0"}` : clock;
}

function atClock(midnightMs: number, clock: string): Stamp | undefined {
  if (clock === "") return { wallMs: midnightMs, offsetMs: undefined };
  const match = CLOCK.exec(clock);
  if (!match) return undefined;
  const [, hours, minutes, seconds = "0", fraction = "", half, zone] = match;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  const wholeMs = midnightMs + hour * HOUR_MS + Number(minutes) * MINUTE_MS + Number(seconds) * SECOND_MS;
  const wallMs = (wholeMs * 1000 + Number(fraction.padEnd(6, "0").slice(0, 6))) / 1000;
  if (/^(?:Z|UTC|GMT)$/i.test(zone)) return { wallMs, offsetMs: 0 };
  // An abbreviation settles nothing: CST and IST each name three zones.
  if (/^(?:[A-Z]{1,3}T)?$/.test(zone)) return { wallMs, offsetMs: undefined };
  const offset = OFFSET.exec(zone);
  if (!offset || Number(offset[2]) > 14 || Number(offset[3] ?? 0) > 59) return undefined;
  const sizeMs = Number(offset[2]) * HOUR_MS + Number(offset[3] ?? 0) * MINUTE_MS;
  return { wallMs, offsetMs: offset[1] === "-" ? -sizeMs : sizeMs };
}

/** Days from 1899-12-30, where spreadsheets start counting, to 1970-01-01. */
const SERIAL_OF_EPOCH = 25_569;
export const SERIAL = /^[1-7]\d{4}(?:[.,]\d+)?$/;

/** Reads a date with or without a clock time, an epoch, and if allowed a spreadsheet's serial number. */
export function stampParser(order: DateOrder, allowSerials: boolean = false): (text: string) => Stamp | undefined {
  let lastDate = "";
  let midnightMs: number | undefined;
  return (text) => {
    if (text.length > MAX_STAMP_LENGTH) return undefined;
    const [date, clock] = splitStamp(text.replace(/[\u00a0\u202f]/g, " "));
    if (date !== lastDate) midnightMs = parseDate(date, order);
    lastDate = date;
    if (midnightMs !== undefined) return atClock(midnightMs, clock);
    if (allowSerials && SERIAL.test(text)) {
      const [days, fraction = ""] = text.split(/[.,]/);
      // Up to seven decimals of a day cannot tell milliseconds apart, so they stand for a whole second.
      const stepMs = fraction.length > 7 ? 1 : SECOND_MS;
      const clockMs = Math.round((Number(`0.${fraction}`) * DAY_MS) / stepMs) * stepMs;
      return { wallMs: (Number(days) - SERIAL_OF_EPOCH) * DAY_MS + clockMs, offsetMs: undefined };
    }
    // An epoch with an exponent has been through a spreadsheet, which rounds it to six digits.
    const epochMs = /^\d+(?:[.,]\d+)?$/.test(text) ? parseEpoch(Number(text.replace(",", "."))) : undefined;
    return epochMs === undefined ? undefined : { wallMs: epochMs, offsetMs: 0 };
  };
}

/** Whether the cell is a time of any spelling, an epoch included. */
export function isStamp(cell: Cell): boolean {
  return (stampParser("dmy")(String(cell)) ?? stampParser("mdy")(String(cell))) !== undefined;
}

/** Whether the cell is a date that could not be taken for a number. */
export function isDateText(cell: Cell): boolean {
  return typeof cell === "string" && !/^\d+(?:[.,]\d+)?$/.test(cell) && isStamp(cell);
}
