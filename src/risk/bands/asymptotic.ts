import { normal } from "../../math/distributions/normal.js";
import { dot } from "../../math/matrix/products.js";
import { sumByGroup } from "../../models/influence/groups.js";
import type { Holdings } from "../../portfolio/holdings.js";
import { ScenarioLosses } from "../losses/scenario-losses.js";
import { type BandModel, type BandRequest, intervalAround, joined } from "./band.js";
import type { BookError, ErrorModel } from "./book-errors.js";
import { quantileIntervals } from "./order-statistics.js";

/**
 * VaR = σ·ξ − μ errs by (VaR + μ)·(δlog σ + δlog ξ) − δμ. A forecast of scenarios has a ξ for each book, whose interval
 * is joined to that of the parameters on each side.
 * @param quantileErrors δlog ξ by level and group, where all books share it.
 */
export function asymptoticBands(
  request: BandRequest,
  errors: ErrorModel,
  quantileErrors: readonly Float64Array[] | undefined,
  confidence: number,
): BandModel {
  const { losses, setting } = request;
  const z = normal.quantile((1 + confidence) / 2);
  return (holdings, tails) => {
    if (setting.optionTreatment !== "delta" && holdings.some(({ contract }) => !contract.isLinear)) return undefined;
    const error = errors.of(...linearBook(holdings, request));
    const scenarios = losses instanceof ScenarioLosses ? losses.lossesOf(holdings) : undefined;
    const sampling = scenarios && quantileIntervals(scenarios, setting.tailProbabilities, confidence);
    return tails.map(({ quantile }, level) => {
      const terms = termsOf(error, quantile, quantileErrors?.[level]);
      const own = intervalAround(quantile, z * norm(terms));
      if (!sampling) return own;
      const correlation = errors.hasCrossTerms ? correlationWithCount(terms, scenarios, quantile) : 0;
      return joined(quantile, own, sampling[level], correlation);
    });
  };
}

function linearBook(
  holdings: Holdings,
  { setting, forecastRequest }: BandRequest,
): [assets: readonly number[], amounts: number[]] {
  const placement = setting.factorIndex.placementOf(holdings);
  const assets = [...placement.places];
  const { count, scales } = forecastRequest;
  // The errors over several bars have the scales in them.
  return [assets, assets.map((asset, k) => placement.amountAt(k) * (count === 1 ? scales[asset][0] : 1))];
}

/** VaR's error by group. */
function termsOf(
  { expected, inMean, inLogVolatility }: BookError,
  valueAtRisk: number,
  inLogQuantile: Float64Array | undefined,
): Float64Array {
  const terms = new Float64Array(inMean.length);
  for (let g = 0; g < terms.length; g++)
    terms[g] = (valueAtRisk + expected) * (inLogVolatility[g] + (inLogQuantile ? inLogQuantile[g] : 0)) - inMean[g];
  return terms;
}

function norm(terms: Float64Array): number {
  return Math.sqrt(dot(terms, 0, terms, 0, terms.length));
}

/** A sample quantile errs in proportion to the surplus of losses beyond it. */
function correlationWithCount(terms: Float64Array, losses: Float64Array, quantile: number): number {
  const beyond = new Float64Array(losses.length);
  for (let s = 0; s < losses.length; s++) if (losses[s] >= quantile) beyond[s] = 1;
  const counts = sumByGroup(beyond);
  const scale = norm(terms) * norm(counts);
  return scale > 0 ? dot(terms, 0, counts, 0, terms.length) / scale : 0;
}
