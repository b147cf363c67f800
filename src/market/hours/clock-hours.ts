import { type Hours, MINUTES_PER_DAY } from "./calendar.js";

/** `HH:MM`, up to 24:00, as minutes. */
export function parseClock(text: string): number | undefined {
  const match = /^(\d{1,2}):([0-5]\d)$/.exec(text.trim());
  const minute = match ? Number(match[1]) * 60 + Number(match[2]) : undefined;
  return minute !== undefined && minute <= MINUTES_PER_DAY ? minute : undefined;
}

/** Ranges such as `09:00-11:30`, in order. Hours that cross midnight belong to the date on which they end. */
export function parseHours(ranges: readonly string[]): Hours[] | undefined {
  const hours: Hours[] = [];
  let latest = 0;
  for (const range of ranges) {
    const [open, close, ...rest] = range.split(/[-–]/).map(parseClock);
    if (open === undefined || close === undefined || rest.length > 0) return undefined;
    const openMinute = open + MINUTES_PER_DAY * Math.max(0, Math.ceil((latest - open) / MINUTES_PER_DAY));
    latest = openMinute + (close > open ? close - open : close - open + MINUTES_PER_DAY);
    hours.push({ openMinute, closeMinute: latest });
  }
  if (hours.length === 0 || latest - hours[0].openMinute > MINUTES_PER_DAY) return undefined;
  const shift = latest > MINUTES_PER_DAY ? MINUTES_PER_DAY : 0;
  return hours.map(({ openMinute, closeMinute }) => ({
    openMinute: openMinute - shift,
    closeMinute: closeMinute - shift,
  }));
}
