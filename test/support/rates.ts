import { Random } from "../../src/math/sampling/random.js";
import { TestDesk } from "./desk.js";

export const DAY_MS = 86_400_000;
export const daysBetween = (from, to) => Math.round((Date.parse(to) - Date.parse(from)) / DAY_MS);
export const daysAfter = (date, days) => new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);

/** A curve whose symbols are its tenors after a prefix. */
export const curveOf = (quotes, tenors, prefix = "") => ({
  quotes,
  tenors: Object.fromEntries(tenors.map((tenor) => [tenor, prefix + tenor])),
});

export const prefixed = (prefix, quotes) =>
  Object.fromEntries(Object.entries(quotes).map(([tenor, quote]) => [prefix + tenor, quote]));

export const shifted = (quotes, by) =>
  Object.fromEntries(Object.entries(quotes).map(([tenor, quote]) => [tenor, quote + by]));

/** A desk whose daily bars come by date. */
export class DatedDesk extends TestDesk {
  on(date, prices, isHistory = false) {
    this.timeMs = this.parts.market.grid.placeDate(Date.parse(date));
    return this.bar(prices, isHistory);
  }

  /** One row for each calendar day, the last on the date. Returns the events of that bar. */
  async upTo(date, rows, isHistory = false) {
    let events = [];
    for (const [t, row] of rows.entries()) events = await this.on(daysAfter(date, t + 1 - rows.length), row, isHistory);
    return events;
  }

  contract(symbol) {
    return this.parts.contracts.get(symbol);
  }
}

/** Quotes that end at `last`, and move by a level, a slope and some noise of their own, in points of per cent. */
export function randomQuotes(last, bars, seed = 1, size = 0.05) {
  const random = new Random(seed);
  const rows = [last];
  while (rows.length < bars) {
    const [level, slope] = [random.normal(), random.normal()];
    const entries = Object.entries(rows[0]);
    const moveOf = (k) => size * (level + slope * (k / entries.length - 0.5) + 0.2 * random.normal());
    rows.unshift(Object.fromEntries(entries.map(([symbol, quote], k) => [symbol, quote + moveOf(k)])));
  }
  return rows;
}

export const QUOTES = { "3M": 5.2, "6M": 5.1, "1Y": 4.8, "2Y": 4.4, "5Y": 4.1, "10Y": 4.2, "30Y": 4.5 };

/** On a flat zero curve, every discount factor is known in closed form. */
export const FLAT = { curves: { USD: curveOf("zero", ["1Y", "30Y"]) } };
export const flatAt = (percent) => ({ "1Y": percent, "30Y": percent });
export const discount = (percent, from, to) => Math.exp((-percent / 100) * (daysBetween(from, to) / 365));

export const configOf = (instruments, positions, more = {}) => ({
  curves: { USD: curveOf("par", Object.keys(QUOTES)) },
  instruments,
  models: { main: { method: "historical", window: 100, bands: false } },
  confidence: 0.95,
  portfolios: { book: { positions } },
  ...more,
});
