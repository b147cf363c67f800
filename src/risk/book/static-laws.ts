import { mean, meanSquare, sum } from "../../math/moments.js";
import { FitError } from "../../models/fit-error.js";
import { cornishFisherTail, higherMoments } from "../../models/static/cornish-fisher.js";
import { fitStudentT } from "../../models/static/fit-t.js";
import type { ParetoTail } from "../../models/tails/pareto-tail.js";
import { scaledTails } from "../losses/book-losses.js";
import { fitLossTail, type ParetoOptions, paretoRisk } from "./pareto-risk.js";
import type { SeriesFit, SeriesRisk } from "./series-model.js";
import { closedFormRisk, scenarioRisk } from "./series-risk.js";

/** What a refit settles. Location and scale follow the window on every bar. */
export interface StaticShape {
  readonly nu?: number;
  /** Of the standardised returns. */
  readonly tail?: ParetoTail;
}

interface StaticLaw {
  fit?(returns: Float64Array, methodSettings: ParetoOptions, previous?: StaticShape): SeriesFit<StaticShape>;
  risk(shape: StaticShape, returns: Float64Array, scales: Float64Array, probabilities: readonly number[]): SeriesRisk;
}

const LAWS = {
  normal: { risk: (_, returns, scales, probabilities) => closedFormRisk(standardise(returns, scales), probabilities) },
  t: {
    fit: (returns) => ({ parameters: { nu: fitStudentT([returns]).nu } }),
    risk(shape, returns, scales, probabilities) {
      try {
        const { location, scatter, nu } = fitStudentT([returns], shape.nu);
        const volatility = Math.sqrt((scatter[0] * nu) / (nu - 2));
        return closedFormRisk({ mean: location[0] * sum(scales), volatility, nu }, probabilities);
      } catch (error) {
        if (!(error instanceof FitError)) throw error;
        return doubtfulRisk(error.message, returns, scales, probabilities);
      }
    },
  },
  "cornish-fisher": {
    risk(_, returns, scales, probabilities) {
      const { residuals, mean: centre, volatility } = standardise(returns, scales);
      const moments = higherMoments(residuals);
      const tails = probabilities.flatMap((probability) => cornishFisherTail(moments, probability) ?? []);
      if (tails.length === probabilities.length) return { volatility, tails: scaledTails(tails, volatility, -centre) };
      return doubtfulRisk("skew and kurtosis are outside the Cornish-Fisher domain", returns, scales, probabilities);
    },
  },
  evt: {
    fit(returns, methodSettings, previous) {
      // Hill's estimator measures from zero, so the returns are scaled but not centred.
      const { parameters: tail, faults } = fitLossTail(scaled(returns).residuals, methodSettings, previous?.tail);
      return { parameters: { tail }, faults };
    },
    risk({ tail }, returns, scales, probabilities) {
      const { residuals, volatility } = scaled(returns);
      return paretoRisk(tail, residuals, { mean: mean(returns) * (sum(scales) - 1), volatility }, probabilities);
    },
  },
} satisfies Record<string, StaticLaw>;

export type StaticLawName = keyof typeof LAWS;

export const STATIC_LAWS: Readonly<Record<StaticLawName, StaticLaw>> = LAWS;

function scaled(returns: Float64Array): { residuals: Float64Array; volatility: number } {
  const volatility = Math.sqrt(meanSquare(returns, mean(returns)) || meanSquare(returns));
  return { residuals: returns.map((value) => value / volatility), volatility };
}

/** With the moments of the profit over the request. */
function standardise(
  returns: Float64Array,
  scales: Float64Array,
): { residuals: Float64Array; mean: number; volatility: number } {
  const centre = mean(returns);
  const volatility = Math.sqrt(meanSquare(returns, centre));
  return {
    residuals: returns.map((value) => (value - centre) / (volatility || 1)),
    mean: centre * sum(scales),
    volatility,
  };
}

function doubtfulRisk(
  why: string,
  returns: Float64Array,
  scales: Float64Array,
  probabilities: readonly number[],
): SeriesRisk {
  const { volatility, tails } = closedFormRisk(standardise(returns, scales), probabilities);
  const empirical = scenarioRisk(returns, probabilities).tails;
  return {
    volatility,
    doubt: `${why}; the larger of the normal and the empirical figure stands in`,
    tails: tails.map((tail, level) => ({
      quantile: Math.max(tail.quantile, empirical[level].quantile),
      mean: Math.max(tail.mean, empirical[level].mean),
    })),
  };
}
