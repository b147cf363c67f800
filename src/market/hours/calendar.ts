import { DateTime } from "luxon";
import { DAY_MS } from "../time.js";

/** Days since 1970-01-01, naming a calendar date. */
export type Day = number;

/** Minutes on the local clock from the trading date's midnight; negative on the evening before. */
export interface Hours {
  readonly openMinute: number;
  readonly closeMinute: number;
}

/** The years for which a calendar's holidays are known. */
export interface Coverage {
  readonly name: string;
  readonly firstYear: number;
  readonly lastYear: number;
}

export interface CalendarRules {
  /** Equal ids mean equal rules. */
  readonly id: string;
  readonly timezone: string;
  /** Absent if its rules hold in any year. */
  readonly coverage?: Coverage;
  /** An ordinary week in today's hours, if its `TYPICAL_DAYS` are not that. */
  readonly typical?: CalendarRules;
  /** In order, and none on a day when the market is shut. */
  hoursOn(day: Day): readonly Hours[];
}

/** A stretch of trading without a break. */
export interface Period {
  readonly day: Day;
  readonly openMs: number;
  readonly closeMs: number;
  readonly dayOpenMs: number;
  readonly dayCloseMs: number;
}

export const MINUTES_PER_DAY = 1440;
const MAX_DAYS_SHUT = 800;
const MAX_CACHED_DAYS = 4096;

export function dayOf(timeMs: number): Day {
  return Math.floor(timeMs / DAY_MS);
}

export function yearOf(day: Day): number {
  return new Date(day * DAY_MS).getUTCFullYear();
}

export function isWeekend(day: Day): boolean {
  return weekdayOf(day) % 6 === 0;
}

/** 0 is Sunday. */
export function weekdayOf(day: Day): number {
  return (((day + 4) % 7) + 7) % 7;
}

/** When a market is open. Time zones are worked out once for each day, never for a tick. */
export class Calendar {
  readonly id: string;
  readonly coverage: Coverage | undefined;
  /** The one to ask about `TYPICAL_DAYS`. */
  readonly typical: Calendar;
  private readonly periodsByDay = new Map<Day, readonly Period[]>();
  private recent: Period | undefined;

  constructor(private readonly rules: CalendarRules) {
    this.id = rules.id;
    this.coverage = rules.coverage;
    this.typical = rules.typical ? new Calendar(rules.typical) : this;
  }

  /** The period that holds the time, or else the next one. */
  periodFrom(timeMs: number): Period {
    if (this.recent && this.recent.openMs <= timeMs && timeMs < this.recent.closeMs) return this.recent;
    this.recent = this.search(dayOf(timeMs) - 1, 1, (periods) => periods.find(({ closeMs }) => closeMs > timeMs));
    return this.recent;
  }

  /** The latest close at or before the time. */
  lastCloseMs(timeMs: number): number {
    return this.search(dayOf(timeMs) + 2, -1, (periods) => periods.findLast(({ closeMs }) => closeMs <= timeMs))
      .closeMs;
  }

  /** The trading date while its hours last, and between two trading days the date on the local clock. */
  dateAt(timeMs: number): Day {
    let { day, dayOpenMs } = this.periodFrom(timeMs);
    while (timeMs < dayOpenMs && timeMs < this.instant(day, 0)) day--;
    return day;
  }

  isOpenDuring(startMs: number, endMs: number): boolean {
    return this.periodFrom(startMs).openMs < endMs;
  }

  /** The first moment from the time on at which the market is open. */
  openFrom(timeMs: number): number {
    return Math.max(timeMs, this.periodFrom(timeMs).openMs);
  }

  openMsBetween(fromMs: number, untilMs: number): number {
    let openMs = 0;
    for (let startMs = this.openFrom(fromMs); startMs < untilMs; ) {
      const { closeMs } = this.periodFrom(startMs);
      openMs += Math.min(closeMs, untilMs) - startMs;
      startMs = this.openFrom(closeMs);
    }
    return openMs;
  }

  periodsOn(day: Day): readonly Period[] {
    const known = this.periodsByDay.get(day);
    if (known) return known;
    const edges = this.rules
      .hoursOn(day)
      .map((hours) => [this.instant(day, hours.openMinute), this.instant(day, hours.closeMinute)]);
    const periods = edges.map(([openMs, closeMs]) => ({
      day,
      openMs,
      closeMs,
      dayOpenMs: edges[0][0],
      dayCloseMs: edges[edges.length - 1][1],
    }));
    if (this.periodsByDay.size >= MAX_CACHED_DAYS) this.periodsByDay.clear();
    this.periodsByDay.set(day, periods);
    return periods;
  }

  private search(from: Day, direction: 1 | -1, pick: (periods: readonly Period[]) => Period | undefined): Period {
    for (let offset = 0; offset < MAX_DAYS_SHUT; offset++) {
      const period = pick(this.periodsOn(from + direction * offset));
      if (period) return period;
    }
    throw new RangeError(`The calendar has no trading day within ${MAX_DAYS_SHUT} days`);
  }

  private instant(day: Day, minute: number): number {
    const wallClockMs = (day * MINUTES_PER_DAY + minute) * 60_000;
    if (this.rules.timezone === "UTC") return wallClockMs;
    return DateTime.fromMillis(wallClockMs, { zone: "UTC" })
      .setZone(this.rules.timezone, { keepLocalTime: true })
      .toMillis();
  }
}
