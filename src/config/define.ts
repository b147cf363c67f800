import type { Definition } from "../definition/definition.js";
import { type Aliases, symbolFor, underSymbols } from "../instruments/aliases.js";
import { type LimitDefinition, RISK_MEASURES } from "../limits/limit.js";
import type { TickRules } from "../market/bars/bar-builder.js";
import { DAY_MS, SECOND_MS } from "../market/time.js";
import type { Composition } from "../portfolio/book.js";
import type { Positions } from "../portfolio/contracts.js";
import { compareText } from "../portfolio/holdings.js";
import { DEFAULT_RETENTION_MS } from "../portfolio/trade-records.js";
import { defineAliases } from "./aliases.js";
import { defineCurves } from "./define-curves.js";
import { defineInstruments } from "./define-instruments.js";
import { defineStress } from "./define-stress.js";
import { withDerivedFactors, withRootsShocked } from "./derived-names.js";
import type { Fault, Path } from "./faults.js";
import { defineHorizon } from "./horizons.js";
import { defineScope } from "./limit-scopes.js";
import { defineModel } from "./models.js";
import type { Config, LimitConfig, PortfolioConfig } from "./schema.js";

export type Refuse = (path: Path, message: string) => void;

function sortedEntries<T>(record: Readonly<Record<string, T>>): [string, T][] {
  return Object.entries(record).sort(([a], [b]) => compareText(a, b));
}

/**
 * Fills in the defaults and puts everything in one order, so that equal configs give equal definitions.
 * @param filed For each portfolio whose positions are in a file, what that holds.
 */
export function define(
  config: Config,
  filed: ReadonlyMap<string, Positions>,
): { definition: Definition; faults: Fault[] } {
  const { aliases, faults } = defineAliases(config);
  const refuse: Refuse = (path, message) => faults.push({ path, message });
  const barMs = config.bar;
  const models = sortedEntries(config.models).map(([name, model]) => defineModel(name, model, barMs));
  const officialModel = config.officialModel ?? (models.length === 1 ? models[0].name : "main");
  const horizons = config.horizons.map((label, i) =>
    defineHorizon(label, barMs, (message) => refuse(["horizons", i], message)),
  );
  const limits = config.limits.map((limit, i) =>
    defineLimit(limit, config, officialModel, aliases, (key, message) => refuse(["limits", i, ...key], message)),
  );
  const ids = new Set<string>();
  for (const [i, { id }] of limits.entries()) {
    if (ids.has(id)) refuse(["limits", i], `another limit already has the id ${id}; give each its own`);
    ids.add(id);
  }
  const curves = defineCurves(config, refuse);
  const definition: Definition = {
    barMs,
    // Long enough for a weekend and a holiday between daily prices.
    staleAfterMs: config.staleAfter ?? (barMs >= DAY_MS ? 4 * DAY_MS : Math.max(2 * barMs, 15 * SECOND_MS)),
    escalateAfterMs: config.escalateAfter,
    currency: config.currency,
    session: config.session,
    instruments: defineInstruments(config, curves, refuse),
    ...(curves.length > 0 && { curves }),
    ...(aliases.length > 0 && { aliases }),
    models,
    officialModel,
    confidences: config.confidence,
    backtest: config.backtest,
    ...(config.version >= 2 && { backtestsHistory: true }),
    ...(config.offMarketFill !== undefined && { offMarketFill: config.offMarketFill }),
    horizons,
    portfolios: sortedEntries(config.portfolios).map(([name, book]) => ({
      name,
      parent: book.parent,
      composition: compositionOf(book, filed.get(name), aliases, (message) => refuse(["portfolios", name], message)),
    })),
    limits: limits.toSorted((a, b) => compareText(a.id, b.id)),
    stress: sortedEntries(config.stress).map(([name, scenario]) =>
      defineStress(name, scenario, Object.keys(config.curves ?? {}), aliases, (key, message) =>
        refuse(["stress", name, ...key], message),
      ),
    ),
  };
  return { definition: withDerivedFactors(withRootsShocked(definition)), faults };
}

export function tickRulesOf({
  lateness,
  idleTimeout,
  maxLag,
  clock,
  maxSpread,
  offMarketMove,
  retention,
}: Config): TickRules {
  return {
    latenessMs: lateness,
    idleTimeoutMs: idleTimeout,
    maxSpread,
    offMarketMove,
    ...(maxLag !== undefined && { maxLagMs: maxLag }),
    ...(clock !== "auto" && { clock }),
    ...(retention !== DEFAULT_RETENTION_MS && { retentionMs: retention }),
  };
}

function compositionOf(
  { positions, weights, optimise, symbols, capital, accounts }: PortfolioConfig,
  filed: Positions | undefined,
  aliases: Aliases,
  refuse: (message: string) => void,
): Composition {
  if ([positions, weights, optimise].filter((given) => given !== undefined).length > 1)
    refuse("give only one of positions, weights and optimise");
  if ((capital !== undefined) !== Boolean(weights ?? optimise))
    refuse("capital goes with weights or optimise, and they need it");
  if ((symbols !== undefined) !== Boolean(optimise)) refuse("symbols goes with optimise, which needs it");
  if (accounts !== undefined && typeof positions !== "string") refuse("accounts goes with a file of positions");
  const resolved = (amounts: Positions): Positions =>
    underSymbols(amounts, aliases).sort(([a], [b]) => compareText(a, b));
  if (weights) return { kind: "weights", capital: capital ?? 0, weights: resolved(Object.entries(weights)) };
  if (optimise)
    return {
      kind: optimise,
      capital: capital ?? 0,
      symbols: [...new Set(symbols?.map((name) => symbolFor(name, aliases)))].sort(),
    };
  return {
    kind: "units",
    positions: resolved(typeof positions === "object" ? Object.entries(positions) : (filed ?? [])),
  };
}

function defineLimit(
  limit: LimitConfig,
  config: Config,
  officialModel: string,
  aliases: Aliases,
  refuse: Refuse,
): LimitDefinition {
  const {
    portfolio,
    measure,
    max,
    warnAt,
    hysteresis,
    scenario,
    model = officialModel,
    confidence = config.confidence[0],
    horizon = config.horizons[0],
  } = limit;
  const isOfRisk = RISK_MEASURES.some((other) => other === measure);
  for (const key of ["model", "confidence", "horizon"] as const)
    if (!isOfRisk && limit[key] !== undefined) refuse([key], `does not apply to measure ${measure}`);
  if (!config.confidence.includes(confidence))
    refuse(["confidence"], `must be one of the confidence levels: ${config.confidence.join(", ")}`);
  if (!config.horizons.includes(horizon))
    refuse(["horizon"], `must be one of the horizons: ${config.horizons.join(", ")}`);
  if (measure !== "stressLoss" && scenario !== undefined) refuse(["scenario"], "applies only to measure stressLoss");
  if (measure === "stressLoss" && Object.keys(config.stress).length === 0)
    refuse(["measure"], "needs a scenario under stress");
  if (measure === "concentration" && max > 1)
    refuse(["max"], "is the largest position's share of gross exposure, such as 0.25");
  const scope = defineScope(limit, config, aliases, refuse);
  const chosen = [limit.model, limit.confidence, limit.horizon, scenario, ...Object.values(scope)].filter(
    (part) => part !== undefined,
  );
  return {
    id: limit.id ?? [portfolio, measure, ...chosen].join("-"),
    portfolio,
    measure,
    max,
    warnAt,
    hysteresis,
    model,
    confidence,
    horizon,
    scenario,
    ...scope,
  };
}
