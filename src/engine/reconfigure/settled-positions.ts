import type { Definition } from "../../definition/definition.js";
import { catalogueOf, heldSymbols } from "../../definition/market-setup.js";
import type { BookState } from "../../portfolio/book.js";
import type { SavedHoldings } from "../../portfolio/contracts.js";
import type { PartsState } from "../parts.js";
import type { SeriesState } from "../scoring/backtest-series.js";

/** Forgets what has been settled and is gone from the config. Without its terms it would come back as a plain price. */
export function withoutSettled(state: PartsState, to: Definition): PartsState {
  const [catalogue, stated] = [catalogueOf(to), new Set(heldSymbols(to))];
  const gone = new Map(
    [...state.contracts].filter(
      ([symbol, { settlement }]) =>
        settlement !== undefined && !catalogue.definitionOf(symbol).terms && !stated.has(symbol),
    ),
  );
  if (gone.size === 0) return state;
  const stays = (symbol: string): boolean => !gone.has(symbol);
  const rest = ({ symbols, quantities }: SavedHoldings): SavedHoldings => ({
    symbols: symbols.filter(stays),
    quantities: quantities.filter((_, i) => stays(symbols[i])),
  });
  const carriedBook = (book: BookState): BookState => {
    // What was settled today stays in the day's profit.
    const tradingGains = new Map(book.tradingGains);
    for (const [i, symbol] of book.own.symbols.entries()) {
      const gain = book.own.quantities[i] * (gone.get(symbol)?.dayGain ?? 0);
      if (gain !== 0) tradingGains.set(symbol, (tradingGains.get(symbol) ?? 0) + gain);
    }
    return { ...book, own: rest(book.own), tradingGains };
  };
  const carriedSeries = ({ open, ...series }: SeriesState): SeriesState => ({
    ...series,
    open: open && { ...open, holdings: rest(open.holdings) },
  });
  return {
    ...state,
    contracts: new Map([...state.contracts].filter(([symbol]) => stays(symbol))),
    books: new Map([...state.books].map(([name, book]) => [name, carriedBook(book)])),
    models: { ...state.models, traded: state.models.traded.filter(stays) },
    series: new Map([...state.series].map(([id, series]) => [id, carriedSeries(series)])),
  };
}
