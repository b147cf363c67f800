// Markets that close at different times of day share each day's news between two of their daily returns. A book's
// returns are then a moving average, u(t) = e(t) + θ·e(t − 1), and their variances do not add up over days.
import { clamp, mean, meanSquare } from "../math/moments.js";

const DECAY = 0.94;
/** No bar counts as calmer than this share of the whole series' variance. */
const LEAST_VARIANCE = 0.05;
const MAX_THETA = 0.95;
/** A fixed number, so that the estimate is smooth in the series. */
const NEWTON_STEPS = 10;

/** A series about its mean, with the inverse of each bar's expected variance, so that no crisis rules an estimate. */
export interface WeightedSeries {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

export function weighted(series: Float64Array): WeightedSeries {
  const centre = mean(series);
  const values = series.map((value) => value - centre);
  const level = meanSquare(values);
  const weights = new Float64Array(values.length);
  for (let t = 0, variance = level; t < values.length; t++) {
    weights[t] = 1 / (variance + LEAST_VARIANCE * level);
    variance = DECAY * variance + (1 - DECAY) * values[t] ** 2;
  }
  return { values, weights };
}

/**
 * How much more `other` follows the series by a bar than it leads it, in robust standard errors. An autocorrelation
 * that both have cancels, so that for prices taken at the same time this is about standard normal.
 */
export function lagScore({ values, weights }: WeightedSeries, other: Float64Array): number {
  let total = 0;
  let squares = 0;
  for (let t = 1; t < values.length; t++) {
    const term = weights[t - 1] * (other[t] * values[t - 1] - other[t - 1] * values[t]);
    total += term;
    squares += term * term;
  }
  return squares > 0 ? total / Math.sqrt(squares) : 0;
}

/** The volatility of a sum of `bars` values over what it would be were they uncorrelated, and its log's standard error. */
export function volatilityRatio(series: WeightedSeries, bars: number): { ratio: number; error: number } {
  const { theta, error } = fitMovingAverage(series);
  const neighbours = 2 * (1 - 1 / bars);
  const variance = 1 + (neighbours * theta) / (1 + theta ** 2);
  const slope = (neighbours * (1 - theta ** 2)) / (1 + theta ** 2) ** 2;
  return { ratio: Math.sqrt(variance), error: (error * slope) / (2 * variance) };
}

/** Weighted least squares by Gauss-Newton. For a hedge it errs far less than the sample's autocorrelation would. */
function fitMovingAverage({ values, weights }: WeightedSeries): { theta: number; error: number } {
  let [theta, error] = [0, 0];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    let [score, squares, information] = [0, 0, 0];
    for (let t = 0, shock = 0, slope = 0; t < values.length; t++) {
      slope = shock - theta * slope;
      shock = values[t] - theta * shock;
      score += weights[t] * shock * slope;
      squares += (weights[t] * shock * slope) ** 2;
      information += weights[t] * slope * slope;
    }
    theta = clamp(theta + score / information, -MAX_THETA, MAX_THETA);
    error = Math.sqrt(squares) / information;
  }
  return { theta, error };
}
