import fc from "fast-check";
import { expect, test } from "vitest";
import { BarGrid } from "../../../../src/market/hours/bar-grid.js";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../../src/market/time.js";
import { calendarOf, LONDON, minuteOf, TOKYO, utc } from "../calendars.js";

const newYork = calendarOf("XNYS");
const edges = ({ startMs, endMs }) => [startMs, endMs].map((ms) => minuteOf(ms).slice(8));

test("hourly bars start at the open, and the last is cut short", () => {
  const grid = new BarGrid(HOUR_MS, newYork);
  expect(edges(grid.spanFrom(utc("2026-03-06T03:00")))).toEqual(["06T14:30", "06T15:30"]);
  expect(edges(grid.spanFrom(utc("2026-03-06T20:59")))).toEqual(["06T20:30", "06T21:00"]);
});

test("from 15:59 to the next 09:30 is one bar, with none overnight", () => {
  const grid = new BarGrid(MINUTE_MS, newYork);
  const [last, first] = ["2026-03-06T20:59", "2026-03-09T13:30"].map((time) => grid.spanFrom(utc(time)));
  expect(grid.spansSince(last, first)).toEqual([first]);
  expect(grid.afterOpenTime(last.startMs, 3 * MINUTE_MS, [newYork])).toBe(utc("2026-03-09T13:32"));
});

test("mixed calendars tile time, and each is open for all of a bar or none of it", () => {
  const calendars = [newYork, calendarOf(LONDON), calendarOf(TOKYO), calendarOf("FX")];
  const time = fc.integer({ min: utc("2026-03-01T00:00"), max: utc("2026-04-10T00:00") });
  fc.assert(
    fc.property(
      fc.shuffledSubarray(calendars, { minLength: 1 }),
      fc.constantFrom(1, 7, 60, 240),
      time,
      (chosen, minutes, timeMs) => {
        const grid = new BarGrid(minutes * MINUTE_MS, chosen[0], chosen);
        const span = grid.spanFrom(timeMs);
        const openAt = (ms) => chosen.map((calendar) => calendar.periodFrom(ms).openMs <= ms);
        expect(span.startMs <= timeMs).toBe(openAt(timeMs).includes(true));
        expect(span.endMs - span.startMs).toBeLessThanOrEqual(grid.barMs);
        expect([grid.spanFrom(span.startMs), grid.spanFrom(span.endMs - 1)]).toEqual([span, span]);
        expect(grid.spanFrom(span.endMs).startMs).toBeGreaterThanOrEqual(span.endMs);
        expect(openAt(span.endMs - 1)).toEqual(openAt(span.startMs));
      },
    ),
  );
});

test("a daily bar runs from close to close, and a date falls in its own bar", () => {
  expect(edges(new BarGrid(DAY_MS, newYork).spanFrom(utc("2026-03-07T12:00")))).toEqual(["06T21:00", "09T20:00"]);
  for (const given of ["XNYS", "FX", "24/7", TOKYO]) {
    const grid = new BarGrid(DAY_MS, calendarOf(given));
    expect(grid.spanFrom(grid.placeDate(utc("2026-03-09T00:00"))).day * DAY_MS).toBe(utc("2026-03-09T00:00"));
  }
});

test.each([
  [MINUTE_MS, 10_000],
  [DAY_MS, 10],
])("bars of %d ms bridge a gap of %d and no more", (barMs, most) => {
  const grid = new BarGrid(barMs, calendarOf("24/7"));
  const bar = (n) => grid.spanFrom(utc("2026-03-01T00:00") + n * barMs);
  expect(grid.spansSince(bar(0), bar(most)).at(-1)).toEqual(bar(most));
  expect(grid.spansSince(bar(0), bar(most + 1))).toBeUndefined();
});
