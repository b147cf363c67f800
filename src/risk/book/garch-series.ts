import { clamp, meanSquare } from "../../math/moments.js";
import type { Dynamics, EquationState } from "../../models/dynamics/equation.js";
import { filterEquation } from "../../models/dynamics/equation-filter.js";
import { seriesMoments } from "../../models/dynamics/forecast.js";
import { VARIANCE_FLOOR } from "../../models/volatility/fit-garch.js";
import { type FilteredSeries, filterSeries, forecastVariances, nextMean } from "../../models/volatility/garch.js";
import { highestResidual } from "../scenarios/residual-scenarios.js";

/** With a floor on the variance, a doubt once that is reached, and residuals that are safe to replay. */
export function filterBook(
  parameters: Dynamics,
  returns: Float64Array,
  hasDifferences: boolean,
): FilteredSeries & { doubt?: string } {
  const floor = VARIANCE_FLOOR * meanSquare(returns);
  const filtered = (parameters.terms ? filterEquation : filterSeries)(parameters, returns, floor);
  const { residuals, next } = filtered;
  const cap = highestResidual(hasDifferences ? 0 : Math.sqrt(next.variance));
  for (let t = 0; t < residuals.length; t++) residuals[t] = clamp(residuals[t], -cap, cap);
  return next.variance > floor ? filtered : { ...filtered, doubt: "the book has no variance left" };
}

/** Of the sum of the coming returns, each times its scale. A shock reaches later bars through phi. */
export function momentsAhead(
  parameters: Dynamics,
  next: EquationState,
  scales: Float64Array,
): { mean: number; volatility: number } {
  // Without a bar that is shut, an AR(1)-GJR(1,1) takes a tenth of the time by the sums below.
  if (parameters.terms || scales.includes(0)) return seriesMoments(parameters, next, scales);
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
