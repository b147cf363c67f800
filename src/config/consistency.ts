import type { Definition } from "../definition/definition.js";
import { catalogueOf, factorsOf, heldSymbols, quotesOf } from "../definition/market-setup.js";
import { scenariosOf } from "../definition/scenarios.js";
import { MAX_HELD_SYMBOLS } from "../portfolio/contracts.js";
import { tailProbabilityOf } from "../risk/forecast.js";
import { optionTreatmentsOf } from "../risk/method.js";
import { METHODS } from "../risk/methods.js";
import { listed } from "../wording.js";
import { checkBandLimits } from "./band-limits.js";
import { checkCluster } from "./cluster-checks.js";
import { cutBars } from "./cut-bars.js";
import type { Refuse } from "./define.js";
import type { Fault } from "./faults.js";
import { checkHorizons } from "./horizons.js";
import { checkInstruments, checkShocks, checkWeights } from "./instrument-checks.js";
import { nearSymbols } from "./near-symbols.js";
import type { Config } from "./schema.js";
import { sensitivityDoubts } from "./sensitivity-doubts.js";

const MAX_SERIES = 200_000;
const MAX_STALE_BARS = 100_000;

/** What is wrong with parts that are each sound, taken together. */
export function inconsistencies(config: Config, definition: Definition): Fault[] {
  const faults: Fault[] = [];
  const refuse: Refuse = (path, message) => faults.push({ path, message });
  checkSizes(definition, refuse);
  checkHorizons(definition, refuse);
  checkInstruments(config, definition, refuse);
  checkWeights(definition, refuse);
  checkModels(definition, refuse);
  checkBandLimits(config, definition, refuse);
  checkCluster(config, refuse);
  checkShocks(definition, refuse);
  return faults;
}

/** What is allowed but probably not meant. */
export function doubts(definition: Definition): Fault[] {
  const { models, confidences, stress } = definition;
  const rarest = Math.max(...confidences);
  const thin = models.flatMap((model) => {
    const scenarios = scenariosOf(model, definition);
    return scenarios && scenarios.count > 0 && scenarios.count * tailProbabilityOf(rarest) < 2
      ? [["models", model.name, scenarios.key]]
      : [];
  });
  const named = [
    ...heldSymbols(definition),
    ...definition.instruments.map(({ symbol }) => symbol),
    ...models.flatMap(({ universe }) => universe ?? []),
  ];
  const known = new Set([...factorsOf(definition, named), ...quotesOf(definition, named)]);
  return [
    ...thin.map((path) => ({
      path,
      message: `leaves fewer than two scenarios in the tail at ${rarest}, so VaR is little more than the worst of them`,
    })),
    ...models.flatMap(({ name, method, methodSettings }) => {
      const message = METHODS[method].caveat?.(methodSettings);
      return message ? [{ path: ["models", name, "method"], message }] : [];
    }),
    ...misspeltInstruments(definition),
    ...cutBars(definition),
    ...sensitivityDoubts(definition),
    ...stress.flatMap(({ name, shocks }) =>
      shocks
        .filter(([symbol]) => !known.has(symbol))
        .map(([symbol]) => ({ path: ["stress", name, "shocks", symbol], message: "no portfolio holds this symbol" })),
    ),
  ];
}

/** Terms under a misspelt symbol leave the one that is held without its multiplier or currency. */
function misspeltInstruments(definition: Definition): Fault[] {
  const held = heldSymbols(definition);
  const catalogue = catalogueOf(definition);
  const quoted = quotesOf(definition, held);
  const used = new Set([...held, ...quoted, ...quoted.flatMap((symbol) => catalogue.chainOf(symbol)?.symbols ?? [])]);
  const described = new Set(definition.instruments.map(({ symbol }) => symbol));
  const nearestTo = nearSymbols(held.filter((symbol) => !described.has(symbol)));
  return [...described].flatMap((symbol) => {
    const meant = used.has(symbol) ? undefined : nearestTo(symbol);
    return meant
      ? [{ path: ["instruments", symbol], message: `no portfolio holds this symbol; did you mean ${meant}?` }]
      : [];
  });
}

function checkSizes(definition: Definition, refuse: Refuse): void {
  const { barMs, staleAfterMs, horizons, confidences, portfolios, models } = definition;
  if (staleAfterMs < barMs || staleAfterMs > MAX_STALE_BARS * barMs)
    refuse(["staleAfter"], `must be from one bar to ${MAX_STALE_BARS} bars`);
  if (new Set(confidences).size < confidences.length) refuse(["confidence"], "lists a level twice");
  if (heldSymbols(definition).length > MAX_HELD_SYMBOLS)
    refuse(["portfolios"], `may hold at most ${MAX_HELD_SYMBOLS} symbols`);
  if (portfolios.length * models.length * confidences.length * horizons.length > MAX_SERIES) {
    refuse(["portfolios"], `portfolios × models × confidence levels × horizons may be at most ${MAX_SERIES}`);
  }
}

function checkModels(definition: Definition, refuse: Refuse): void {
  const needed = factorsOf(definition, heldSymbols(definition));
  const catalogue = catalogueOf(definition);
  const hasGamma = definition.instruments.some(({ symbol }) => !catalogue.productOf(symbol).isLinear);
  for (const { name, method, methodSettings, universe, optionTreatment } of definition.models) {
    const tooHeavy = METHODS[method].refusesSize?.(methodSettings, (universe ?? needed).length);
    if (tooHeavy) refuse(["models", name], tooHeavy);
    const covered = new Set(universe ?? needed);
    const left = needed.filter((symbol) => !covered.has(symbol));
    if (left.length > 0) refuse(["models", name, "universe"], `leaves out ${listed(left)}, which the portfolios need`);
    if (hasGamma && !optionTreatment && optionTreatmentsOf(METHODS[method], methodSettings)[0] === "delta") {
      refuse(
        ["models", name],
        `method ${method} would ignore the options' gamma: accept that with options: delta, or choose another method`,
      );
    }
  }
}
