import { z } from "zod";
import type { Equation } from "../../models/dynamics/equation.js";
import { fitSeriesDynamics } from "../../models/dynamics/fit-equation.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { type BookRecipe, bookMethod } from "../book/book-method.js";
import { filterBook, momentsAhead } from "../book/garch-series.js";
import { closedFormRisk, scenarioRisk } from "../book/series-risk.js";
import { seriesChoices } from "../filtered/dynamics-choices.js";
import { volatilityObjection } from "../filtered/joint-choices.js";
import { onePerBar } from "../scenarios/count.js";
import { simulatePaths } from "../scenarios/paths.js";
import { byRank } from "../scenarios/steady-outcomes.js";

const choices = seriesChoices.extend({
  distribution: z.enum(["empirical", "normal", "t", "skew-t"]).default("empirical"),
});

const recipe: BookRecipe<Equation, z.infer<typeof choices>> = {
  choices,
  refuses: volatilityObjection,
  minWindow: MIN_RETURNS,
  scenarios: (methodSettings, size) =>
    methodSettings.distribution === "empirical" ? onePerBar(methodSettings, size) : undefined,
  fitSeries({ returns, methodSettings, previous }) {
    const distribution = methodSettings.distribution === "empirical" ? "normal" : methodSettings.distribution;
    const { parameters, notes } = fitSeriesDynamics(returns, { ...methodSettings, distribution }, previous);
    return { parameters, notes };
  },
  forecastSeries({ parameters, returns, window, hasDifferences, methodSettings, scales, tailProbabilities }) {
    const { distribution } = methodSettings;
    const { residuals, next, doubt } = filterBook(parameters, returns, hasDifferences);
    if (distribution !== "empirical") {
      const shape = distribution === "normal" ? {} : { nu: parameters.nu, lambda: parameters.lambda };
      return { ...closedFormRisk({ ...momentsAhead(parameters, next, scales), ...shape }, tailProbabilities), doubt };
    }
    const outcomes = scales.length > 1 ? byRank(residuals, window) : residuals;
    const { moves } = simulatePaths(
      [{ parameters, start: next, residuals: outcomes }],
      { key: "book", count: scales.length, scales: [scales], differences: [true], tailProbabilities },
      new Float64Array(outcomes.length),
    );
    return { ...scenarioRisk(moves[0], tailProbabilities), doubt };
  },
};

/** Virtual historical simulation: one GARCH on what today's positions would have returned. */
export const vhs = bookMethod(recipe);

/** The same on what the book did return. A yardstick, which is wrong whenever the composition moves. */
export const naive = bookMethod({
  ...recipe,
  readsBooks: () => "past",
  caveat: () => "sees a trade only through gross exposure, so its what-ifs and contributions ignore hedges",
});
