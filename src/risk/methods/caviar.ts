import { z } from "zod";
import { fitCare, shortfallRatio } from "../../models/quantiles/fit-care.js";
import { CAVIAR_FORMS, fitCaviar } from "../../models/quantiles/fit-caviar.js";
import { RECURSIVE_FORMS, type Recursion } from "../../models/quantiles/recursion.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { type BookMethod, type BookRecipe, bookMethod } from "../book/book-method.js";
import { type LevelFit, nearestLevel, quantileRisk } from "../book/quantile-risk.js";
import { onePerBar } from "../scenarios/count.js";

type FitLevel<Form> = (
  returns: Float64Array,
  form: Form,
  probability: number,
  previous: Recursion | undefined,
) => Omit<LevelFit, "probability">;

function byLevel<Form>(
  choices: BookRecipe<LevelFit[], { form: Form }>["choices"],
  shortfall: string,
  fitLevel: FitLevel<Form>,
): BookMethod<LevelFit[], { form: Form }> {
  return bookMethod<LevelFit[], { form: Form }>({
    choices,
    minWindow: MIN_RETURNS,
    scenarios: onePerBar,
    caveat: () =>
      `has no CDF, so the backtests that need one are left out; its ES comes from ${shortfall}, and longer horizons from the square root of time`,
    fitSeries: ({ returns, methodSettings, tailProbabilities, previous }) => ({
      parameters: tailProbabilities.map((probability) => ({
        probability,
        ...fitLevel(
          returns,
          methodSettings.form,
          probability,
          previous && nearestLevel(previous, probability).recursion,
        ),
      })),
    }),
    forecastSeries: ({ parameters, returns, hasDifferences, tailProbabilities }) =>
      quantileRisk(parameters, returns, tailProbabilities, hasDifferences),
  });
}

/** The book's VaR follows a recursion of its own. */
export const caviar = byLevel(
  z.object({ form: z.enum(CAVIAR_FORMS).default("asymmetric") }),
  "the mean size of its past violations",
  (returns, form, probability, previous) => ({ recursion: fitCaviar(returns, form, probability, previous) }),
);

/** The same for the expectile that is violated as often as VaR should be, which gives ES as well. */
export const care = byLevel(
  z.object({ form: z.enum(RECURSIVE_FORMS).default("asymmetric") }),
  "its expectile",
  (returns, form, probability, previous) => {
    const { recursion, tau } = fitCare(returns, form, probability, previous);
    return { recursion, shortfallRatio: shortfallRatio(tau, probability) };
  },
);
