import { z } from "zod";
import { FitError } from "../../models/fit-error.js";
import { fitMsf } from "../../models/msf/fit-msf.js";
import { LINEAR_MEANS } from "../../models/msf/linear-mean.js";
import { MsfFilter, type MsfState } from "../../models/msf/msf-filter.js";
import { simulateMsf } from "../../models/msf/predictive.js";
import { MANY_SERIES } from "../../models/msf/sample-posterior.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { onFilledReturns } from "../filtered/filled-returns.js";
import { onePerPath } from "../scenarios/count.js";
import { toScenarios } from "../scenarios/paths.js";
import { pathsChoice } from "../scenarios/simulation.js";

/** A fit costs the cube of this, times the window and the draws. */
const MAX_SYMBOLS = 60;
/** Many symbols make each draw dear, but also the posterior nearly normal, so that fewer are needed. */
export const DEFAULT_DRAWS = { few: 1500, many: 400 } as const;
export const drawsChoice = z.int().min(10).max(20_000);

const choices = z.object({
  mean: z.enum(LINEAR_MEANS).default("var1"),
  draws: drawsChoice.optional(),
  paths: pathsChoice,
});

function tooMany(symbols: number): string | undefined {
  return symbols > MAX_SYMBOLS
    ? `msf-sbekk takes at most ${MAX_SYMBOLS} symbols, not ${symbols}: use sv-garch or fhs`
    : undefined;
}

/** Pajor and Osiewalski's Bayesian VAR(1) with a scalar BEKK and one latent factor of volatility. */
export const msfSbekk = onFilledReturns<MsfState, z.infer<typeof choices>>({
  choices,
  minWindow: MIN_RETURNS,
  scenarios: onePerPath,
  optionTreatments: ["full", "delta-gamma", "delta"],
  refusesSize: (_, symbols) => tooMany(symbols),
  fitColumns(columns, methodSettings, previous) {
    const refusal = tooMany(columns.length);
    if (refusal) throw new FitError("implausible", refusal);
    const draws = methodSettings.draws ?? DEFAULT_DRAWS[columns.length > MANY_SERIES ? "many" : "few"];
    const { model, notes, faults } = fitMsf(columns, { mean: methodSettings.mean, draws }, previous);
    return { state: MsfFilter.after(model, columns).state, notes, faults };
  },
  follow(state, { mean, paths }) {
    const filter = new MsfFilter(state);
    const size = state.mean.length;
    return {
      update: (returns) => filter.update(returns),
      covers: (asset) => state.model.target[asset * size + asset] > 0,
      forecast: (request, buffer) =>
        toScenarios(simulateMsf(state, request, paths, buffer(size * paths)), request, mean !== "zero"),
    };
  },
});
