import { type CalendarRules, type Day, dayOf, type Hours, isWeekend } from "./calendar.js";
import { parseHours } from "./clock-hours.js";

/** For each year, its dates as `MMDD` with spaces between them. */
type Dates = Readonly<Record<string, string>>;

/** A calendar that is known by its dates rather than by rules. Hours are ranges with spaces between them. */
export interface CalendarListing {
  readonly timezone: string;
  readonly years: readonly [first: number, last: number];
  /** The regular hours from each date on, in order. The first also stand for all earlier days. */
  readonly hoursFrom: Readonly<Record<string, string>>;
  readonly holidays: Dates;
  /** By their hours. */
  readonly shortDays: Readonly<Record<string, Dates>>;
  readonly weekendSessions: Dates;
}

/** Its dates are read when they are first asked for. Outside its years, every weekday is open. */
export function listedRules(name: string, listing: CalendarListing): CalendarRules {
  const { timezone, years } = listing;
  let hoursOn: CalendarRules["hoursOn"] | undefined;
  const latestHours = (): Hours[] => hoursIn(Object.values(listing.hoursFrom).at(-1) ?? "");
  return {
    id: name,
    timezone,
    coverage: { name, firstYear: years[0], lastYear: years[1] },
    typical: { id: `typical ${name}`, timezone, hoursOn: (day) => (isWeekend(day) ? [] : latestHours()) },
    hoursOn(day) {
      hoursOn ??= read(listing);
      return hoursOn(day);
    },
  };
}

function read({ hoursFrom, holidays, shortDays, weekendSessions }: CalendarListing): CalendarRules["hoursOn"] {
  const eras = Object.entries(hoursFrom).map(([date, text]) => ({
    from: dayOf(Date.parse(date)),
    hours: hoursIn(text),
  }));
  const regularOn = (day: Day): Hours[] => (eras.findLast(({ from }) => from <= day) ?? eras[0]).hours;
  const exceptions = new Map<Day, readonly Hours[]>();
  for (const day of daysIn(weekendSessions)) exceptions.set(day, regularOn(day));
  for (const [text, dates] of Object.entries(shortDays))
    for (const day of daysIn(dates)) exceptions.set(day, hoursIn(text));
  for (const day of daysIn(holidays)) exceptions.set(day, []);
  return (day) => exceptions.get(day) ?? (isWeekend(day) ? [] : regularOn(day));
}

function hoursIn(text: string): Hours[] {
  return parseHours(text.split(" ")) ?? [];
}

function daysIn(dates: Dates): Day[] {
  return Object.entries(dates).flatMap(([year, text]) =>
    text.split(" ").map((date) => dayOf(Date.parse(`${year}-${date.slice(0, 2)}-${date.slice(2)}`))),
  );
}
