// What a change of the instruments' terms does to the amounts that were worked out under the old ones.

import type { Definition, InstrumentDefinition } from "../../definition/definition.js";
import type { BookState } from "../../portfolio/book.js";
import type { ContractState } from "../../portfolio/contracts.js";
import type { PartsState } from "../parts.js";
import type { SeriesState } from "../scoring/backtest-series.js";

export const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

interface Terms {
  readonly underlying: string;
  readonly multiplier: number;
  /** Those that are stated in the underlying's shares. */
  readonly perShare: unknown;
  /** All but the multiplier that say what a price move is worth. A new volatility or delta leaves the past as it was. */
  readonly valuation: unknown;
  readonly hours: unknown;
}

function termsIn({ instruments, currency, session }: Definition): (symbol: string) => Terms {
  const bySymbol = new Map(instruments.map((instrument) => [instrument.symbol, instrument]));
  const given = (symbol: string): Partial<InstrumentDefinition> => bySymbol.get(symbol) ?? {};
  return (symbol) => {
    const { option, exchangeRate, multiplier = 1, margined = false } = given(symbol);
    const underlying = option?.underlying ?? symbol;
    const factors = [underlying, ...(exchangeRate ? [exchangeRate.symbol] : [])].map(given);
    const quotations = factors.map(({ differences = false, inverted = false }) => [differences, inverted]);
    const priced = option && "strike" in option.pricing ? option.pricing : undefined;
    const payoff = [underlying, option?.expiry, priced?.type, priced?.strike];
    return {
      underlying,
      multiplier,
      perShare: [underlying, priced?.strike ?? option?.pricing],
      valuation: [currency, exchangeRate, exchangeRate && margined, quotations, payoff],
      hours: [session, factors.map((factor) => factor.session ?? session)],
    };
  };
}

/**
 * The day's profit follows a new multiplier, and is unknown after any other change in what a move is worth. A forecast
 * that was made under other terms is not scored.
 */
export function underNewTerms(state: PartsState, from: Definition, to: Definition): PartsState {
  const [before, after] = [termsIn(from), termsIn(to)];
  const contracts = new Map<string, ContractState>();
  const scales = new Map<string, number>();
  const [revalued, changed] = [new Set<string>(), new Set<string>()];
  for (const [symbol, saved] of state.contracts) {
    const [old, terms] = [before(symbol), after(symbol)];
    const scale = terms.multiplier / old.multiplier;
    const statedAtSplit = same(old.perShare, terms.perShare)
      ? saved.statedAtSplit
      : (state.market.riskFactors.get(terms.underlying)?.splitFactor ?? 1);
    contracts.set(symbol, { ...saved, dayGain: scale * saved.dayGain, statedAtSplit });
    scales.set(symbol, scale);
    if (!same(old.valuation, terms.valuation)) revalued.add(symbol);
    if (scale !== 1 || revalued.has(symbol) || !same(old.hours, terms.hours)) changed.add(symbol);
  }
  const scaleOf = (symbol: string): number => scales.get(symbol) ?? 1;
  const inUnits = new Set(
    from.portfolios.flatMap(({ name, composition }) => (composition.kind === "units" ? [name] : [])),
  );
  const carriedBook = (name: string, book: BookState): BookState => {
    const { own, tradingGains } = book;
    const isDayUnknown =
      book.isDayUnknown || [...own.symbols, ...tradingGains.keys()].some((symbol) => revalued.has(symbol));
    if (inUnits.has(name)) {
      const gains = new Map([...tradingGains].map(([symbol, gain]) => [symbol, gain * scaleOf(symbol)]));
      return { ...book, isDayUnknown, tradingGains: gains };
    }
    // A book with a rule holds money, in however many units.
    const quantities = own.quantities.map((quantity, i) => quantity / scaleOf(own.symbols[i]));
    return { ...book, isDayUnknown, own: { ...own, quantities } };
  };
  const carriedSeries = (series: SeriesState): SeriesState => {
    if (!series.open?.holdings.symbols.some((symbol) => changed.has(symbol))) return series;
    const backtests = series.backtests.map((backtest) => ({ ...backtest, unscored: backtest.unscored + 1 }));
    return { ...series, open: undefined, backtests };
  };
  return {
    ...state,
    contracts,
    books: new Map([...state.books].map(([name, book]) => [name, carriedBook(name, book)])),
    series: new Map([...state.series].map(([id, series]) => [id, carriedSeries(series)])),
  };
}
