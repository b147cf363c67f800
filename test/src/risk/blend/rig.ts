import { TestDesk } from "../../../support/desk.js";

export const NORMAL_VAR = 2.3263;
export const CAPITAL = 1e6;
export const MARGIN = { omega: 2e-6, alpha: 0.03, gamma: 0.08, beta: 0.91 };

/** Rows of prices from 100, given each symbol's log returns. */
export function pricesFrom(returnsBySymbol) {
  const entries = Object.entries(returnsBySymbol);
  const rows = [Object.fromEntries(entries.map(([symbol]) => [symbol, 100]))];
  for (const t of entries[0][1].keys())
    rows.push(Object.fromEntries(entries.map(([symbol, returns]) => [symbol, rows[t][symbol] * Math.exp(returns[t])])));
  return rows;
}

export const returnsOf = (sample) => Object.fromEntries(sample.map(({ symbol, values }) => [symbol, values]));
export const weighted = (weights) => ({ weights, capital: CAPITAL });
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The bars before the model's first figure are history. */
export async function blended(config, rows, model = {}) {
  const main = { method: "blend", window: 500, refitEvery: 250, ...model };
  const desk = new TestDesk({ models: { main }, ...config });
  await desk.bars(rows.slice(0, main.window), true);
  await desk.bars(rows.slice(main.window));
  return desk;
}
