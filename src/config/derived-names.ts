// A config names contracts and roots, where stress tests and models need what those stand for.

import type { Definition } from "../definition/definition.js";
import { catalogueOf, heldSymbols } from "../definition/market-setup.js";
import { compareText } from "../portfolio/holdings.js";
import type { StressDefinition } from "../risk/stress.js";

/** A shock to a root is one to each of its contracts that has none of its own, so that it outlasts every roll. */
export function withRootsShocked(definition: Definition): Definition {
  const stress = definition.stress.map((scenario): StressDefinition => {
    const ofRoots = scenario.shocks.flatMap(([name, move]) =>
      contractsOf(name, definition).map((symbol) => [symbol, move] as const),
    );
    const own = scenario.shocks.filter(([name]) => contractsOf(name, definition).length === 0);
    return { ...scenario, shocks: [...new Map([...ofRoots, ...own])].sort(([a], [b]) => compareText(a, b)) };
  });
  return { ...definition, stress };
}

/** In a universe, a future or its root stands for the ranks, and an option for the volatility that its quotes imply. */
export function withDerivedFactors(definition: Definition): Definition {
  const catalogue = catalogueOf(definition);
  const factorsFor = (name: string): readonly string[] => {
    const factors = catalogue.factorsOf(contractsOf(name, definition).at(0) ?? name);
    return factors.some((factor) => catalogue.inputsOf(factor)) ? factors : [name];
  };
  const models = definition.models.map((model) =>
    model.universe ? { ...model, universe: [...new Set(model.universe.flatMap(factorsFor))].sort() } : model,
  );
  return { ...definition, models };
}

/** None if the name is no root, or is also a symbol of the config, as CL may be both crude oil and a share. */
function contractsOf(name: string, definition: Definition): readonly string[] {
  const contracts = catalogueOf(definition).chainWithRoot(name)?.symbols;
  if (!contracts) return [];
  const isSymbol = definition.instruments.some(({ symbol }) => symbol === name);
  return isSymbol || heldSymbols(definition).includes(name) ? [] : contracts;
}
