import { z } from "zod";
import { ROOTS } from "../../math/matrix/roots.js";
import { fitDynamics } from "../../models/dynamics/fit-dynamics.js";
import { MIN_RETURNS } from "../../models/volatility/fit-garch.js";
import { bandChoice } from "../bands/settings.js";
import { dynamicsChoices, dynamicsObjection, tooHeavy } from "../filtered/dynamics-choices.js";
import { type Filtered, type FilteredMethod, filteredMethod } from "../filtered/filtered.js";
import type { Forecast, ForecastRequest } from "../forecast.js";
import { onePerBar } from "../scenarios/count.js";
import { scenariosFrom } from "../scenarios/residual-scenarios.js";
import { correlated } from "../scenarios/simulation.js";

/** The symmetric root does not depend on the symbols' order, but costs several times what Cholesky's does. */
const MAX_SYMBOLS_FOR_SYMMETRIC_ROOT = 50;

const choices = dynamicsChoices.extend({ bands: bandChoice, root: z.enum(ROOTS).optional() });
type Settings = z.infer<typeof choices>;

/** Filtered historical simulation: each past residual vector η gives the scenario m + D·R^½·η at today's m, D and R. */
export const fhsRecipe: FilteredMethod<Settings> = {
  choices,
  refuses: dynamicsObjection,
  refusesSize: tooHeavy,
  minWindow: MIN_RETURNS,
  scenarios: onePerBar,
  optionTreatments: ["full", "delta-gamma", "delta"],
  quantileSource: "book",
  calibrate: fitDynamics,
  memoryKind: ({ margins }, { root }) =>
    root ?? (margins.length > MAX_SYMBOLS_FOR_SYMMETRIC_ROOT ? "cholesky" : "symmetric"),
  forecast: (filtered, request) => throughRoot(filtered, filtered.state.memory, request),
};

export const fhs = filteredMethod(fhsRecipe);

/** @param shocks A row of uncorrelated residuals for each scenario. */
export function throughRoot(filtered: Filtered<Settings>, shocks: Float64Array, request: ForecastRequest): Forecast {
  const { filter } = filtered;
  const root = filtered.root();
  if (!root) throw new Error("Filtered historical simulation needs whitened residuals");
  const residuals = correlated(root, shocks, filter.size, filtered.buffer("residuals", shocks.length));
  return scenariosFrom(filter, residuals, request, filtered.buffer(`moves ${request.key}`, shocks.length));
}
