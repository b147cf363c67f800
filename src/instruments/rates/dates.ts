import { textAs } from "../../config-values.js";
import { type Calendar, type Day, dayOf } from "../../market/hours/calendar.js";
import { DAY_MS, parseDate } from "../../market/time.js";

/** Curve time is days / 365. */
export const DAYS_PER_YEAR = 365;

export const date = textAs((given): Day | undefined => {
  const midnightMs = parseDate(given);
  return midnightMs === undefined ? undefined : dayOf(midnightMs);
}, "a date such as 2034-02-15");

/** A day that the month lacks becomes its last, and so does any with `toMonthEnd`. */
export function addMonths(day: Day, months: number, toMonthEnd: boolean = false): Day {
  const from = new Date(day * DAY_MS);
  const [year, month] = [from.getUTCFullYear(), from.getUTCMonth() + months];
  const lastMs = Date.UTC(year, month + 1, 0);
  return dayOf(toMonthEnd ? lastMs : Math.min(lastMs, Date.UTC(year, month, from.getUTCDate())));
}

export function isMonthEnd(day: Day): boolean {
  return addMonths(day, 0, true) === day;
}

/** The bond basis. */
export function days360(from: Day, to: Day): number {
  const [start, end] = [new Date(from * DAY_MS), new Date(to * DAY_MS)];
  const first = Math.min(start.getUTCDate(), 30);
  const last = first === 30 ? Math.min(end.getUTCDate(), 30) : end.getUTCDate();
  const months = 12 * (end.getUTCFullYear() - start.getUTCFullYear()) + end.getUTCMonth() - start.getUTCMonth();
  return 30 * months + last - first;
}

/** The trading date of the bar that ends at the time. */
export function tradingDate(calendar: Calendar, endMs: number): Day {
  return Number.isFinite(endMs) ? calendar.periodFrom(endMs - 1).day : Number.NEGATIVE_INFINITY;
}

/** Bars that end from this time on have the day, or a later one, for their trading date. */
export function startOfDateMs(calendar: Calendar, day: Day): number {
  let before = day - 1;
  while (calendar.periodsOn(before).length === 0) before--;
  return calendar.periodsOn(before)[0].dayCloseMs + 1;
}

/** The place of the first of the ordered days that is later than `day`, or their number if none is. */
export function firstAfter(days: readonly Day[], day: Day): number {
  let [low, high] = [0, days.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (days[middle] > day) high = middle;
    else low = middle + 1;
  }
  return low;
}
