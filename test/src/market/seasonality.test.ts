import { expect, test } from "vitest";
import { BarGrid } from "../../../src/market/hours/bar-grid.js";
import { Seasonality } from "../../../src/market/seasonality.js";
import { MINUTE_MS } from "../../../src/market/time.js";
import { Random } from "../../../src/math/sampling/random.js";
import { expectRelative } from "../../support/numbers.js";
import { calendarOf, utc } from "./calendars.js";

const grid = new BarGrid(5 * MINUTE_MS, calendarOf("XNYS"));
const truth = (bar) => (bar === 0 ? 5 : 0.7 + 1.5 * Math.exp(-bar / 10) + 0.5 * (bar / 77) ** 2);

function barsOfDay(fromMs) {
  const spans = [grid.spanFrom(fromMs)];
  while (grid.spanFrom(spans.at(-1).endMs).day === spans[0].day) spans.push(grid.spanFrom(spans.at(-1).endMs));
  return spans;
}
const patternOn = (season, date) => barsOfDay(Date.parse(date)).map((span) => season.scale(span));

/** Each day and each symbol has a level of its own, which the pattern must ignore. */
function trained(days) {
  const season = new Seasonality(grid.main, grid.barMs);
  const random = new Random(1);
  for (let day = 0, fromMs = utc("2025-08-01T00:00"); day < days; day++) {
    const level = 0.001 * Math.exp(random.normal());
    for (const [bar, span] of barsOfDay(fromMs).entries()) {
      season.observe(
        span,
        Array.from({ length: 20 }, (_, i) => [`S${i}`, (i + 1) * level * truth(bar) * random.normal()]),
      );
      fromMs = span.endMs;
    }
  }
  return season;
}

test("it recovers a known pattern, across a change of the clocks", () => {
  const pattern = patternOn(trained(120), "2026-03-06");
  const ratios = pattern.map((scale, bar) => scale / truth(bar));
  const level = ratios.reduce((sum, ratio) => sum + ratio) / ratios.length;
  for (const [bar, ratio] of ratios.entries()) expectRelative(ratio, level, 0.08, `bar ${bar}`);
});

test("14:30Z before the clocks change and 13:30Z after are the same slot, as are all that follow", () => {
  const season = trained(3);
  expect(patternOn(season, "2026-03-09")).toEqual(patternOn(season, "2026-03-06"));
});

test("on day one the pattern is flat, but for the night's gap", () => {
  const [open, ...rest] = patternOn(trained(0), "2026-03-06");
  expect(open).toBeCloseTo(Math.sqrt(1 + 0.2 * 17.5 * 12), 12);
  expect(new Set(rest)).toEqual(new Set([1]));
});

test("a day shapes the pattern only once it is over", () => {
  const season = trained(3);
  const before = patternOn(season, "2026-03-06");
  const spans = barsOfDay(utc("2026-03-06T00:00"));
  for (const span of spans.slice(0, -1)) season.observe(span, [["S0", 0.01]]);
  expect(patternOn(season, "2026-03-06")).toEqual(before);
  season.observe(spans.at(-1), [["S0", 0.01]]);
  expect(patternOn(season, "2026-03-06")).not.toEqual(before);
});

test("a day without movement teaches nothing", () => {
  const season = trained(0);
  for (const span of barsOfDay(utc("2026-03-05T00:00"))) season.observe(span, [["A", 0]]);
  expect(patternOn(season, "2026-03-06")).toEqual(patternOn(trained(0), "2026-03-06"));
});
