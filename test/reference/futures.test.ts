import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { replay } from "../support/cli.js";
import { dataPath } from "../support/market-data.js";
import { expectBetween } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { report } from "./coverage-support.js";

const PRICES = dataPath("futures/wti-contracts-2016-2021.csv");
const rowsOf = (path) => parse(readFileSync(path), { columns: true });
const expiries = rowsOf(dataPath("futures/wti-expiries.csv"));
const closes = new Map();
for (const { date, symbol, close } of rowsOf(PRICES))
  closes.set(date, { ...closes.get(date), [symbol]: Number(close) });
const dates = [...closes.keys()].sort();

/** Contracts of the first and second rank. */
const BOOKS = { long: [1, 0], short: [-1, 0], spread: [1, -1], reversed: [-1, 1] };

/** What a book holds over the night after the date. */
function positionsOn(date, book) {
  const live = expiries.filter(({ lastTrade }) => lastTrade > date);
  return Object.fromEntries(BOOKS[book].flatMap((units, rank) => (units === 0 ? [] : [[live[rank].symbol, units]])));
}

function profitAfter(t, book) {
  const [today, next] = [closes.get(dates[t]), closes.get(dates[t + 1])];
  const held = Object.entries(positionsOn(dates[t], book));
  return held.reduce((sum, [symbol, units]) => sum + 1000 * units * (next[symbol] - today[symbol]), 0);
}

async function replayed(differences, models) {
  const folder = scratchFolder();
  const rollDates = [dates[0], ...expiries.map(({ lastTrade }) => lastTrade).filter((date) => closes.has(date))];
  const rolls = rollDates.flatMap((date) =>
    Object.keys(BOOKS).map((portfolio) =>
      JSON.stringify({
        id: `${portfolio} ${date}`,
        portfolio,
        time: `${date}T12:00:00Z`,
        positions: positionsOn(date, portfolio),
      }),
    ),
  );
  const config = {
    bar: "1d",
    staleAfter: "5d",
    instruments: Object.fromEntries(
      expiries.map(({ symbol, lastTrade }) => [
        symbol,
        { future: { root: "CL", expiry: lastTrade }, multiplier: 1000, differences },
      ]),
    ),
    models,
    portfolios: Object.fromEntries(
      Object.keys(BOOKS).map((book) => [book, { positions: positionsOn(dates[0], book) }]),
    ),
  };
  const { events } = await replay(folder, config, [PRICES], ["--fills", folder.write("rolls.jsonl", rolls.join("\n"))]);
  return events.filter(({ type, provisional }) => type === "risk" && !provisional);
}

test("rolled WTI and its calendar spread are covered through April 2020", async () => {
  const models = {
    main: { method: "blend", window: 500, bands: false },
    fhs: { method: "fhs", window: 500, bands: false },
  };
  const figures = await replayed(true, models);
  for (const model of Object.keys(models)) {
    for (const book of Object.keys(BOOKS)) {
      const own = figures.filter((one) => one.model === model && one.portfolio === book && one.status !== "warming");
      const scored = own.filter(({ date }) => date < dates.at(-1));
      expect(own.filter(({ status }) => status !== "ok").map(({ date, reason }) => `${date} ${reason}`)).toEqual([]);
      expect(scored.length).toBeGreaterThan(950);
      const violations = scored.filter((one) => -profitAfter(dates.indexOf(one.date), book) > one.var);
      // A right model lies within these in 199 of 200 samples of this length.
      expectBetween(
        report(`WTI, ${model}, ${book}, ${scored.length} days`, violations.length / scored.length),
        0.002,
        0.02,
      );
    }
  }
});

test("in log returns, the day below zero is stale and names its remedy", async () => {
  const figures = await replayed(false, { main: { method: "historical", window: 500, bands: false } });
  const doubted = figures.filter(({ portfolio, status }) => portfolio === "long" && status === "stale");
  expect(doubted).toMatchObject([{ date: "2020-04-20", reason: expect.stringContaining("differences: true") }]);
});
