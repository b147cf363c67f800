import { METHODS } from "../risk/methods.js";
import type { ScenarioCount } from "../risk/scenarios/count.js";
import type { Definition, ModelDefinition } from "./definition.js";
import { factorsOf, heldSymbols } from "./market-setup.js";

/** For the symbols that the config gives the model. Undefined for a fitted tail. */
export function scenariosOf(model: ModelDefinition, definition: Definition): ScenarioCount | undefined {
  return scenariosWith(model, (model.universe ?? factorsOf(definition, heldSymbols(definition))).length);
}

/** For a model that follows so many symbols. */
export function scenariosWith(
  { method, methodSettings, window }: ModelDefinition,
  symbols: number,
): ScenarioCount | undefined {
  return METHODS[method].scenarios(methodSettings, { window, symbols });
}
