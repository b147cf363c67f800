import type { ModelView } from "../../figures/model-view.js";
import { formatTime } from "../../market/time.js";
import { toCorrelation, toRows } from "../../math/matrix/products.js";
import { compareText, type Holdings } from "../../portfolio/holdings.js";
import type { Estimate } from "../../risk/estimates.js";
import type { EngineParts } from "../parts.js";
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
  return models.runners.map(({ definition, progress: { fittedMs, notes, faults } }) => ({
    model: definition.name,
    fittedMs,
    notes,
    faults,
  }));
}

export const MAX_REPORTED_SYMBOLS = 30;
const MAX_ROWS = 50;

/** What a model makes of the symbols that one book holds, and how its last fit went. */
export function modelReport(parts: EngineParts, portfolio: string, model?: string): ModelReport {
  const holdings = currentHoldings(parts)(parts.books.named(portfolio));
  const { runner } = choose(parts, { model });
  const { name, method, window, refitEvery } = runner.definition;
  const { fittedMs, notes, faults } = runner.progress;
  const view = parts.models.view(runner);
  const assets = view ? assetsByExposure(view, holdings) : [];
  const moments = momentsOf(view, assets.slice(0, MAX_REPORTED_SYMBOLS));
  const description = runner.forecaster?.describe?.(portfolio);
  const isShown = ({ symbol }: Estimate): boolean =>
    symbol === undefined || moments.symbols.some((shown) => shown.symbol === symbol);
  const estimates = description?.estimates.filter(isShown) ?? [];
  const leftOut = (rows: readonly unknown[]): number => Math.max(0, rows.length - MAX_ROWS);
  return {
    portfolio,
    model: name,
    method,
    window,
    refitEvery,
    returnsMissing: runner.returnsMissing,
    fitted: fittedMs === undefined ? undefined : formatTime(fittedMs),
    notes: notes.slice(0, MAX_ROWS),
    notesLeftOut: leftOut(notes),
    faults: faults.slice(0, MAX_ROWS),
    faultsLeftOut: leftOut(faults),
    ...moments,
    symbolsLeftOut: assets.length - moments.symbols.length,
    hasOwnMoments: description?.hasOwnMoments,
    estimates: estimates.slice(0, MAX_ROWS),
    estimatesLeftOut: leftOut(estimates),
  };
}

/** The places in the model of the holdings' risk factors, the largest gross exposure first. */
function assetsByExposure(view: ModelView, holdings: Holdings): number[] {
  const exposures = new Map<number, number>();
  for (const { contract, quantity } of holdings) {
    if (contract.isExpired || !contract.isPriced) continue;
    for (const asset of contract.factors.flatMap((riskFactor) => view.assetOf(riskFactor) ?? []))
      exposures.set(asset, (exposures.get(asset) ?? 0) + Math.abs(quantity * contract.exposure));
  }
  return [...exposures].sort(([, a], [, b]) => b - a).map(([asset]) => asset);
}

function momentsOf(
  view: ModelView | undefined,
  chosen: readonly number[],
): Pick<ModelReport, "symbols" | "correlations"> {
  if (!view) return { symbols: [], correlations: [] };
  const { riskFactors } = view;
  const assets = chosen.toSorted((a, b) => compareText(riskFactors[a].symbol, riskFactors[b].symbol));
  const whole = view.typicalMoments().covariance;
  const covariance = Float64Array.from(assets.flatMap((i) => assets.map((j) => whole[i * riskFactors.length + j])));
  const size = assets.length;
  return {
    symbols: assets.map((asset, i) => ({
      symbol: riskFactors[asset].symbol,
      volatility: Math.sqrt(covariance[i * size + i]),
      unit: riskFactors[asset].moveKind.unit,
    })),
    correlations: toRows(toCorrelation(covariance, size, new Float64Array(size * size)), size),
  };
}
