import { clamp, meanSquare } from "../../math/moments.js";
import { type Dynamics, type EquationState, filterEquation } from "../../models/dynamics/equation.js";
import { seriesMoments } from "../../models/dynamics/forecast.js";
import { MAX_RESIDUAL } from "../../models/joint-filter.js";
import { VARIANCE_FLOOR } from "../../models/volatility/fit-garch.js";
import { type FilteredSeries, filterSeries, forecastVariances, nextMean } from "../../models/volatility/garch.js";

/**
 * A residual larger than this may at most move the book by ln 2 of its gross exposure in one bar. A jump replayed at
 * the volatility that it caused would otherwise give an ES of many times the book.
 */
const ORDINARY_RESIDUAL = 5;

/** With a floor on the variance, and residuals that are safe to replay. */
export function filterBook(parameters: Dynamics, returns: Float64Array, hasDifferences: boolean): FilteredSeries {
  const filtered = (parameters.terms ? filterEquation : filterSeries)(
    parameters,
    returns,
    VARIANCE_FLOOR * meanSquare(returns),
  );
  const { residuals, next } = filtered;
  const cap = hasDifferences
    ? MAX_RESIDUAL
    : clamp(Math.LN2 / Math.sqrt(next.variance), ORDINARY_RESIDUAL, MAX_RESIDUAL);
  for (let t = 0; t < residuals.length; t++) residuals[t] = clamp(residuals[t], -cap, cap);
  return filtered;
}

/** Of the sum of the coming returns, each times its scale. A shock reaches later bars through phi. */
export function momentsAhead(
  parameters: Dynamics,
  next: EquationState,
  scales: Float64Array,
): { mean: number; volatility: number } {
  if (parameters.terms) return seriesMoments(parameters, next, scales);
  const variances = forecastVariances(parameters, next, scales.length);
  let [mean, variance] = [0, 0];
  for (let k = 0, expected = next.mean; k < scales.length; k++, expected = nextMean(parameters, expected))
    mean += scales[k] * expected;
  for (let k = scales.length - 1, reach = 0; k >= 0; k--) {
    reach = scales[k] + parameters.phi * reach;
    variance += reach ** 2 * variances[k];
  }
  return { mean, volatility: Math.sqrt(variance) };
}
