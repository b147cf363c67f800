import { expect, test } from "vitest";
import { dayOf } from "../../../../src/market/hours/calendar.js";
import { parseHours } from "../../../../src/market/hours/clock-hours.js";
import { calendarOf, minuteOf, TOKYO, utc } from "../calendars.js";

const FUTURES = { timezone: "America/Chicago", hours: "17:00-16:00" };

test.each([
  ["before the clocks change", "XNYS", "2026-03-06", ["03-06T14:30 03-06T21:00"]],
  ["after the clocks change", "XNYS", "2026-03-09", ["03-09T13:30 03-09T20:00"]],
  ["the day after Thanksgiving", "XNYS", "2025-11-28", ["11-28T14:30 11-28T18:00"]],
  ["Good Friday", "XNYS", "2026-04-03", []],
  ["Independence Day on a Saturday", "XNYS", "2026-07-03", []],
  ["the eve of a New Year on a Saturday", "XNYS", "2021-12-31", ["12-31T14:30 12-31T21:00"]],
  ["an added holiday", { calendar: "XNYS", holidays: ["2026-03-06"] }, "2026-03-06", []],
  ["a lunch break", TOKYO, "2026-03-06", ["03-06T00:00 03-06T02:30", "03-06T03:30 03-06T06:30"]],
  [
    "an early close before lunch",
    { ...TOKYO, earlyCloses: { "2026-03-06": "11:00" } },
    "2026-03-06",
    ["03-06T00:00 03-06T02:00"],
  ],
  ["hours across midnight", FUTURES, "2026-03-09", ["03-08T22:00 03-09T21:00"]],
  ["no Friday evening across midnight", FUTURES, "2026-03-07", []],
  ["an FX Friday", "FX", "2026-03-06", ["03-05T22:00 03-06T22:00"]],
  ["an FX Sunday", "FX", "2026-03-08", []],
  ["an FX Monday", "FX", "2026-03-09", ["03-08T21:00 03-09T21:00"]],
  [
    "a day of 25 hours",
    { timezone: "Europe/London", hours: "00:00-24:00", weekdays: ["Sun"] },
    "2025-10-26",
    ["10-25T23:00 10-27T00:00"],
  ],
])("%s", (_, given, date, expected) => {
  const periods = calendarOf(given).periodsOn(dayOf(Date.parse(date)));
  expect(periods.map(({ openMs, closeMs }) => `${minuteOf(openMs).slice(5)} ${minuteOf(closeMs).slice(5)}`)).toEqual(
    expected,
  );
});

test("the moment of the close is outside the session", () => {
  const calendar = calendarOf("XNYS");
  const closeMs = utc("2026-03-06T21:00");
  expect(calendar.periodFrom(closeMs - 1).closeMs).toBe(closeMs);
  expect(calendar.periodFrom(closeMs).openMs).toBe(utc("2026-03-09T13:30"));
  expect(calendar.lastCloseMs(utc("2026-03-09T15:00"))).toBe(closeMs);
});

test.each([[["9-16"]], [["09:30"]], [["09:00-25:00"]], [["09:00-12:00", "11:00-15:00"]], [[]]])(
  "%j are no hours",
  (ranges) => expect(parseHours(ranges)).toBeUndefined(),
);
