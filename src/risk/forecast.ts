import type { Tail } from "../math/tails/empirical-tail.js";
import type { ReturnRow } from "../models/sample.js";
import type { Moments, Steps } from "../models/steps.js";
import type { BlendForecast } from "./blend/blend-forecast.js";
import type { SeriesRisk } from "./book/series-model.js";

/** What a model is asked to forecast. */
export interface ForecastRequest extends Steps {
  /** Forecasts with the same key may reuse each other's arrays. */
  readonly key: string;
  /** For each symbol, whether its returns are price differences. */
  readonly differences: readonly boolean[];
  /** One minus each confidence. */
  readonly tailProbabilities: readonly number[];
  /** Whose parameters to use, for a method that reads books. */
  readonly book?: Omit<BookSeries, "weights">;
}

/** The joint law of the symbols' moves over a request. It is valid until the model's next update. */
export type Forecast = ScenarioForecast | EllipticalForecast | BookForecast | BlendForecast;

export interface ScenarioForecast {
  readonly kind: "scenarios";
  /** For each symbol, its simple return or price difference in each scenario. */
  readonly moves: readonly Float64Array[];
  /** Of each scenario, where they are not equally likely. */
  readonly chances?: Float64Array;
  /** Whether the moves have been made to average zero. */
  readonly isDriftless?: boolean;
}

/** Every linear book has the same law but for its mean and volatility. */
export interface EllipticalForecast extends Moments {
  readonly kind: "elliptical";
  /** Of a loss with mean 0 and variance 1, at each tail probability. */
  readonly tails: readonly Tail[];
  /** Degrees of freedom where the law is Student's t. */
  readonly nu?: number;
  /** The whole law is the normal or that t, and not only its tails are known. */
  readonly hasCdf?: true;
}

/** A profit that is `factor` times a series' own. */
export interface BookRisk {
  readonly factor: number;
  readonly risk: SeriesRisk;
}

/** A model of one book's returns, which knows no joint law. */
export interface BookForecast {
  readonly kind: "book";
  /** Undefined for positions that cannot gain or lose. */
  riskOf(positions: readonly Sensitivity[], gross: number): BookRisk | undefined;
}

export function tailProbabilityOf(confidence: number): number {
  // 1 − 0.99 is 0.010000000000000009, which would put rank 10 of 1,000 a hair beyond the tenth loss.
  return Number((1 - confidence).toFixed(12));
}

/** The derivative of a profit in one asset's return. */
export interface Sensitivity {
  readonly asset: number;
  readonly amount: number;
}

/** A book as a model sees it. */
export interface BookSeries {
  readonly name: string;
  /** The derivatives of its P&L over its gross exposure in the returns of the sample's symbols. */
  readonly weights: readonly Sensitivity[];
  /** Its own returns over the window, for a method that reads them. */
  readonly past?: ReturnRow;
}
