import { z } from "zod";
import { upperTails } from "../../math/tails/empirical-tail.js";
import { FitError } from "../../models/fit-error.js";
import {
  DEFAULT_THRESHOLD,
  fitParetoTail,
  type ParetoTail,
  paretoTailAt,
  splicedTails,
  TAIL_ESTIMATORS,
} from "../../models/tails/pareto-tail.js";
import { scaledTails } from "../losses/book-losses.js";
import type { ProfitLaw } from "../losses/profit-law.js";
import type { SeriesFit, SeriesRisk } from "./series-model.js";
import { negated } from "./series-risk.js";

export const paretoChoices = z.object({
  tail: z.enum(TAIL_ESTIMATORS).default("ml"),
  threshold: z.number().min(0.5).max(0.99).default(DEFAULT_THRESHOLD),
});

export type ParetoOptions = z.infer<typeof paretoChoices>;

/** Of the losses among the given profits. Where it is refused, the last good tail stays, or else there is none. */
export function fitLossTail(
  profits: Float64Array,
  { tail, threshold }: ParetoOptions,
  previous: ParetoTail | undefined,
): SeriesFit<ParetoTail | undefined> {
  try {
    return { parameters: fitParetoTail(negated(profits), tail, threshold) };
  } catch (error) {
    if (!(error instanceof FitError)) throw error;
    const instead = previous ? "the last good tail stays" : "the empirical tail stands in";
    return { parameters: previous, faults: [`${error.message}; ${instead}`] };
  }
}

/** Of mean + volatility·z, where z is drawn from `residuals` but for its losses beyond the threshold. */
export function paretoRisk(
  tail: ParetoTail | undefined,
  residuals: Float64Array,
  { mean, volatility }: { mean: number; volatility: number },
  probabilities: readonly number[],
): SeriesRisk {
  const losses = negated(residuals);
  const tails = tail ? splicedTails(tail, losses, probabilities) : upperTails(losses, probabilities);
  const law = (): ProfitLaw => ({
    volatility,
    shortTails: scaledTails(upperTails(residuals, probabilities), volatility, mean),
    scenarios: residuals.toSorted().map((residual, rank) => {
      const probability = (rank + 0.5) / residuals.length;
      return (
        mean + volatility * (tail && probability < tail.share ? -paretoTailAt(tail, probability).quantile : residual)
      );
    }),
  });
  return { volatility, tails: scaledTails(tails, volatility, -mean), law };
}
