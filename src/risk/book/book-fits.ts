import { dot } from "../../math/matrix/products.js";
import { meanSquare, sum } from "../../math/moments.js";
import { FitError } from "../../models/fit-error.js";
import type { BookSeries, Sensitivity } from "../forecast.js";
import type { FitInput } from "../method.js";
import type { SeriesModel } from "./series-model.js";
import { actualReturns, onTradedBars, virtualReturns } from "./virtual-returns.js";

export interface BookFit<Parameters> {
  readonly parameters: Parameters;
  /** Those that the parameters were fitted to, which fix their scale. */
  readonly weights: readonly { readonly symbol: string; readonly amount: number }[];
  /** The root mean square of the fitted returns, for when those symbols have gone. */
  readonly size: number;
}

export interface BookFits<Parameters> {
  readonly books: ReadonlyMap<string, BookFit<Parameters>>;
  /** Of an even mix of all symbols. It serves a book that has none of its own, whichever other books there are. */
  readonly general: BookFit<Parameters>;
}

/** @throws FitError if there has never been a fit for the even mix, and none can be made. */
export function fitBooks<Parameters, Settings>(
  model: SeriesModel<Parameters, Settings>,
  columns: readonly Float64Array[],
  {
    sample,
    methodSettings,
    books = [],
    tailProbabilities = [],
    differences,
    previous,
  }: FitInput<BookFits<Parameters>, Settings>,
): { fits: BookFits<Parameters>; notes: string[]; faults: string[] } {
  const notes: string[] = [];
  const faults: string[] = [];
  const observed = sample.map((series) => series.observed);
  const fit = ({ name, weights, past }: BookSeries, last?: BookFit<Parameters>): BookFit<Parameters> => {
    const virtual = virtualReturns(columns, weights);
    const returns = onTradedBars(past ? actualReturns(past, virtual) : virtual, observed, weights);
    if (isStill(returns, columns, weights)) throw new FitError("no variance", "the positions cancel on every bar");
    const hasDifferences = weights.some(({ asset }) => differences?.includes(sample[asset].symbol));
    const found = model.fitSeries({
      returns,
      hasDifferences,
      methodSettings,
      tailProbabilities,
      previous: last?.parameters,
    });
    notes.push(...(found.notes ?? []).map((note) => `${name}: ${note}`));
    faults.push(...(found.faults ?? []).map((fault) => `${name}: ${fault}`));
    const named = weights.map(({ asset, amount }) => ({ symbol: sample[asset].symbol, amount }));
    return { parameters: found.parameters, weights: named, size: Math.sqrt(meanSquare(returns)) };
  };

  const mix = { name: "the even mix of symbols", weights: evenMix(columns) };
  let general = previous?.general;
  try {
    general = fit(mix, general);
  } catch (error) {
    if (!(error instanceof FitError && general)) throw error;
    notes.push(`${mix.name}: ${error.message}; the last good parameters stay`);
  }

  const fitted = new Map<string, BookFit<Parameters>>();
  for (const book of books) {
    const last = previous?.books.get(book.name);
    try {
      fitted.set(book.name, fit(book, last));
    } catch (error) {
      if (!(error instanceof FitError)) throw error;
      if (last) fitted.set(book.name, last);
      // A perfect hedge has nothing to fit, and its VaR of zero is right.
      if (error.reason === "no variance") continue;
      faults.push(
        `${book.name}: ${error.message}; ${last ? "the last good parameters stay" : `${mix.name} stands in`}`,
      );
    }
  }
  return { fits: { books: fitted, general }, notes, faults };
}

/** Whether the returns are no more than the rounding error of their parts. */
export function isStill(
  returns: Float64Array,
  columns: readonly Float64Array[],
  positions: readonly Sensitivity[],
): boolean {
  const size = meanSquare(returns);
  return size === 0 || positions.some(({ asset, amount }) => size < 1e-24 * amount ** 2 * meanSquare(columns[asset]));
}

/** Each symbol adds the same risk, on the side that keeps it from hedging those before it. */
function evenMix(columns: readonly Float64Array[]): Sensitivity[] {
  const total = new Float64Array(columns[0].length);
  const amounts = columns.map((column) => {
    const side = dot(column, 0, total, 0, total.length) < 0 ? -1 : 1;
    const amount = side / (Math.sqrt(meanSquare(column)) || 1);
    for (let t = 0; t < total.length; t++) total[t] += amount * column[t];
    return amount;
  });
  const gross = sum(amounts.map(Math.abs));
  return amounts.map((amount, asset) => ({ asset, amount: amount / gross }));
}
