import type { Definition } from "../definition/definition.js";
import { catalogueOf, factorsOf, heldSymbols } from "../definition/market-setup.js";
import { symbolsOf } from "../portfolio/book.js";
import { optionTreatmentsOf } from "../risk/method.js";
import { METHODS } from "../risk/methods.js";
import type { Refuse } from "./define.js";
import type { Config } from "./schema.js";

/** Refuses a limit on the upper end of a band that its series would never have. */
export function checkBandLimits(config: Config, definition: Definition, refuse: Refuse): void {
  const { models, officialModel } = definition;
  const curved = curvedBooks(definition);
  const needed = factorsOf(definition, heldSymbols(definition));
  for (const [i, limit] of config.limits.entries()) {
    if (limit.measure !== "varHigh") continue;
    const model = models.find(({ name }) => name === (limit.model ?? officialModel));
    if (!model) continue;
    const { whyNoBand } = METHODS[model.method];
    const optionTreatments = optionTreatmentsOf(METHODS[model.method], model.methodSettings);
    const isCurved = (model.optionTreatment ?? optionTreatments[0]) !== "delta" && curved.has(limit.portfolio);
    const reason = whyNoBand
      ? whyNoBand(model.methodSettings, {
          isCurved,
          symbols: (model.universe ?? needed).length,
        })
      : `method ${model.method} has none`;
    if (reason) refuse(["limits", i, "measure"], `varHigh needs a band from model ${model.name}, but ${reason}`);
  }
}

/** Those that hold something that is not linear, themselves or in a book below. */
function curvedBooks(definition: Definition): Set<string> {
  const { portfolios } = definition;
  const catalogue = catalogueOf(definition);
  const parents = new Map(portfolios.map(({ name, parent }) => [name, parent]));
  const curved = new Set<string>();
  for (const { name, composition } of portfolios)
    if (symbolsOf(composition).some((symbol) => !catalogue.productOf(symbol).isLinear)) curved.add(name);
  for (const name of curved) curved.add(parents.get(name) ?? name);
  return curved;
}
