import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { dataPath } from "../support/market-data.js";
import { expectBetween } from "../support/numbers.js";
import { curveOf, DatedDesk, daysBetween } from "../support/rates.js";
import { report } from "./coverage-support.js";

function quotesIn(file) {
  return parse(readFileSync(dataPath(`rates/${file}`)), { columns: true }).map(({ date, ...cells }) => ({
    date,
    quotes: Object.fromEntries(Object.entries(cells).flatMap(([tenor, cell]) => (cell ? [[tenor, Number(cell)]] : []))),
  }));
}

const monthsAfter = (date, months) =>
  new Date(Date.UTC(Number(date.slice(0, 4)), Number(date.slice(5, 7)) - 1 + months, 1)).toISOString().slice(0, 10);

/** Issued on the first of the date's month, at about par. */
function newBond({ date, quotes }, years) {
  const coupon = Math.max(0, yieldAt(quotes, years)) / 100;
  return { curve: "C", coupon, issue: monthsAfter(date, 0), maturity: monthsAfter(date, 12 * years) };
}

/** Read off a straight line between the quotes, with no bootstrap. */
function yieldAt(quotes, years) {
  const points = Object.entries(quotes).map(([tenor, y]) => [
    Number.parseInt(tenor, 10) / (tenor.endsWith("M") ? 12 : 1),
    y,
  ]);
  const upper = points.findIndex(([tenor]) => tenor >= years);
  const [[from, low], [to, high]] = [points[upper - 1], points[upper]];
  return low + ((high - low) * (years - from)) / (to - from);
}

/** The street's price at that yield. A bond is held for a quarter, so it pays no coupon meanwhile. */
function streetPrice({ coupon, issue, maturity }, { date, quotes }) {
  const periods = Math.round(daysBetween(issue, maturity) / 182.625);
  const gone = daysBetween(issue, date) / daysBetween(issue, monthsAfter(issue, 6));
  const growth = 1 + yieldAt(quotes, (periods - gone) / 2) / 200;
  let price = growth ** (gone - periods);
  for (let k = 1; k <= periods; k++) price += (coupon / 2) * growth ** (gone - k);
  return price;
}

const dv01Of = (bond, { date, quotes }) =>
  streetPrice(bond, { date, quotes }) -
  streetPrice(bond, {
    date,
    quotes: Object.fromEntries(Object.entries(quotes).map(([tenor, y]) => [tenor, y + 0.01])),
  });

/**
 * Runs the engine over the rows, and rolls every book into new bonds each quarter.
 * @param booksOf From a function that issues a bond, the face of each bond in each book.
 */
async function study(rows, tenors, models, booksOf) {
  const instruments = {};
  const quarterOf = ({ date }) => monthsAfter(date, -((Number(date.slice(5, 7)) - 1) % 3));
  const held = [];
  for (const [t, row] of rows.entries()) {
    const issue = (years) => {
      const symbol = `${years}Y ${row.date}`;
      instruments[symbol] = { bond: newBond(row, years) };
      return { symbol, dv01: dv01Of(instruments[symbol].bond, row) };
    };
    held.push(t > 0 && quarterOf(row) === quarterOf(rows[t - 1]) ? held[t - 1] : booksOf(issue));
  }
  const portfolios = Object.fromEntries(Object.entries(held[0]).map(([book, positions]) => [book, { positions }]));
  const desk = new DatedDesk({
    staleAfter: "5d",
    curves: { C: curveOf("par", tenors) },
    instruments,
    models,
    portfolios,
  });
  const days = [];
  for (const [t, { date, quotes }] of rows.entries()) {
    if (t > 0 && held[t] !== held[t - 1])
      for (const [portfolio, positions] of Object.entries(held[t]))
        await desk.trade({ portfolio, positions, time: `${date}T12:00:00Z` });
    const events = await desk.on(date, quotes);
    desk.events.length = 0;
    const profitOf = (book) =>
      Object.entries(held[t][book]).reduce((sum, [symbol, face]) => {
        const { bond } = instruments[symbol];
        return sum + face * (streetPrice(bond, rows[t + 1]) - streetPrice(bond, rows[t]));
      }, 0);
    days.push({ date, events, profitOf });
  }
  return days;
}

