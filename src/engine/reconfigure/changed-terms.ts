// What a change of the instruments' terms does to the amounts that were worked out under the old ones.

import type { Definition } from "../../definition/definition.js";
import { catalogueOf } from "../../definition/market-setup.js";
import { same } from "../../definition/same.js";
import type { BookState } from "../../portfolio/book.js";
import type { ContractState } from "../../portfolio/contracts.js";
import type { PartsState } from "../parts.js";
import type { SeriesState } from "../scoring/backtest-series.js";

interface Terms {
  /** Those of its product. */
  readonly factors: readonly string[];
  readonly multiplier: number;
  /** Those that are stated in its factors' shares. */
  readonly inShares: unknown;
  /** All but the multiplier that say what a price move is worth. */
  readonly valuation: unknown;
  readonly hours: unknown;
}

function termsIn(definition: Definition): (symbol: string) => Terms {
  const { currency, session } = definition;
  const catalogue = catalogueOf(definition);
  return (symbol) => {
    const { exchangeRate, multiplier, margined, terms } = catalogue.definitionOf(symbol);
    const { factors, termsInShares, payoffTerms } = catalogue.productOf(symbol);
    const quoted = catalogue.pricingFactorsOf(symbol).map((factor) => catalogue.definitionOf(factor));
    const quotations = quoted.map((factor) => [factor.symbol, factor.differences, factor.inverted]);
    return {
      factors,
      multiplier,
      inShares: [terms?.kind, termsInShares],
      valuation: [currency, exchangeRate, exchangeRate && margined, quotations, terms?.kind, payoffTerms],
      hours: [session, quoted.map((factor) => factor.session ?? session)],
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
    const keptFactors = same(old.inShares, terms.inShares) ? old.factors : [];
    const statedAtSplits = terms.factors.map((factor) =>
      keptFactors.includes(factor)
        ? saved.statedAtSplits[keptFactors.indexOf(factor)]
        : (state.market.riskFactors.get(factor)?.splitFactor ?? 1),
    );
    contracts.set(symbol, { ...saved, dayGain: scale * saved.dayGain, statedAtSplits });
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
