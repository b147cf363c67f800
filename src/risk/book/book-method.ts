import { z } from "zod";
import { calibrateJoint } from "../../models/fit-joint.js";
import { DEFAULT_GARCH, ewmaParameters } from "../../models/volatility/specification.js";
import type { Forecaster, Method } from "../method.js";
import { type FilteredState, filteredMethod } from "../methods/filtered.js";
import { type BookFits, fitBooks } from "./book-fits.js";
import { forecastBook } from "./book-forecast.js";
import type { SeriesModel } from "./series-model.js";
import { columnsOf } from "./virtual-returns.js";

export interface BookState<Parameters> {
  readonly symbols: FilteredState;
  readonly fits: BookFits<Parameters>;
}

export type BookMethod<Parameters, Options> = Method<BookState<Parameters>, BookFits<Parameters>, Options>;

/** What sets apart one method on the book. */
export interface BookRecipe<Parameters, Options>
  extends Omit<BookMethod<Parameters, Options>, "fit" | "forecaster" | "optionTreatments">,
    SeriesModel<Parameters, NoInfer<Options>> {}

const { decay } = DEFAULT_GARCH;

/** Keeps the symbols' returns with their gaps filled, and the moments that stand-ins, stress and optimised books need. */
const symbolFilter = filteredMethod({
  choices: z.object({}),
  minWindow: 2,
  optionTreatments: ["delta"],
  calibrate: (sample) => calibrateJoint(sample, () => ewmaParameters(decay), { a: 1 - decay, b: decay }),
  memoryKind: () => "returns",
  forecast: (filtered, outlook) => ({ kind: "elliptical", ...filtered.moments(outlook), tails: [] }),
});

/** A method that fits a model of one series to each book's P&L over its gross exposure. */
export function bookMethod<Parameters, Options>(
  recipe: BookRecipe<Parameters, Options>,
): BookMethod<Parameters, Options> {
  return {
    readsBooks: () => "weights",
    ...recipe,
    optionTreatments: ["delta"],
    fit(input) {
      const { sample, firstBar } = input;
      const symbols = symbolFilter.fit({ sample, firstBar, options: {}, previous: undefined }).state;
      const { fits, notes, faults } = fitBooks(recipe, columnsIn(symbols, sample.length), input);
      return { state: { symbols, fits }, notes, faults };
    },
    forecaster: (state, options) => bookForecaster(recipe, state, options),
  };
}

function columnsIn({ memory, filter }: FilteredState, size: number): Float64Array[] {
  return columnsOf(memory, size, filter.bar);
}

function bookForecaster<Parameters, Options>(
  model: SeriesModel<Parameters, Options>,
  state: BookState<Parameters>,
  options: Options,
): Forecaster<BookState<Parameters>, BookFits<Parameters>> {
  const filter = symbolFilter.forecaster(state.symbols, {});
  const { symbols } = filter;
  const assets = new Map(symbols.map((symbol, asset) => [symbol, asset]));
  const volatility = (asset: number): number => filter.volatility(asset);
  let columns: Float64Array[] | undefined;
  return {
    state,
    parameters: state.fits,
    symbols,
    volatility,
    moments: (outlook) => filter.moments(outlook),
    update(row) {
      filter.update(row);
      columns = undefined;
    },
    forecast(outlook) {
      const { book, tailProbabilities } = outlook;
      const own = book && state.fits.books.get(book.name);
      const { parameters, weights } = own ?? state.fits.general;
      columns ??= columnsIn(state.symbols, symbols.length);
      return forecastBook(
        {
          columns,
          volatility,
          weights: weights.flatMap(({ symbol, amount }) => {
            const asset = assets.get(symbol);
            return asset === undefined ? [] : [{ asset, amount }];
          }),
          riskOf: (returns, scales) =>
            model.forecastSeries({ parameters, returns, options, scales, tailProbabilities }),
        },
        // The even mix is on another scale than a book's own past.
        own ? outlook : { ...outlook, book: undefined },
      );
    },
  };
}
