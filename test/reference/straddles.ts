// Delta-hedged straddles at the money, struck afresh each day, forecast by the engine and scored without it.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { judge } from "../../src/figures/status.js";
import { TestDesk } from "../support/desk.js";
import { dataPath } from "../support/market-data.js";
import { blackScholes } from "../support/options.js";

const DAY_MS = 86_400_000;
const SIDES = { short: -1, long: 1 };
const TYPES = ["call", "put"];

export const rowsOf = (name) => parse(readFileSync(dataPath(name)), { columns: true });

/** The days on which both have a close, with the price as S and the volatility as V. */
export function paired(prices, priceColumn, volatilities, volatilityColumn) {
  const byDate = new Map(volatilities.map((row) => [row.date, Number(row[volatilityColumn])]));
  return prices
    .filter(({ date }) => byDate.get(date) > 0)
    .map((row) => ({ date: row.date, quotes: { S: Number(row[priceColumn]), V: byDate.get(row.date) } }));
}

/**
 * Gives the number of days scored and of violations, by model and side.
 * @param volatilityOf From a day's quotes, a strike and the years to expiry.
 */
export async function straddleViolations(days, { life, window, volatility, volatilityOf, models }) {
  const expiryOf = ({ date }) => new Date(Date.parse(date) + life * DAY_MS).toISOString().slice(0, 10);
  const struck = days.slice(window, -1);
  const terms = (day, type) => ({ type, underlying: "S", strike: day.quotes.S, expiry: expiryOf(day), volatility });
  const universe = Object.keys(days[0].quotes);
  const desk = new TestDesk({
    session: "XNYS",
    confidence: 0.99,
    staleAfter: "10d",
    instruments: Object.fromEntries(
      struck.flatMap((day) => TYPES.map((type) => [`${type} ${day.date}`, { option: terms(day, type) }])),
    ),
    models: Object.fromEntries(models.map((method) => [method, { method, window, universe, bands: false }])),
    officialModel: models[0],
    portfolios: { book: { positions: {} } },
  });
  const straddle = (day, now) => {
    const years = (Date.parse(expiryOf(day)) - Date.parse(now.date)) / (365 * DAY_MS);
    const option = { strike: day.quotes.S, volatility: volatilityOf(now.quotes, day.quotes.S, years) };
    const [call, put] = TYPES.map((type) => blackScholes({ ...option, type }, now.quotes.S, years));
    return { price: call.price + put.price, delta: call.delta + put.delta };
  };

  const counts = {};
  for (const [t, day] of days.slice(0, -1).entries()) {
    desk.timeMs = Date.parse(`${day.date}T15:00:00Z`);
    await desk.bar(day.quotes, t < window);
    if (t < window) continue;
    const [next, { price, delta }] = [days[t + 1], straddle(day, day)];
    const profit = straddle(day, next).price - price - delta * (next.quotes.S - day.quotes.S);
    // As a what-if does, so that the monitor is not left to mark thousands of expired options.
    const { contracts, models: engineModels, definition } = desk.parts;
    const legs = [...TYPES.map((type) => [contracts.peek(`${type} ${day.date}`), 1]), [contracts.peek("S"), -delta]];
    for (const [side, sign] of Object.entries(SIDES)) {
      const holdings = legs.map(([contract, units]) => ({ contract, quantity: sign * units }));
      for (const runner of engineModels.runners) {
        const { evidence, tails } = engineModels.figure(runner, holdings, definition.horizons[0], { name: "book" });
        const key = `${runner.definition.name}, ${side}`;
        counts[key] ??= { days: 0, violations: 0 };
        if (judge(evidence, 0.99).status !== "ok") continue;
        counts[key].days++;
        if (-sign * profit > tails[0].quantile) counts[key].violations++;
      }
    }
  }
  return counts;
}
