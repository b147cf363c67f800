import type { Definition } from "../definition/definition.js";
import { factorsOf, heldSymbols } from "../definition/market-setup.js";
import { Catalogue } from "../instruments/catalogue.js";
import { optionTreatmentsOf } from "../risk/method.js";
import { METHODS } from "../risk/methods.js";
import type { Refuse } from "./define.js";
import type { Config } from "./schema.js";

/** Refuses a limit on the upper end of a band that its series would never have. */
export function checkBandLimits(config: Config, definition: Definition, refuse: Refuse): void {
  const { models, officialModel } = definition;
  for (const [i, limit] of config.limits.entries()) {
    if (limit.measure !== "varHigh") continue;
    const model = models.find(({ name }) => name === (limit.model ?? officialModel));
    if (!model) continue;
    const { whyNoBand } = METHODS[model.method];
    const optionTreatments = optionTreatmentsOf(METHODS[model.method], model.methodSettings);
    const isCurved =
      (model.optionTreatment ?? optionTreatments[0]) !== "delta" && !isLinear(definition, limit.portfolio);
    const reason = whyNoBand
      ? whyNoBand(model.methodSettings, {
          isCurved,
          symbols: (model.universe ?? factorsOf(definition, heldSymbols(definition))).length,
        })
      : `method ${model.method} has none`;
    if (reason) refuse(["limits", i, "measure"], `varHigh needs a band from model ${model.name}, but ${reason}`);
  }
}

function isLinear(definition: Definition, portfolio: string): boolean {
  const { portfolios } = definition;
  const family = new Set([portfolio]);
  for (const member of family) for (const { name, parent } of portfolios) if (parent === member) family.add(name);
  const catalogue = new Catalogue(definition);
  const held = heldSymbols({ portfolios: portfolios.filter(({ name }) => family.has(name)) });
  return held.every((symbol) => catalogue.productOf(symbol).isLinear);
}
