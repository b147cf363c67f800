import type { z } from "zod";
import type { Equation } from "../../models/dynamics/equation.js";
import { fitSeriesDynamics } from "../../models/dynamics/fit-equation.js";
import type { ParetoTail } from "../../models/tails/pareto-tail.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { bookMethod } from "../book/book-method.js";
import { filterBook, momentsAhead } from "../book/garch-series.js";
import { fitLossTail, paretoChoices, paretoRisk } from "../book/pareto-risk.js";
import { seriesChoices } from "../filtered/dynamics-choices.js";
import { volatilityObjection } from "../filtered/joint-choices.js";
import { fromLaw } from "../scenarios/count.js";

export interface GarchEvt {
  readonly dynamics: Equation;
  readonly tail: ParetoTail | undefined;
}

const choices = seriesChoices.extend({
  mean: seriesChoices.shape.mean.unwrap().default("ar1"),
  ...paretoChoices.shape,
});

/** McNeil and Frey's two steps on the book's virtual returns: an AR(1)-GARCH, then a Pareto tail for its residuals. */
export const garchEvt = bookMethod<GarchEvt, z.infer<typeof choices>>({
  choices,
  refuses: volatilityObjection,
  minWindow: MIN_RETURNS,
  scenarios: fromLaw,
  fitSeries({ returns, hasDifferences, methodSettings, previous }) {
    const dynamics = fitSeriesDynamics(returns, methodSettings, previous?.dynamics).parameters;
    const { residuals } = filterBook(dynamics, returns, hasDifferences);
    const { parameters: tail, faults } = fitLossTail(residuals, methodSettings, previous?.tail);
    return { parameters: { dynamics, tail }, faults };
  },
  forecastSeries({ parameters: { dynamics, tail }, returns, hasDifferences, scales, tailProbabilities }) {
    const { residuals, next, doubt } = filterBook(dynamics, returns, hasDifferences);
    return { ...paretoRisk(tail, residuals, momentsAhead(dynamics, next, scales), tailProbabilities), doubt };
  },
});
