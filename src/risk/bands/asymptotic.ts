import { normal } from "../../math/distributions/normal.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { sensitivitiesOf } from "../losses/elliptical-losses.js";
import { ScenarioLosses } from "../losses/scenario-losses.js";
import { type BandModel, type BandRequest, type Interval, intervalAround } from "./band.js";
import type { BookError, BookErrors } from "./book-errors.js";
import { quantileIntervals } from "./order-statistics.js";

/**
 * VaR = σ·ξ − μ errs by (VaR + μ)·(δlog σ + δlog ξ) − δμ. A forecast of scenarios has a ξ for each book, whose error is
 * uncorrelated with the rest, so its interval is added in quadrature on each side.
 * @param quantileErrors δlog ξ by level and group, where all books share it.
 */
export function asymptoticBands(
  request: BandRequest,
  errors: BookErrors,
  quantileErrors: readonly Float64Array[] | undefined,
  confidence: number,
): BandModel {
  const { losses, setting } = request;
  const z = normal.quantile((1 + confidence) / 2);
  return (holdings, tails) => {
    if (setting.options !== "delta" && holdings.some(({ contract }) => !contract.isLinear)) return undefined;
    const error = errors.of(...linearBook(holdings, request));
    const sampling =
      losses instanceof ScenarioLosses
        ? quantileIntervals(losses.lossesOf(holdings), setting.tailProbabilities, confidence)
        : undefined;
    return tails.map(({ quantile }, level) => {
      const own = intervalAround(quantile, z * standardError(error, quantile, quantileErrors?.[level]));
      return sampling ? inQuadrature(quantile, own, sampling[level]) : own;
    });
  };
}

function linearBook(holdings: Holdings, { setting, outlook }: BandRequest): [assets: number[], amounts: number[]] {
  const assets: number[] = [];
  const amounts: number[] = [];
  for (const { contract, quantity } of holdings) {
    for (const { asset, amount } of sensitivitiesOf(contract, quantity, setting)) {
      assets.push(asset);
      amounts.push(amount * outlook.scales[asset][0]);
    }
  }
  return [assets, amounts];
}

function standardError(
  { expected, inMean, inLogVolatility }: BookError,
  valueAtRisk: number,
  inLogQuantile: Float64Array | undefined,
): number {
  let variance = 0;
  for (let g = 0; g < inMean.length; g++) {
    const term = (valueAtRisk + expected) * (inLogVolatility[g] + (inLogQuantile ? inLogQuantile[g] : 0)) - inMean[g];
    variance += term * term;
  }
  return Math.sqrt(variance);
}

function inQuadrature(figure: number, first: Interval, second: Interval): Interval {
  return {
    low: figure - Math.hypot(figure - first.low, figure - second.low),
    high: figure + Math.hypot(first.high - figure, second.high - figure),
  };
}
