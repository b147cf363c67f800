// node scripts/make-calendars.mjs FILE: writes the shipped calendars from an export of exchange_calendars and QuantLib.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const TARGET = fileURLToPath(new URL("../src/market/hours/calendar-data.ts", import.meta.url));

function byYear(dates) {
  const years = {};
  for (const date of dates.toSorted()) {
    const [year, month, day] = date.split("-");
    years[year] = `${years[year] ?? ""} ${month}${day}`.trim();
  }
  return years;
}

const joined = (hoursByDate) => Object.entries(hoursByDate).map(([date, hours]) => [date, hours.join(" ")]);

function listingOf({ timezone, coveredFrom, coveredTo, hoursFrom, holidays, specialHours = {}, weekendSessions = [] }) {
  const special = joined(specialHours);
  const datesWith = (hours) => special.filter(([, own]) => own === hours).map(([date]) => date);
  return {
    timezone,
    years: [coveredFrom, coveredTo].map((date) => Number.parseInt(date, 10)),
    hoursFrom: Object.fromEntries(joined(hoursFrom)),
    holidays: byYear(holidays),
    shortDays: Object.fromEntries(special.map(([, hours]) => [hours, byYear(datesWith(hours))])),
    weekendSessions: byYear(weekendSessions),
  };
}

const { source, exchanges, usGovernmentBondHolidays: holidays } = JSON.parse(readFileSync(process.argv[2], "utf8"));
// The export has only the holidays of this market, which has no official hours.
const bonds = {
  timezone: "America/New_York",
  coveredFrom: holidays[0],
  coveredTo: holidays.at(-1),
  hoursFrom: { [holidays[0]]: ["08:00-17:00"] },
  holidays,
};
const listings = Object.entries({ ...exchanges, "US-BONDS": bonds }).map(([name, one]) => [name, listingOf(one)]);
writeFileSync(
  TARGET,
  `// Written by scripts/make-calendars.mjs. See NOTICE for the licences of its sources:
// ${source}.
import type { CalendarListing } from "./listed-calendar.js";

export const LISTINGS = ${JSON.stringify(Object.fromEntries(listings))} satisfies Record<string, CalendarListing>;
`,
);
execFileSync("npx", ["biome", "format", "--write", TARGET], { stdio: "inherit" });
