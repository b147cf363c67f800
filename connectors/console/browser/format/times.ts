import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../../src/market/time.js";
import type { Clock } from "../../report-data.js";

/** Writes times in the market's zone, wherever the reader is. */
export class Times {
  private readonly format: Intl.DateTimeFormat;

  constructor(readonly clock: Clock) {
    this.format = new Intl.DateTimeFormat("en-US", {
      timeZone: clock.timezone,
      year: "numeric",
      month: "short",
      day: "numeric",
      hour: "2-digit",
      minute: "2-digit",
      second: "2-digit",
      hourCycle: "h23",
    });
  }

  /** A daily bar is named by its trading date, and any other by its end. */
  bar(time: string): string {
    return this.barLines(time).join(" ");
  }

  /** The date, and the time of day if bars have one. */
  barLines(time: string): string[] {
    const { precision, marksEnd } = this.clock;
    const [date, seconds] = this.split(Date.parse(time) - (precision === "day" && marksEnd ? 1 : 0));
    return precision === "day" ? [date] : [date, precision === "minute" ? seconds.slice(0, 5) : seconds];
  }

  /** For the wall clock. */
  moment(time: string | number): string {
    return this.split(new Date(time).getTime()).join(" ");
  }

  private split(timeMs: number): [date: string, timeOfDay: string] {
    const { day, month, year, hour, minute, second } = Object.fromEntries(
      this.format.formatToParts(timeMs).map(({ type, value }) => [type, value]),
    );
    return [`${day} ${month} ${year}`, `${hour}:${minute}:${second}`];
  }
}

export function age(durationMs: number): string {
  if (durationMs >= 2 * DAY_MS) return `${Math.floor(durationMs / DAY_MS)} days`;
  if (durationMs >= 2 * HOUR_MS) return `${Math.floor(durationMs / HOUR_MS)} h`;
  if (durationMs >= 2 * MINUTE_MS) return `${Math.floor(durationMs / MINUTE_MS)} min`;
  return `${Math.max(0, Math.round(durationMs / SECOND_MS))} s`;
}
