import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { Random } from "../../src/math/sampling/random.js";
import { replay } from "../support/cli.js";
import { dataPath } from "../support/market-data.js";
import { expectBetween } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { equalMoney, expectOnlyFiniteNumbers, outcomesOf, report, violationRate } from "./coverage-support.js";

const NEW_YORK = new Intl.DateTimeFormat("en-GB", { timeZone: "America/New_York", timeStyle: "short" });
const clockOf = ({ time }) => NEW_YORK.format(new Date(time));

/** Every few bars, a trade of up to USD 60,000 in a random symbol, drawn back towards the opening position. */
function randomFills(file, opening) {
  const random = new Random(7);
  const held = { ...opening };
  const rows = gunzipSync(readFileSync(file)).toString().trim().split("\n").slice(1);
  return rows
    .filter(() => random.uniform() < 0.02)
    .map((row, id) => {
      const [time, symbol, , , , close] = row.split(",");
      const quantity = (60_000 * (2 * random.uniform() - 1)) / close + 0.1 * (opening[symbol] - held[symbol]);
      held[symbol] += quantity;
      return `${JSON.stringify({ id, portfolio: "traded", symbol, quantity, price: close, time: Date.parse(time) + 60_000 })}\n`;
    });
}

test("five-minute US stocks are covered at the open, over 30 minutes, and while being traded", async () => {
  const file = dataPath("intraday/us-stocks-5m.csv.gz");
  const folder = scratchFolder();
  const positions = await equalMoney(file, 100_000);
  const config = {
    bar: "5m",
    session: "XNYS",
    models: { main: { window: 2340, refitEvery: 390, bands: false } },
    horizons: [1, "30m"],
    portfolios: { fixed: { positions }, traded: { positions } },
  };
  const { events, summary } = await replay(
    folder,
    config,
    [file],
    ["--fills", folder.write("fills.jsonl", randomFills(file, positions).join(""))],
  );
  expectOnlyFiniteNumbers(events);
  expect(summary.refusedFills).toEqual([]);

  const outcomes = outcomesOf(events, { portfolio: "fixed", horizon: "1" });
  expect(outcomes).toHaveLength(13_619);
  expectBetween(report("US stocks, all bars", violationRate(outcomes)), 0.0075, 0.013);
  expect(
    report("US stocks, first 30 minutes", violationRate(outcomes.filter((outcome) => clockOf(outcome) <= "10:00"))),
  ).toBeLessThanOrEqual(0.02);
  expect(
    report("US stocks, opening bar", violationRate(outcomes.filter((outcome) => clockOf(outcome) === "09:35"))),
  ).toBeLessThanOrEqual(0.04);

  const gross = new Map(
    events
      .filter(({ type, portfolio }) => type === "risk" && portfolio === "fixed")
      .map(({ time, value }) => [time, value]),
  );
  const scores = outcomes.map(
    ({ pnl, var: v, es, forecastTime }) =>
      (v + Math.max(-pnl - v, 0) / 0.01) / es + Math.log(es / gross.get(forecastTime)) - 1,
  );
  const fz0 = scores.reduce((a, b) => a + b) / scores.length;
  process.stdout.write(`US stocks, FZ0: ${fz0.toFixed(3)}\n`);
  expect(fz0).toBeLessThan(-6);

  for (const portfolio of ["fixed", "traded"]) {
    const halfHours = outcomesOf(events, { portfolio, horizon: "30m" });
    expect(halfHours).toHaveLength(Math.floor(13_619 / 6));
    expectBetween(report(`US stocks, ${portfolio}, 30 minutes`, violationRate(halfHours)), 0.005, 0.018);
  }
  expectBetween(
    report("US stocks, traded, all bars", violationRate(outcomesOf(events, { portfolio: "traded", horizon: "1" }))),
    0.0075,
    0.013,
  );
});

test("ragged leveraged funds are stale exactly when a price is two bars old", async () => {
  const file = dataPath("intraday/us-leveraged-etfs-5m-2025-crash.csv.gz");
  const positions = await equalMoney(file, 100_000);
  const portfolios = { all: { positions }, thin: { positions: { FAS: 100 } } };
  const { events } = await replay(scratchFolder(), { bar: "5m", session: "XNYS", portfolios }, [file]);
  expectOnlyFiniteNumbers(events);
  const priced = new Set(
    gunzipSync(readFileSync(file))
      .toString()
      .split("\n")
      .filter((row) => row.includes(",FAS,"))
      .map((row) => Date.parse(row.split(",")[0]) + 300_000),
  );
  const figures = events.filter(
    (event) =>
      event.type === "risk" &&
      event.portfolio === "thin" &&
      ["ok", "stale"].includes(event.status) &&
      clockOf(event) > "09:35",
  );
  const isFresh = ({ time }) => priced.has(Date.parse(time)) || priced.has(Date.parse(time) - 300_000);
  expect(figures.filter(isFresh).length).toBeGreaterThan(1000);
  expect(figures.filter((figure) => isFresh(figure) !== (figure.status === "ok"))).toEqual([]);
  for (const figure of figures) expect(figure.var).toBeGreaterThan(0);
  expect(report("ragged funds", violationRate(outcomesOf(events, { portfolio: "all" })))).toBeLessThan(0.02);
});

test("raw quotes from every venue are cleaned and counted", async () => {
  const config = {
    bar: "10s",
    session: "XNYS",
    models: { main: { window: 500 } },
    portfolios: { book: { positions: { XXX: 1000 } } },
  };
  const { events, summary } = await replay(scratchFolder(), config, [dataPath("ticks/taq-raw-quotes-2018-01.csv.gz")]);
  expectOnlyFiniteNumbers(events);
  expect(Object.keys(summary.rejected)).toEqual(expect.arrayContaining(["zero_quote", "wide_quote", "market_closed"]));
  const figures = events.filter(({ type }) => type === "risk");
  // The stock traded between 155 and 160 on both days; a mid of a stub quote lies far outside.
  for (const { value } of figures) expectBetween(value / 1000, 154, 161);
  expect(figures.filter(({ status }) => status === "ok").length).toBeGreaterThan(3000);
  expect(figures.filter((figure) => (figure.status === "warming") === "var" in figure)).toEqual([]);
});

test("the worst off-market print in a day of trades is counted and reaches no bar", async () => {
  const folder = scratchFolder();
  const config = {
    bar: "1s",
    session: "XNYS",
    models: { main: { method: "riskmetrics" } },
    portfolios: { book: { positions: { BAC: 1 } } },
  };
  const { events, summary } = await replay(
    folder,
    config,
    [dataPath("ticks/us-trades-2013-10-09.csv.gz")],
    ["--dead-letter", folder.path("dead.jsonl")],
  );
  expectBetween(summary.rejected.off_market, 1, 10);
  expect(readFileSync(folder.path("dead.jsonl"), "utf8")).toContain("2013-10-09T19:43:34.205Z");
  expect(Math.min(...events.filter(({ type }) => type === "risk").map(({ value }) => value))).toBeGreaterThan(13.6);
});
