import { textAs } from "../config-values.js";
import { type Calendar, dayOf } from "../market/hours/calendar.js";
import { DAY_MS, parseDate, parseIsoTime } from "../market/time.js";
import { record } from "../schema/records.js";
import { flag, number } from "../schema/scalars.js";
import type { Schema } from "../schema/schema.js";

export interface Expiry {
  readonly timeMs: number;
  /** A date alone stands for the close of that trading day. */
  readonly isDate: boolean;
}

export const YEAR_MS = 365 * DAY_MS;
export const NEVER_MS = Number.POSITIVE_INFINITY;

export const expiry = textAs((given): Expiry | undefined => {
  const midnightMs = parseDate(given);
  const timeMs = midnightMs ?? parseIsoTime(given);
  return timeMs === undefined ? undefined : { timeMs, isDate: midnightMs !== undefined };
}, "a date such as 2026-03-20, or a time with its zone");

export const storedExpiry: Schema<Expiry> = record({ timeMs: number, isDate: flag });

/** A date on which the market is shut stands for the last close before it. */
export function expiryMsOf({ timeMs, isDate }: Expiry, calendar: Calendar): number {
  if (!isDate) return timeMs;
  return calendar.periodsOn(dayOf(timeMs))[0]?.dayCloseMs ?? calendar.lastCloseMs(timeMs + DAY_MS);
}
