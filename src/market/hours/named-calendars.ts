import { type CalendarRules, type Day, dayOf, isWeekend, MINUTES_PER_DAY, weekdayOf, yearOf } from "./calendar.js";
import { LISTINGS } from "./calendar-data.js";
import { listedRules } from "./listed-calendar.js";

const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

const date = (year: number, month: number, day: number): Day => dayOf(Date.UTC(year, month - 1, day));
const onOrAfter = (weekday: number, day: Day): Day => day + ((weekday - weekdayOf(day) + 7) % 7);
const nearestWeekday = (day: Day): Day => day + (weekdayOf(day) === SATURDAY ? -1 : weekdayOf(day) === SUNDAY ? 1 : 0);
const thanksgiving = (year: number): Day => onOrAfter(THURSDAY, date(year, 11, 22));

/** The Sunday after the Paschal full moon of the Gregorian calendar. */
function easter(year: number): Day {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const moon = (19 * golden + 15 + century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25)) % 30;
  const daysAfterEquinox = moon === 29 || (moon === 28 && golden > 10) ? moon - 1 : moon;
  return onOrAfter(SUNDAY, date(year, 3, 21) + daysAfterEquinox + 1);
}

/** Days of mourning, September 2001 and Hurricane Sandy. */
const NYSE_CLOSURES = [
  "1994-04-27",
  "2001-09-11",
  "2001-09-12",
  "2001-09-13",
  "2001-09-14",
  "2004-06-11",
  "2007-01-02",
  "2012-10-29",
  "2012-10-30",
  "2018-12-05",
  "2025-01-09",
].map((text) => dayOf(Date.parse(text)));

function nyseHolidays(year: number): Day[] {
  return [
    // A New Year's Day on a Saturday would move into the old year, which keeps trading.
    nearestWeekday(date(year, 1, 1)),
    ...(year >= 1998 ? [onOrAfter(MONDAY, date(year, 1, 15))] : []),
    onOrAfter(MONDAY, date(year, 2, 15)),
    easter(year) - 2,
    onOrAfter(MONDAY, date(year, 5, 25)),
    ...(year >= 2022 ? [nearestWeekday(date(year, 6, 19))] : []),
    nearestWeekday(date(year, 7, 4)),
    onOrAfter(MONDAY, date(year, 9, 1)),
    thanksgiving(year),
    nearestWeekday(date(year, 12, 25)),
  ];
}

const XNYS: CalendarRules = {
  id: "XNYS",
  timezone: "America/New_York",
  hoursOn(day) {
    const year = yearOf(day);
    if (isWeekend(day) || nyseHolidays(year).includes(day) || NYSE_CLOSURES.includes(day)) return [];
    const isHalfDay = [date(year, 7, 3), thanksgiving(year) + 1, date(year, 12, 24)].includes(day);
    return [{ openMinute: 9.5 * 60, closeMinute: (isHalfDay ? 13 : 16) * 60 }];
  },
};

/** Each trading day ends, and the next begins, at 17:00 in New York. */
const FX: CalendarRules = {
  id: "FX",
  timezone: "America/New_York",
  hoursOn(day) {
    const isShut = isWeekend(day) || [date(yearOf(day), 1, 1), date(yearOf(day), 12, 25)].includes(day);
    return isShut ? [] : [{ openMinute: 17 * 60 - MINUTES_PER_DAY, closeMinute: 17 * 60 }];
  },
};

const ALWAYS_OPEN: CalendarRules = {
  id: "24/7",
  timezone: "UTC",
  hoursOn: () => [{ openMinute: 0, closeMinute: MINUTES_PER_DAY }],
};

const LISTED = Object.fromEntries(
  Object.entries(LISTINGS).map(([name, listing]) => [name, listedRules(name, listing)]),
) as Record<keyof typeof LISTINGS, CalendarRules>;

export const NAMED_CALENDARS = { XNYS, FX, "24/7": ALWAYS_OPEN, ...LISTED } satisfies Record<string, CalendarRules>;

export type CalendarName = keyof typeof NAMED_CALENDARS;

export const CALENDAR_NAMES = Object.keys(NAMED_CALENDARS) as CalendarName[];
