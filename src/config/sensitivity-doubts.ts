import type { Definition } from "../definition/definition.js";
import { catalogueOf, heldSymbols } from "../definition/market-setup.js";
import type { Fault } from "./faults.js";

/** Limits and shocks that are allowed, but would measure or move nothing that the config names. */
export function sensitivityDoubts(definition: Definition): Fault[] {
  const { limits, stress } = definition;
  const isNarrowed = limits.some(({ underlying }) => underlying) || stress.some(({ volatility }) => volatility);
  const { all, ofOptions } = underlyingsOf(isNarrowed ? definition : { instruments: [], portfolios: [] });
  const ofLimits = limits.flatMap(({ id, measure, underlying }) =>
    underlying === undefined || (measure === "delta" ? all : ofOptions).has(underlying)
      ? []
      : [{ path: ["limits"], message: `${id} limits nothing yet: no instrument has ${measure} in ${underlying}` }],
  );
  const ofScenarios = stress.flatMap(({ name, volatility = [], curves = [] }) => [
    ...volatility
      .filter(({ underlying }) => underlying !== undefined && !ofOptions.has(underlying))
      .map(({ underlying }) => ({ path: ["stress", name, "volatility"], message: `no option is on ${underlying}` })),
    ...volatility
      .filter(({ points }) => isFraction([points]))
      .map(() => ({ path: ["stress", name, "volatility"], message: "a rise from 20% to 30% is 10 points, not 0.1" })),
    ...curves
      .filter(({ shifts }) => isFraction(shifts.map(({ basisPoints }) => basisPoints)))
      .map(({ curve }) => ({ path: ["stress", name, "curves", curve], message: "is in basis points: 1% is 100" })),
  ]);
  return [...ofLimits, ...ofScenarios];
}

function isFraction(sizes: readonly number[]): boolean {
  return sizes.some((size) => size !== 0) && sizes.every((size) => Math.abs(size) < 1);
}

/** With the roots of their chains. */
function underlyingsOf(
  definition: Pick<Definition, "instruments" | "curves" | "portfolios">,
): Record<"all" | "ofOptions", Set<string>> {
  const catalogue = catalogueOf(definition);
  const [all, ofOptions] = [new Set<string>(), new Set<string>()];
  for (const symbol of [...heldSymbols(definition), ...definition.instruments.map(({ symbol }) => symbol)]) {
    const { underlying, factors, isLinear } = catalogue.productOf(symbol);
    const names = [underlying, catalogue.chainOf(underlying)?.root ?? underlying];
    for (const name of [...names, ...factors]) all.add(name);
    if (!isLinear) for (const name of names) ofOptions.add(name);
  }
  return { all, ofOptions };
}
