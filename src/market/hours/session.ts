import { type CalendarRules, type Day, type Hours, MINUTES_PER_DAY, weekdayOf } from "./calendar.js";
import { extendedBy } from "./coverage.js";
import { type CalendarName, NAMED_CALENDARS } from "./named-calendars.js";

/** Trading hours as plain data: a shipped calendar or a weekly pattern, with exceptions. */
export interface Session {
  readonly base: CalendarName | WeeklyHours;
  readonly holidays: readonly Day[];
  readonly earlyCloses: readonly (readonly [day: Day, closeMinute: number])[];
}

export interface WeeklyHours {
  readonly timezone: string;
  readonly hours: readonly Hours[];
  /** Of the trading dates; 0 is Sunday. */
  readonly weekdays: readonly number[];
}

export function rulesOf(session: Session): CalendarRules {
  const { base } = session;
  const regular = typeof base === "string" ? NAMED_CALENDARS[base] : weeklyRules(base);
  const holidays = new Set(session.holidays);
  const earlyCloses = new Map(session.earlyCloses);
  return {
    id: JSON.stringify(session),
    timezone: regular.timezone,
    typical: regular.typical,
    coverage: regular.coverage && extendedBy(session.holidays, regular.coverage),
    hoursOn(day) {
      const lastMinute = earlyCloses.get(day) ?? MINUTES_PER_DAY;
      return (holidays.has(day) ? [] : regular.hoursOn(day))
        .filter(({ openMinute }) => openMinute < lastMinute)
        .map(({ openMinute, closeMinute }) => ({ openMinute, closeMinute: Math.min(closeMinute, lastMinute) }));
    },
  };
}

function weeklyRules({ timezone, hours, weekdays }: WeeklyHours): Omit<CalendarRules, "id"> {
  return { timezone, hoursOn: (day) => (weekdays.includes(weekdayOf(day)) ? hours : []) };
}
