import { type Calendar, type Coverage, type Day, yearOf } from "./calendar.js";

/** Time to look up next year's holidays, before any horizon reaches them. */
const NOTICE_DAYS = 30;

/** A year next to the known ones counts as known once holidays are declared in it. */
export function extendedBy(holidays: readonly Day[], coverage: Coverage): Coverage {
  const declared = new Set(holidays.map(yearOf));
  let { firstYear, lastYear } = coverage;
  while (declared.has(firstYear - 1)) firstYear--;
  while (declared.has(lastYear + 1)) lastYear++;
  return { ...coverage, firstYear, lastYear };
}

/** Of the calendars whose holidays are not known on the day, or soon after it, each under a short key. */
export function coverageWarnings(calendars: readonly Calendar[], day: Day): Map<string, string> {
  return new Map(calendars.flatMap(({ coverage }) => (coverage ? warningsOf(coverage, day) : [])));
}

function warningsOf({ name, firstYear, lastYear }: Coverage, day: Day): [key: string, message: string][] {
  const warning = (key: string, lack: string): [string, string] => [
    `${name}-${key}`,
    `Calendar ${name} has no holidays ${lack} as open. Declare them in its session: { calendar: ${name}, holidays: [...] }`,
  ];
  if (yearOf(day) < firstYear) return [warning(`before-${firstYear}`, `before ${firstYear}, so every weekday counts`)];
  if (yearOf(day) > lastYear) return [warning(`after-${lastYear}`, `after ${lastYear}, so every weekday counts`)];
  if (yearOf(day + NOTICE_DAYS) <= lastYear) return [];
  return [warning(`until-${lastYear}`, `after ${lastYear}, and every weekday will then count`)];
}
