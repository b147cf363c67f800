import type { JointMoments } from "../../figures/across-markets/joint-moments.js";
import { lastFitOf } from "../../figures/model-runner.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { formatTime } from "../../market/time.js";
import { toRows } from "../../math/matrix/products.js";
import { compareText, type Holdings } from "../../portfolio/holdings.js";
import type { Estimate } from "../../risk/estimates.js";
import type { EngineParts } from "../parts.js";
import { ForeignNames } from "./foreign-names.js";
import { currentHoldings } from "./portfolios.js";
import { choose } from "./selection.js";

export interface SymbolVolatility {
  readonly symbol: string;
  /** Of an average bar, as of now. */
  readonly volatility: number;
  readonly unit: "return" | "price";
}

export interface ModelReport {
  readonly portfolio: string;
  readonly model: string;
  readonly method: string;
  readonly window: number;
  readonly refitEvery: number;
  readonly returnsMissing: number;
  /** The end of the bar on which the parameters in use took effect. */
  readonly fitted?: string;
  readonly notes: readonly string[];
  readonly notesLeftOut: number;
  readonly faults: readonly string[];
  readonly faultsLeftOut: number;
  readonly symbols: readonly SymbolVolatility[];
  readonly symbolsLeftOut: number;
  readonly correlations: readonly (readonly number[])[];
  readonly hasOwnMoments?: boolean;
  readonly estimates: readonly Estimate[];
  readonly estimatesLeftOut: number;
}

/** How a model's last fit went. */
export interface FitReport {
  readonly model: string;
  /** The end of the bar on which the parameters in use took effect. */
  readonly fittedMs: number | undefined;
  readonly notes: readonly string[];
  readonly faults: readonly string[];
}

export function fitReports({ models }: EngineParts): FitReport[] {
  return models.runners.map(({ definition, inUse }) => ({ model: definition.name, ...lastFitOf(inUse) }));
}

export const MAX_REPORTED_SYMBOLS = 30;
const MAX_ROWS = 50;

/** What a model makes of the symbols that one book holds, and how its last fit went. */
export function modelReport(
  parts: EngineParts,
  portfolio: string,
  model?: string,
  among?: ReadonlySet<string>,
): ModelReport {
  const holdings = currentHoldings(parts)(parts.books.named(portfolio));
  const { runner } = choose(parts, { model });
  const { name, method, window, refitEvery } = runner.definition;
  const runs = parts.models.runsFor(runner, holdings);
  const { fittedMs, ...fit } = lastFitOf(runs);
  const foreign = among && new ForeignNames(parts, among);
  const [notes, faults] = [fit.notes, fit.faults].map((lines) => foreign?.sift(lines) ?? { shown: lines, withheld: 0 });
  const joint = parts.models.moments(runner);
  const assets = factorsByExposure(holdings).filter((riskFactor) => joint.covers(riskFactor));
  const moments = momentsOf(joint, assets.slice(0, MAX_REPORTED_SYMBOLS));
  const descriptions = runs.flatMap(({ forecaster }) => forecaster?.describe?.(portfolio) ?? []);
  const isShown = ({ symbol }: Estimate): boolean =>
    symbol === undefined || moments.symbols.some((shown) => shown.symbol === symbol);
  const estimates = descriptions.flatMap((description) => description.estimates.filter(isShown));
  const leftOut = (rows: readonly unknown[]): number => Math.max(0, rows.length - MAX_ROWS);
  return {
    portfolio,
    model: name,
    method,
    window,
    refitEvery,
    returnsMissing: Math.max(...runs.map(({ returnsMissing }) => returnsMissing)),
    fitted: fittedMs === undefined ? undefined : formatTime(fittedMs),
    notes: notes.shown.slice(0, MAX_ROWS),
    notesLeftOut: leftOut(notes.shown) + notes.withheld,
    faults: faults.shown.slice(0, MAX_ROWS),
    faultsLeftOut: leftOut(faults.shown) + faults.withheld,
    ...moments,
    symbolsLeftOut: assets.length - moments.symbols.length,
    hasOwnMoments: descriptions.at(0)?.hasOwnMoments,
    estimates: estimates.slice(0, MAX_ROWS).map((estimate) => foreign?.trim(estimate) ?? estimate),
    estimatesLeftOut: leftOut(estimates),
  };
}

/** The largest gross exposure first. */
function factorsByExposure(holdings: Holdings): RiskFactor[] {
  const exposures = new Map<RiskFactor, number>();
  for (const { contract, quantity } of holdings) {
    if (contract.isExpired || !contract.isPriced) continue;
    for (const riskFactor of contract.factors)
      exposures.set(riskFactor, (exposures.get(riskFactor) ?? 0) + Math.abs(quantity * contract.exposure));
  }
  return [...exposures].sort(([, a], [, b]) => b - a).map(([riskFactor]) => riskFactor);
}

function momentsOf(joint: JointMoments, chosen: readonly RiskFactor[]): Pick<ModelReport, "symbols" | "correlations"> {
  const riskFactors = chosen.toSorted((a, b) => compareText(a.symbol, b.symbol));
  return {
    symbols: riskFactors.map((riskFactor) => ({
      symbol: riskFactor.symbol,
      volatility: joint.volatility(riskFactor),
      unit: riskFactor.moveKind.unit,
    })),
    correlations: toRows(joint.correlations(riskFactors), riskFactors.length),
  };
}
