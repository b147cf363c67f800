import { z } from "zod";
import { toSimpleReturn } from "../../market/move-kinds.js";
import { fitMsf, type MsfModel } from "../../models/msf/fit-msf.js";
import { MsfFilter } from "../../models/msf/msf-filter.js";
import { simulateMsf } from "../../models/msf/predictive.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { bookMethod } from "../book/book-method.js";
import { scenarioRisk } from "../book/series-risk.js";
import { onePerPath } from "../scenarios/count.js";
import { removeGain } from "../scenarios/drift.js";
import { pathsChoice } from "../scenarios/simulation.js";
import { DEFAULT_DRAWS, drawsChoice } from "./msf-sbekk.js";

const choices = z.object({
  mean: z.enum(["zero", "constant", "ar1"]).default("ar1"),
  draws: drawsChoice.default(DEFAULT_DRAWS.few),
  paths: pathsChoice,
});

/** `msf-sbekk` for one series, the book's virtual returns. */
export const svGarch = bookMethod<MsfModel, z.infer<typeof choices>>({
  choices,
  minWindow: MIN_RETURNS,
  scenarios: onePerPath,
  fitSeries({ returns, methodSettings: { mean, draws }, previous }) {
    const { model, notes, faults } = fitMsf([returns], { mean: mean === "ar1" ? "var1" : mean, draws }, previous);
    return { parameters: model, notes, faults };
  },
  forecastSeries({ parameters, returns, methodSettings: { mean, paths }, scales, convexity, tailProbabilities }) {
    const { state } = MsfFilter.after(parameters, [returns]);
    const [sums] = simulateMsf(state, { count: scales.length, scales: [scales] }, paths, new Float64Array(paths));
    if (convexity === 0) return scenarioRisk(sums, tailProbabilities);
    const compounded = sums.map((sum) => toSimpleReturn(convexity * sum));
    if (mean === "zero" && scales.length > 1) removeGain(compounded);
    return scenarioRisk(
      compounded.map((value) => value / convexity),
      tailProbabilities,
    );
  },
});
