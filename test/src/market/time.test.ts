import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDuration, formatTime, parseDuration, parseEpoch, parseIsoTime } from "../../../src/market/time.js";

const wholeMs = fc.integer({ min: Date.UTC(1974, 0), max: Date.UTC(2200, 0) });

test("an ISO time is what Date makes of it, at any offset", () => {
  const offset = fc.constantFrom("Z", "+00:00", "-05:00", "+05:45", "-0330", "+14:00");
  fc.assert(
    fc.property(wholeMs, offset, (ms, zone) => {
      const text = new Date(ms).toISOString().replace("Z", zone);
      expect(parseIsoTime(text)).toBe(Date.parse(text));
    }),
  );
});

test("a time keeps its microseconds through text and back", () => {
  fc.assert(
    fc.property(wholeMs, fc.integer({ min: 1, max: 999 }), (ms, micros) => {
      const text = new Date(ms).toISOString().replace("Z", `${String(micros).padStart(3, "0")}Z`);
      expect(formatTime(parseIsoTime(text))).toBe(text);
    }),
  );
});

test("the last nanosecond of a minute stays in that minute", () => {
  expect(formatTime(parseIsoTime("2025-05-12 13:30:59.999999999Z"))).toBe("2025-05-12T13:30:59.999999Z");
});

test.each([
  "2025-02-30T10:00Z",
  "2025-13-01T10:00Z",
  "2025-01-01T24:00Z",
  "2025-01-01T10:00:00",
  "2025-01-01T10:00+15",
  "",
])("%j is no time", (text) => expect(parseIsoTime(text)).toBeUndefined());

test("an epoch gives the same time in s, ms, µs and ns", () => {
  fc.assert(
    fc.property(fc.integer({ min: Date.UTC(1974, 0), max: Date.UTC(2040, 0) }), (ms) => {
      for (const unit of ["e-3", "", "e3", "e6"]) expect(parseEpoch(Number(`${ms}${unit}`))).toBe(ms);
    }),
  );
});

test.each([0, -1, 20250512, 1e20, Number.NaN])("%d is no epoch", (epoch) => expect(parseEpoch(epoch)).toBeUndefined());

test("durations need a unit, and come back from text unchanged", () => {
  expect(["250ms", "1.5h", "1d", "5", "-1s"].map(parseDuration)).toEqual([
    250,
    5_400_000,
    86_400_000,
    undefined,
    undefined,
  ]);
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom(1, 1000, 60_000),
      (n, unit) => parseDuration(formatDuration(n * unit)) === n * unit,
    ),
  );
});
