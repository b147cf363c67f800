import type { Tail } from "../../math/tails/empirical-tail.js";
import type { ProfitLaw } from "../losses/profit-law.js";

export interface SeriesFitInput<Parameters, Settings> {
  /** P&L over gross exposure, oldest first, without gaps and not all zero. */
  readonly returns: Float64Array;
  /** Whether any position is in price differences, so that gross exposure says nothing of how far the book can move. */
  readonly hasDifferences: boolean;
  readonly methodSettings: Settings;
  readonly tailProbabilities: readonly number[];
  readonly previous: Parameters | undefined;
}

export interface SeriesFit<Parameters> {
  /** Plain data. */
  readonly parameters: Parameters;
  readonly notes?: readonly string[];
  readonly faults?: readonly string[];
}

export interface SeriesOutlook<Parameters, Settings> {
  readonly parameters: Parameters;
  /** The latest window, oldest first, on the scale of the series that was fitted. */
  readonly returns: Float64Array;
  /** The window's bars, counting those on which the book had no return. */
  readonly window: number;
  readonly hasDifferences: boolean;
  readonly methodSettings: Settings;
  /** The profit to forecast is the sum of each coming return times its scale. Their squares add up to 1. */
  readonly scales: Float64Array;
  /** With c for this, such a sum R compounds to a profit of (exp(c·R) − 1) / c. */
  readonly convexity: number;
  readonly tailProbabilities: readonly number[];
}

/** In the units of the returns. */
export interface SeriesRisk {
  readonly volatility: number;
  /** Of the loss, by level. */
  readonly tails: readonly Tail[];
  /** Why the figures must not be `ok`. */
  readonly doubt?: string;
  /** Left out where only VaR and ES are known. */
  law?(): ProfitLaw;
  /** Of VaR and ES, by level. */
  standardErrors?(): readonly Tail[];
}

/** A model of one book's returns. Both functions are pure. */
export interface SeriesModel<Parameters, Settings> {
  /** @throws FitError, upon which the last good parameters stay. */
  fitSeries(input: SeriesFitInput<Parameters, Settings>): SeriesFit<Parameters>;
  /** Filters the whole window, on every bar and for any holdings. */
  forecastSeries(request: SeriesOutlook<Parameters, Settings>): SeriesRisk;
}
