import { expect, test } from "vitest";
import { warningOfNights } from "../../cli/price-files.js";

const HOUR_MS = 3_600_000;

test.each([
  ["a stock", 1, (hour) => hour % 24 < 7, 1],
  ["a currency", 1, (hour) => hour % 168 < 120, 1],
  ["a coin with one outage", 1, (hour) => hour < 100 || hour > 120, 0],
  ["daily closes", 24, (hour) => hour % 24 === 0 && hour % 168 < 120, 0],
])("a month of %s is told to give its hours only if it pauses", async (_, hours, isOpen, count) => {
  const bars = [...Array(720).keys()]
    .filter(isOpen)
    .map((hour) => ({ startMs: hour * HOUR_MS, endMs: (hour + hours) * HOUR_MS }));
  const [passed, warnings] = [[], []];
  for await (const bar of warningOfNights(bars, { warn: (text) => warnings.push(text) })) passed.push(bar);
  expect(passed).toEqual(bars);
  expect(warnings).toEqual(new Array(count).fill(expect.stringContaining("--session")));
});
