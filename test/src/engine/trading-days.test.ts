import { expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { setUpMarket } from "../../../src/definition/market-setup.js";
import { spansAhead } from "../../../src/figures/horizons.js";
import { randomPrices, select, TestDesk } from "../../support/desk.js";
import { utc } from "../market/calendars.js";

const TOKYO = { timezone: "Asia/Tokyo", hours: ["09:00-11:30", "12:30-15:30"] };
const portfolios = { book: { positions: { A: 1 } } };

test.each([
  ["midday", ["XNYS"], "1d", "2025-11-18T17:00", 78, "2025-11-19T17:00"],
  ["a weekend", ["XNYS"], "1d", "2025-11-14T21:00", 78, "2025-11-17T21:00"],
  ["the end of summer time", ["XNYS"], "1d", "2025-10-31T16:00", 78, "2025-11-03T17:00"],
  ["two weeks", ["XNYS"], "10d", "2025-11-04T17:00", 780, "2025-11-18T17:00"],
  ["a holiday and then a half day", ["XNYS"], "1d", "2025-11-26T20:00", 12 + 42, "2025-11-28T18:00"],
  ["a half day's close", ["XNYS"], "1d", "2025-11-28T18:00", 78, "2025-12-01T21:00"],
  ["half of a day", ["XNYS"], "0.5d", "2025-11-18T20:00", 39, "2025-11-19T16:45"],
  ["hours, which are open time", ["XNYS"], "24h", "2025-11-17T21:00", 288, "2025-11-21T19:00"],
  ["a lunch break", [TOKYO], "1d", "2025-11-18T02:30", 66, "2025-11-19T02:30"],
  ["no close", ["24/7"], "2d", "2025-11-15T00:00", 576, "2025-11-17T00:00"],
  ["currencies on a Friday", ["FX"], "1d", "2025-11-14T15:00", 288, "2025-11-17T15:00"],
  ["stocks and coins at night", ["XNYS", "24/7"], "1d", "2025-11-19T01:00", 288, "2025-11-20T01:00"],
  ["two markets that never meet", ["XNYS", TOKYO], "1d", "2025-11-18T01:00", 78 + 66, "2025-11-19T01:00"],
])("a horizon over %s", (_, [session, other], horizons, from, bars, until) => {
  const instruments = { A: { session: other } };
  const { definition } = settingsOf({ bar: "5m", session, instruments, horizons, portfolios });
  const { grid } = setUpMarket(definition);
  const spans = spansAhead(grid, grid.calendars, grid.spanFrom(utc(from) - 1), definition.horizons[0]);
  expect([spans.length, spans.at(-1).endMs]).toEqual([bars, utc(until)]);
});

test("the most bars, and the warning of a changed meaning, go by the hours", () => {
  const config = { bar: "5m", horizons: ["10d"], portfolios };
  expect(settingsOf({ ...config, session: "XNYS" }).warnings).toEqual([expect.stringMatching(/780 bars.*2880 bars/)]);
  expect(() => settingsOf(config)).toThrow("more than 1500 bars");
  expect(settingsOf({ ...config, horizons: ["1d"], session: "FX" }).warnings).toEqual([]);
  expect(settingsOf({ ...config, bar: "1d", session: "XNYS" }).warnings).toEqual([]);
});

test.each([
  ["XNYS", 0],
  ["24/7", 3],
])("outcomes of 24 open hours in %s stay only if that is a trading day", async (session, kept) => {
  const models = { main: { method: "riskmetrics", window: 20 } };
  const config = { bar: "1h", session, horizons: [1, "1d"], models, portfolios };
  const desk = new TestDesk(config);
  const { definition } = settingsOf(config);
  const horizons = definition.horizons.map(({ label, bars }) => ({ label, bars }));
  await desk.give({ kind: "configure", definition: { ...definition, horizons } });
  await desk.bars(randomPrices(["A"], 100));
  expect(select(desk.events, { type: "outcome", horizon: "1d" })).toHaveLength(3);
  await desk.reconfigure(config);
  expect(desk.queries.backtests({}).map(({ observations }) => observations)).toEqual([79, kept]);
});
