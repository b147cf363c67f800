import type { Horizon } from "../definition/definition.js";
import type { BarGrid, Span } from "../market/hours/bar-grid.js";
import type { Calendar } from "../market/hours/calendar.js";
import { afterTradingDays } from "../market/hours/trading-days.js";
import { calendarsOf } from "../portfolio/book.js";
import type { Holding, Holdings } from "../portfolio/holdings.js";

export const ONE_BAR: Horizon = { label: "1", bars: 1 };

/**
 * A book's bars are those in which any of its instruments is open, but for those that have expired by `timeMs`. A flat
 * book keeps the monitor's own hours.
 */
export function hoursOf(holdings: Holdings, grid: BarGrid, timeMs: number): readonly Calendar[] {
  if (grid.calendars.length === 1) return grid.calendars;
  const isLive = ({ contract }: Holding): boolean => timeMs < contract.expiryMs;
  const calendars = calendarsOf(holdings.every(isLive) ? holdings : holdings.filter(isLive));
  return calendars.length > 0 ? calendars : [grid.main];
}

export function isOpen(calendars: readonly Calendar[], { startMs, endMs }: Span): boolean {
  return calendars.some((calendar) => calendar.isOpenDuring(startMs, endMs));
}

/**
 * The bars that a forecast made at the end of `last` covers. From the day's last bar, `close` is the next day's. Days end
 * as soon as any of the markets would start on one more.
 */
export function spansAhead(grid: BarGrid, calendars: readonly Calendar[], last: Span, { bars, days }: Horizon): Span[] {
  const spans = [grid.nextOpenSpan(last.endMs, calendars)];
  const untilMs = days && Math.min(...calendars.map((calendar) => afterTradingDays(calendar, last.endMs, days)));
  while (untilMs || spans.length !== bars) {
    const next = grid.nextOpenSpan(spans[spans.length - 1].endMs, calendars);
    if (untilMs ? next.startMs >= untilMs : bars === "close" && next.day !== spans[0].day) break;
    spans.push(next);
  }
  return spans;
}
