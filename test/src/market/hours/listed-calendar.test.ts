import { expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { calendarWarnings } from "../../../../src/definition/market-setup.js";
import { Calendar, dayOf } from "../../../../src/market/hours/calendar.js";
import { NAMED_CALENDARS } from "../../../../src/market/hours/named-calendars.js";
import { barsOn, TYPICAL_DAYS } from "../../../../src/market/hours/trading-days.js";
import { randomPrices, select, TestDesk } from "../../../support/desk.js";

const calendarOf = (name) => new Calendar(NAMED_CALENDARS[name]);
const configOf = (session) => ({
  instruments: { A: { session } },
  models: { main: { method: "historical", window: 20 } },
  portfolios: { book: { positions: { A: 1 } } },
});

test.each([
  ["XTKS", "2024-11-01", "00:00-02:30 03:30-06:00"],
  ["XTKS", "2024-11-04", ""],
  ["XTKS", "2024-11-05", "00:00-02:30 03:30-06:30"],
  ["XHKG", "2024-12-24", "01:30-04:00"],
  ["XLON", "2024-07-01", "07:00-15:30"],
  ["XASX", "2024-01-02", "23:00-05:00"],
  ["XBOM", "2025-02-01", "03:45-10:00"],
  ["XSHG", "2027-10-01", "01:30-03:30 05:00-07:00"],
  ["US-BONDS", "2024-10-14", ""],
])("%s on %s is open for '%s' in UTC", (name, date, hours) => {
  const clock = (timeMs) => new Date(timeMs).toISOString().slice(11, 16);
  const periods = calendarOf(name).periodsOn(dayOf(Date.parse(date)));
  expect(periods.map(({ openMs, closeMs }) => `${clock(openMs)}-${clock(closeMs)}`).join(" ")).toBe(hours);
});

test.each([
  ["XSHG", 8],
  ["XTKS", 11],
])("the typical days of %s have no holiday, and today's %i half hours", (name, bars) => {
  const counts = TYPICAL_DAYS.map((day) => barsOn(day, [calendarOf(name)], 1_800_000));
  expect(counts.filter((count) => count > 0)).toEqual(Array(20).fill(bars));
});

test.each([
  ["XSHG", "2026-12-01", undefined],
  ["XSHG", "2026-12-02", "after 2026, and every weekday will then count as open"],
  ["XSHG", "2027-01-01", "after 2026, so every weekday counts as open"],
  ["XLON", "1999-12-31", "before 2000"],
  ["XNYS", "2050-01-01", undefined],
  [{ calendar: "XSHG", holidays: ["2027-01-01"] }, "2027-06-01", undefined],
  [{ calendar: "XSHG", holidays: ["2028-01-03"] }, "2027-06-01", "after 2026"],
])("%j on %s has the warning %s", (session, date, words) => {
  const { definition } = settingsOf({ bar: "1d", ...configOf(session) });
  expect(calendarWarnings(definition, Date.parse(date))).toEqual(words ? [expect.stringContaining(words)] : []);
});

test("an alert comes before a calendar ends and another after, until the next year's holidays are declared", async () => {
  const desk = new TestDesk(configOf("XBOM"));
  desk.timeMs = Date.parse("2026-11-25");
  const rows = randomPrices(["A"], 45);
  await desk.bars(rows.slice(0, 20));
  desk.restart();
  await desk.bars(rows.slice(20));
  await desk.reconfigure(configOf({ calendar: "XBOM", holidays: ["2027-01-26"] }));
  const alerts = select(desk.events, { kind: "data" }).filter(({ message }) => message.includes("Calendar XBOM"));
  expect(alerts.map(({ date, state }) => `${date} ${state}`)).toEqual([
    "2026-12-02 firing",
    "2027-01-01 resolved",
    "2027-01-01 firing",
    "2027-01-08 resolved",
  ]);
});