const MODELS = { main: { method: "blend", bands: false }, fhs: { method: "fhs", bands: false } };

function outrightsAndSteepener(issue) {
  const [two, ten] = [issue(2), issue(10)];
  return {
    "long 2Y": { [two.symbol]: 1e6 },
    "short 2Y": { [two.symbol]: -1e6 },
    "long 10Y": { [ten.symbol]: 1e6 },
    "short 10Y": { [ten.symbol]: -1e6 },
    steepener: { [two.symbol]: (1e6 * ten.dv01) / two.dv01, [ten.symbol]: -1e6 },
  };
}

const TREASURY = "us-treasury-par-1990-2025.csv";
const TREASURY_TENORS = ["1M", "3M", "6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y"];

test.each([
  ["Treasuries", TREASURY, TREASURY_TENORS, "1994-01-01"],
  ["Japan", "japan-jgb-2000-2024.csv", ["1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y", "40Y"], "2004-02-01"],
])("%s: bonds and a steepener are covered", { timeout: 900_000 }, async (market, file, tenors, from) => {
  const days = (await study(quotesIn(file), tenors, MODELS, outrightsAndSteepener)).slice(0, -1);
  const figures = days
    .filter(({ date }) => date >= from)
    .flatMap(({ events, profitOf }) =>
      events.flatMap((one) =>
        one.type === "risk" ? [{ ...one, isViolated: -profitOf(one.portfolio) > one.var }] : [],
      ),
    );
  const keyOf = ({ model, portfolio }) => `${model}, ${portfolio}`;
  const keys = new Set(figures.map(keyOf));
  expect(keys.size).toBe(10);
  const rates = [...keys].map((key) => {
    const own = figures.filter((one) => keyOf(one) === key);
    const doubted = own.filter(({ status }) => status !== "ok");
    const label = `${market}, ${key}, ${own.length} days, ${doubted.length} not ok`;
    expect(
      own.filter((one) => !(one.var > 0)),
      label,
    ).toEqual([]);
    expect(
      doubted.filter(({ reason }) => !reason.endsWith("is stuck")),
      label,
    ).toEqual([]);
    return [label, report(label, own.filter(({ isViolated }) => isViolated).length / own.length)];
  });
  for (const [label, rate] of rates) expectBetween(rate, 0.006, 0.016, label);
});

test("a ladder of 7- to 10-year bonds explains the returns of IEF", { timeout: 300_000 }, async () => {
  const fund = new Map(quotesIn("bond-etfs-2002-2026.csv").map(({ date, quotes }) => [date, quotes.IEF]));
  const rows = quotesIn(TREASURY).filter(({ date }) => fund.has(date));
  const ladder = (issue) => ({ ladder: Object.fromEntries([7, 8, 9, 10].map((years) => [issue(years).symbol, 1])) });
  const days = await study(
    rows,
    TREASURY_TENORS,
    { main: { method: "historical", window: 100, bands: false } },
    ladder,
  );
  const pairs = days.flatMap(({ date, events }, t) => {
    const outcome = events.find(({ type }) => type === "outcome");
    if (!outcome) return [];
    const { value } = days[t - 1].events.find(({ type }) => type === "risk");
    return [[outcome.pnl / value, fund.get(date) / fund.get(days[t - 1].date) - 1]];
  });
  expect(pairs.length).toBeGreaterThan(5500);
  const meanOf = (part) => pairs.reduce((sum, pair) => sum + part(pair), 0) / pairs.length;
  const [own, theirs] = [meanOf(([x]) => x), meanOf(([, y]) => y)];
  // The ladder's returns are taken as they are, with no fitted slope or intercept.
  const explained = 1 - meanOf(([x, y]) => (y - x) ** 2) / meanOf(([, y]) => (y - theirs) ** 2);
  expect(report(`IEF, ${pairs.length} days, R²`, explained)).toBeGreaterThan(0.9);
  // Without its coupons the ladder would earn about three points a year less.
  expectBetween(report("The ladder's yearly return less that of IEF", 250 * (own - theirs)), -0.005, 0.005);
});
