import { normal } from "../../math/distributions/normal.js";
import { type BandModel, intervalAround } from "../bands/band.js";
import { estimatesIn } from "../estimates.js";
import type { FilteredState } from "../filtered/filtered.js";
import { BookLosses } from "../losses/book-losses.js";
import type { Forecaster, Method } from "../method.js";
import { type BookFits, fitBooks } from "./book-fits.js";
import { forecastBook } from "./book-forecast.js";
import type { SeriesModel } from "./series-model.js";
import { columnsIn, fitSymbolFilter, symbolFilterOf } from "./symbol-filter.js";

export interface BookState<Parameters> {
  readonly symbols: FilteredState;
  /** For each symbol, the window's bars on which it had a return, oldest first. */
  readonly observed: readonly Uint8Array[];
  readonly fits: BookFits<Parameters>;
}

export type BookMethod<Parameters, Settings> = Method<BookState<Parameters>, BookFits<Parameters>, Settings>;

/** What sets apart one method on the book. */
export interface BookRecipe<Parameters, Settings>
  extends Omit<BookMethod<Parameters, Settings>, "fit" | "forecaster" | "optionTreatments">,
    SeriesModel<Parameters, NoInfer<Settings>> {
  /** For a model that gives standard errors; undefined while its bands are off. */
  bandConfidence?(methodSettings: Settings): number | undefined;
}

/** A method that fits a model of one series to each book's P&L over its gross exposure. */
export function bookMethod<Parameters, Settings>(
  recipe: BookRecipe<Parameters, Settings>,
): BookMethod<Parameters, Settings> {
  return {
    readsBooks: () => "weights",
    ...recipe,
    optionTreatments: ["delta"],
    fit(input) {
      const symbols = fitSymbolFilter(input);
      const { fits, notes, faults } = fitBooks(recipe, columnsIn(symbols), input);
      const observed = input.sample.map((series) => series.observed.slice());
      return { state: { symbols, observed, fits }, notes, faults };
    },
    forecaster: (state, methodSettings) => bookForecaster(recipe, state, methodSettings),
  };
}

function bookForecaster<Parameters, Settings>(
  model: BookRecipe<Parameters, Settings>,
  state: BookState<Parameters>,
  methodSettings: Settings,
): Forecaster<BookState<Parameters>, BookFits<Parameters>> {
  const filter = symbolFilterOf(state.symbols);
  const { symbols } = filter;
  const assets = new Map(symbols.map((symbol, asset) => [symbol, asset]));
  const volatility = (asset: number): number => filter.volatility(asset);
  let columns: Float64Array[] | undefined;
  return {
    state,
    parameters: state.fits,
    symbols,
    volatility,
    moments: (request) => filter.moments(request),
    describe(book) {
      const own = state.fits.books.get(book);
      const estimates = estimatesIn(own ? book : "even mix", (own ?? state.fits.general).parameters);
      return { estimates, hasOwnMoments: false };
    },
    bands({ losses }) {
      const confidence = model.bandConfidence?.(methodSettings);
      return confidence && losses instanceof BookLosses ? bandsOf(losses, confidence) : undefined;
    },
    update(row) {
      filter.update(row);
      for (const [asset, own] of state.observed.entries()) own.copyWithin(0, 1)[own.length - 1] = row.observed[asset];
      columns = undefined;
    },
    forecast(request) {
      const { book, tailProbabilities } = request;
      const own = book && state.fits.books.get(book.name);
      const { parameters, weights, size } = own ?? state.fits.general;
      columns ??= columnsIn(state.symbols);
      return forecastBook(
        {
          columns,
          observed: state.observed,
          volatility,
          size,
          weights: weights.flatMap(({ symbol, amount }) => {
            const asset = assets.get(symbol);
            return asset === undefined ? [] : [{ asset, amount }];
          }),
          riskOf: (series) => model.forecastSeries({ ...series, parameters, methodSettings, tailProbabilities }),
        },
        // The even mix is on another scale than a book's own past.
        own ? request : { ...request, book: undefined },
      );
    },
  };
}

function bandsOf(losses: BookLosses, confidence: number): BandModel {
  const z = normal.quantile((1 + confidence) / 2);
  return (holdings, tails) =>
    losses.standardErrors(holdings)?.map((error, level) => ({
      ...intervalAround(tails[level].quantile, z * error.quantile),
      es: intervalAround(tails[level].mean, z * error.mean),
    }));
}
