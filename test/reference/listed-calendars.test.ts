import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dayOf } from "../../src/market/hours/calendar.js";
import { NAMED_CALENDARS } from "../../src/market/hours/named-calendars.js";
import { dataPath } from "../support/market-data.js";

const read = (name) => readFileSync(dataPath(name), "utf8");
const { exchanges, usGovernmentBondHolidays } = JSON.parse(read("calendars/calendars-2000-2030.json"));
const isWeekday = (date) => new Date(date).getUTCDay() % 6 !== 0;
const clock = (minute) => new Date(minute * 60_000).toISOString().slice(11, 16);
const hoursOn = (name, date) =>
  NAMED_CALENDARS[name]
    .hoursOn(dayOf(Date.parse(date)))
    .map(({ openMinute, closeMinute }) => `${clock(openMinute)}-${clock(closeMinute)}`);

function datesFrom(first, last) {
  const dates = [];
  for (let ms = Date.parse(first); ms <= Date.parse(last); ms += 86_400_000)
    dates.push(new Date(ms).toISOString().slice(0, 10));
  return dates;
}

test.each(Object.entries(exchanges))("%s has the hours of its source on every day", (name, source) => {
  const { timezone, coveredFrom, coveredTo, hoursFrom, specialHours, weekendSessions } = source;
  const holidays = new Set(source.holidays);
  const wrong = [];
  let regular = Object.values(hoursFrom)[0];
  for (const date of datesFrom(coveredFrom, coveredTo)) {
    regular = hoursFrom[date] ?? regular;
    const isOpen = isWeekday(date) ? !holidays.has(date) : weekendSessions.includes(date);
    if (`${hoursOn(name, date)}` !== `${isOpen ? (specialHours[date] ?? regular) : []}`) wrong.push(date);
  }
  expect(wrong).toEqual([]);
  expect(NAMED_CALENDARS[name]).toMatchObject({
    timezone,
    coverage: { firstYear: Number(coveredFrom.slice(0, 4)), lastYear: Number(coveredTo.slice(0, 4)) },
  });
});

test("US-BONDS is shut on weekends and the holidays of its source", () => {
  const dates = datesFrom("2000-01-01", "2030-12-31");
  expect(dates.filter((date) => hoursOn("US-BONDS", date).length === 0)).toEqual(
    dates.filter((date) => !isWeekday(date) || usGovernmentBondHolidays.includes(date)),
  );
});

const INDICES = "indices/tokyo-london-frankfurt-new-york-2000-2025.csv";

test.each([
  ["XTKS", INDICES, "N225", ["2009-09-01", "2010-07-20", "2010-09-15"]],
  ["XLON", INDICES, "FTSE", ["2012-05-28", "2020-12-22"]],
  ["XETR", INDICES, "DAX", ["2000-10-03", "2011-10-03", "2012-10-03", "2013-10-03"]],
  ["XNYS", INDICES, "SPX", []],
  ["US-BONDS", "rates/us-treasury-par-1990-2025.csv", "10Y", ["2001-09-11", "2001-09-12"]],
  // Bonds traded on the day of the stock exchange's outage.
  ["XTKS", "rates/japan-jgb-2000-2024.csv", "10Y", [], "2020-10-01"],
])("%s is open on the dates of %s %s, and on few others", (name, file, column, unquoted, shut) => {
  const [header, ...rows] = read(file)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const quoted = rows.filter((row) => row[header.indexOf(column)] && row[0] >= "2000").map(([date]) => date);
  const open = datesFrom(quoted[0], quoted.at(-1)).filter((date) => hoursOn(name, date).length > 0);
  expect(open).toEqual([...quoted, ...unquoted].filter((date) => date !== shut).sort());
});
