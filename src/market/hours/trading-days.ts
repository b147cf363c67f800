import { DAY_MS } from "../time.js";
import { type Calendar, dayOf, type Period } from "./calendar.js";

/** Four weeks without a holiday in a calendar's `typical`. */
export const TYPICAL_DAYS = Array.from({ length: 28 }, (_, i) => dayOf(Date.UTC(2023, 9, 2)) + i);

/**
 * When the market starts on more than `days` trading days since the time. A whole day ends as long after the next day's
 * open as it began after this one's, or else at that day's close, so it always holds one night, whatever the half days.
 */
export function afterTradingDays(calendar: Calendar, timeMs: number, days: number): number {
  const latest = calendar.periodFrom(timeMs);
  const hasBegun = latest.dayOpenMs < timeMs;
  let today = latest;
  for (let day = 1; day <= days; day++) today = calendar.periodFrom(today.dayCloseMs);
  const reachedMs = Math.min(today.dayOpenMs + (hasBegun ? timeMs - latest.dayOpenMs : 0), today.dayCloseMs);
  return afterOpenTime(calendar, reachedMs, Math.round((days % 1) * openMsOf(calendar.periodsOn(today.day))));
}

/** At most, on a typical date, for a book that trades whenever any of the markets is open. */
export function barsOn(day: number, calendars: readonly Calendar[], barMs: number): number {
  const periods = calendars.flatMap(({ typical }) => typical.periodsOn(day));
  const open = periods.reduce((sum, { openMs, closeMs }) => sum + Math.ceil((closeMs - openMs) / barMs), 0);
  return Math.min(open, Math.ceil(DAY_MS / barMs));
}

/** The first moment at which the market is open, having been so for the duration. */
function afterOpenTime(calendar: Calendar, timeMs: number, durationMs: number): number {
  const { openMs, closeMs } = calendar.periodFrom(timeMs);
  const reachedMs = Math.max(timeMs, openMs) + durationMs;
  return reachedMs < closeMs ? reachedMs : afterOpenTime(calendar, closeMs, reachedMs - closeMs);
}

function openMsOf(periods: readonly Period[]): number {
  return periods.reduce((sum, { openMs, closeMs }) => sum + closeMs - openMs, 0);
}
