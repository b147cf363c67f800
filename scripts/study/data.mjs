// Market data that may not be redistributed, read in place by the product's own reader.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Option } from "commander";
import { lastValueFrom, toArray } from "rxjs";
import { openPriceFile } from "../../dist/connectors/files/prices.js";
import { fromSources } from "../../dist/connectors/index.js";
import { InputError, settingsOf } from "../../dist/src/index.js";

export const dataOption = () =>
  new Option("--data <folder>", "the folder that holds data/")
    .env("TAILWATCH_TEST_DATA")
    .default(join(import.meta.dirname, "../../../shared"), "../shared");

export function dataPath(folder, name) {
  const path = resolve(folder, "data", name);
  if (!existsSync(path))
    throw new InputError(`${path} is missing: give the folder that holds data/ with --data or TAILWATCH_TEST_DATA`);
  return path;
}

/** Each with its number of `rows` and its `first` price. */
export async function symbolsIn(path) {
  return (await openPriceFile(path)).symbols;
}

export function bySymbol(symbols, valueAt) {
  return Object.fromEntries(symbols.map((symbol, i) => [symbol, valueAt(symbol, i)]));
}

/** @param market The config's `bar` and `session`. */
export async function readBars(path, symbols, market = { bar: "1d" }) {
  const portfolios = { all: { positions: bySymbol(symbols, () => 1) } };
  const bars = await lastValueFrom(fromSources(settingsOf({ ...market, history: path, portfolios })).pipe(toArray()));
  const wanted = new Set(symbols);
  return repriced(bars, (prices) =>
    Object.fromEntries(Object.entries(prices).filter(([symbol]) => wanted.has(symbol))),
  );
}

/** Of a daily bar. */
export const dateOf = ({ startMs }) => new Date(startMs).toISOString().slice(0, 10);

export const between = (bars, first, last) => bars.filter((bar) => dateOf(bar) >= first && dateOf(bar) <= last);

export const pricesOf = ({ symbols, prices }) => bySymbol(symbols, (_, i) => prices[i]);

/** @param convert From one bar's prices by symbol to its new ones. */
export function repriced(bars, convert) {
  return bars.map((bar) => {
    const prices = convert(pricesOf(bar));
    const symbols = Object.keys(prices).sort();
    return { ...bar, symbols, prices: symbols.map((symbol) => prices[symbol]) };
  });
}
