import { from, lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { noticingNights } from "../../cli/input/price-files.js";
import { tailwatch } from "../support/cli.js";
import { randomPrices } from "../support/desk.js";
import { scratchFolder } from "../support/scratch.js";

const HOUR_MS = 3_600_000;

test.each([
  ["a stock", 1, (hour) => hour % 24 < 7, 1],
  ["a currency", 1, (hour) => hour % 168 < 120, 1],
  ["a coin with one outage", 1, (hour) => hour < 100 || hour > 120, 0],
  ["daily closes", 24, (hour) => hour % 24 === 0 && hour % 168 < 120, 0],
])("a month of %s is told to give its hours only if it pauses", async (_, hours, isOpen, count) => {
  const bars = [...Array(720).keys()]
    .filter(isOpen)
    .map((hour) => ({ value: { startMs: hour * HOUR_MS, endMs: (hour + hours) * HOUR_MS } }));
  const warnings = [];
  const passed = await lastValueFrom(
    from(bars).pipe(
      noticingNights(() => warnings.push("nights")),
      toArray(),
    ),
  );
  expect(passed).toEqual(bars);
  expect(warnings).toHaveLength(count);
});

test("risk warns of nights unless it is given the hours, and a symbol that trades later makes no other stale", async () => {
  const rows = randomPrices(["A", "B"], 420).flatMap(({ A, B }, t) => {
    const timeMs = Date.UTC(2024, 6, 8 + Math.floor(t / 210), 14, t % 210);
    return [`${new Date(timeMs).toISOString()},A,${A}`, `${new Date(timeMs + HOUR_MS).toISOString()},B,${B}`];
  });
  const file = scratchFolder().write("ticks.csv", ["time,symbol,price", ...rows].join("\n"));
  const risk = (...flags) => tailwatch(["risk", file, "--positions", "A=1", "--bar", "1m", "--json", ...flags]);
  const [unsaid, said] = await Promise.all([risk(), risk("--session", "XNYS")]);
  expect([unsaid.stderr, said.stderr]).toEqual([expect.stringContaining("--session"), ""]);
  expect(JSON.parse(unsaid.stdout).status).toBe("ok");
});
