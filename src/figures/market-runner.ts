import type { ModelDefinition } from "../definition/definition.js";
import { scenariosWith } from "../definition/scenarios.js";
import type { Calendar } from "../market/hours/calendar.js";
import type { Market } from "../market/market.js";
import type { ReturnScaler } from "../market/return-scaler.js";
import type { RiskFactor } from "../market/risk-factor.js";
import { ReturnWindow, type WindowState } from "../models/return-window.js";
import { FactorIndex } from "../risk/losses/factor-index.js";
import type { Forecaster } from "../risk/method.js";
import { METHODS } from "../risk/methods.js";
import type { BookWeights } from "./book-weights.js";
import { ModelBooks } from "./model-books.js";
import type { FitOutcome, FitRequest } from "./refit.js";
import type { ModelEvidence } from "./status.js";

export interface FitProgress {
  /** These count the bars in the model's own window. */
  requestedAtBar: number | undefined;
  pending: FitRequest | undefined;
  /** The books of the last fit that was asked for, where the method fits each. */
  books?: readonly string[];
  /** Of the last fit that was tried. */
  notes: readonly string[];
  faults: readonly string[];
  /** The end of the bar on which the parameters in use took effect. */
  fittedMs: number | undefined;
  /** The bars that they were fitted to, if those were fewer than the window. */
  shortWindow?: number;
  /** Whether, as one of several markets, it began to warm up before the model was fitted in any. */
  isFromStart?: boolean;
}

export interface RunState {
  readonly window: WindowState;
  readonly bookReturns?: WindowState;
  readonly forecaster: unknown;
  readonly progress: FitProgress;
}

export function noProgress(): FitProgress {
  return { requestedAtBar: undefined, pending: undefined, notes: [], faults: [], fittedMs: undefined };
}

/** A symbol joins the model with returns on a quarter of the window, or this many. */
const ENOUGH_RETURNS = 250;
/** A symbol that has enough returns need not wait for the next regular refit, only this long since the last. */
const MIN_BARS_BETWEEN_FITS = 10;

/** One model in one market's hours: its window of returns, its forecaster, and when it is refitted. */
export class MarketRunner {
  /** Names its fits in the journal. */
  readonly id: string;
  /** Of a book that is in this market alone. */
  readonly hours: readonly Calendar[];
  readonly window: ReturnWindow;
  readonly books: ModelBooks;
  readonly progress: FitProgress;
  forecaster: Forecaster | undefined;
  /** The model's symbols in this market, sorted. */
  universe: readonly string[] = [];
  private factorIndex = new FactorIndex(new Map());

  constructor(
    readonly definition: ModelDefinition,
    readonly calendar: Calendar,
    private readonly market: Market,
    readonly scaler: ReturnScaler,
    state?: RunState,
  ) {
    const { name, method, methodSettings, window } = definition;
    this.id = calendar === market.grid.main ? name : `${name} ${calendar.id}`;
    this.hours = [calendar];
    this.window = new ReturnWindow(window, state?.window);
    this.books = new ModelBooks(definition, this.window.state.bars, state?.bookReturns);
    this.progress = state?.progress ?? noProgress();
    this.forecaster =
      state?.forecaster === undefined ? undefined : METHODS[method].forecaster(state.forecaster, methodSettings);
  }

  /** A fitted market whose returns were taken out of a window over longer hours goes on with as few as keep a symbol. */
  get returnsMissing(): number {
    const { method, window } = this.definition;
    const needed = this.forecaster ? Math.max(METHODS[method].minWindow, Math.ceil(this.returnsNeeded / 2)) : window;
    return Math.max(0, Math.min(needed, window) - this.window.filled);
  }

  /** How many bars the pending fit is behind. */
  get lag(): number {
    return this.window.state.bars - (this.progress.requestedAtBar ?? 0);
  }

  get isFitDue(): boolean {
    const { progress, forecaster, definition } = this;
    return progress.pending !== undefined && (!forecaster || this.lag >= definition.refitDelay || this.hasSharedFit);
  }

  /** A fit can be put off only while the window still holds the bars that it has missed. */
  get canPutOffFit(): boolean {
    return this.lag < this.definition.window;
  }

  evidence(): ModelEvidence {
    const { returnsMissing, forecaster, progress, definition } = this;
    const sample = { ...definition, window: progress.shortWindow ?? definition.window };
    return {
      returnsMissing,
      awaitsFirstFit: !forecaster && progress.pending !== undefined,
      scenarios: scenariosWith(sample, forecaster?.symbols.length ?? 0)?.count ?? Number.POSITIVE_INFINITY,
    };
  }

  /** Until a symbol of this market is held, it keeps the returns of those that may be. */
  advance(returns: ReadonlyMap<string, number>, opening: BookWeights): void {
    const { universe } = this;
    if (universe.length > 0 ? !universe.some((symbol) => returns.has(symbol)) : returns.size === 0) return;
    this.window.push(returns);
    this.books.record(opening, returns);
    if (this.forecaster) this.catchUp(this.forecaster, 1);
  }

  requestFitIfDue(weigh: () => BookWeights, tailProbabilities: readonly number[]): void {
    const { progress, forecaster, window, definition, universe } = this;
    if (progress.pending || this.returnsMissing > 0) return;
    const sinceLast = progress.requestedAtBar === undefined ? Number.POSITIVE_INFINITY : this.lag;
    if (sinceLast < Math.min(definition.refitEvery, MIN_BARS_BETWEEN_FITS)) return;
    const fitsAll =
      forecaster?.symbols.length === universe.length && forecaster.symbols.every((symbol, i) => symbol === universe[i]);
    if (fitsAll && sinceLast < definition.refitEvery && !this.books.areRead) return;
    const covered = new Set(forecaster?.symbols);
    // A covered symbol stays down to half as many, so that a thin one does not come and go.
    const symbols = universe.filter(
      (symbol) =>
        window.hasMoved(symbol) && window.observations(symbol) >= this.returnsNeeded / (covered.has(symbol) ? 2 : 1),
    );
    const books = this.books.areRead ? this.books.series(weigh(), symbols) : undefined;
    const fitted = new Set(progress.books);
    const isNew = symbols.some((symbol) => !covered.has(symbol)) || books?.some(({ name }) => !fitted.has(name));
    if (symbols.length === 0 || (sinceLast < definition.refitEvery && !isNew)) return;
    progress.books = books?.map(({ name }) => name);
    progress.requestedAtBar = window.state.bars;
    const differences = books ? symbols.filter((symbol) => this.market.peek(symbol).moveKind.unit === "price") : [];
    progress.pending = {
      method: definition.method,
      methodSettings: definition.methodSettings,
      sample: window.sample(symbols),
      firstBar: window.state.bars - window.filled,
      previous: forecaster?.parameters,
      ...(books && { books, tailProbabilities }),
      ...(differences.length > 0 && { differences }),
    };
  }

  /** Drops a fit that was asked for and never made, so that the next is asked for at once. */
  abandonFit(): void {
    Object.assign(this.progress, { pending: undefined, requestedAtBar: undefined });
  }

  install(outcome: FitOutcome): void {
    const { progress, definition } = this;
    const bars = progress.pending?.sample[0].values.length ?? definition.window;
    progress.pending = undefined;
    if ("failure" in outcome) {
      progress.faults = [
        `the fit failed (${outcome.failure})${this.forecaster ? "; the last good parameters stay" : ""}`,
      ];
      return;
    }
    const next = METHODS[definition.method].forecaster(outcome.state, definition.methodSettings);
    this.catchUp(next, this.lag);
    if (this.forecaster && !this.hasSharedFit) next.succeed?.(this.forecaster.state);
    this.forecaster = next;
    progress.shortWindow = bars < definition.window ? bars : undefined;
    Object.assign(progress, { notes: outcome.notes, faults: outcome.faults, fittedMs: this.market.state.span?.endMs });
  }

  /** Those of the forecaster's risk factors that have a variance. Books' placements last until these change. */
  factorIndexOf(riskFactors: readonly RiskFactor[]): FactorIndex {
    const { forecaster, window } = this;
    const { places } = this.factorIndex;
    const covered = [...riskFactors.keys()].filter(
      (asset) => forecaster && forecaster.volatility(asset) > 0 && window.hasMoved(riskFactors[asset].symbol),
    );
    if (places.size !== covered.length || covered.some((asset) => places.get(riskFactors[asset]) !== asset))
      this.factorIndex = new FactorIndex(new Map(covered.map((asset) => [riskFactors[asset], asset])));
    return this.factorIndex;
  }

  forgetPlacements(): void {
    this.factorIndex = new FactorIndex(this.factorIndex.places);
  }

  isFittedTo({ symbol }: RiskFactor): boolean {
    return this.forecaster?.symbols.includes(symbol) ?? false;
  }

  /** For a risk factor that the forecaster lacks, or for which it has no variance. */
  whyNotCovered({ symbol, names: { history: name } }: RiskFactor): string {
    const { window, forecaster, definition } = this;
    const missing = this.returnsMissing || this.returnsNeeded - window.observations(symbol);
    if (definition.universe?.includes(symbol) === false) return `${name} is outside the model's universe`;
    if (
      (this.returnsMissing === 0 && forecaster?.symbols.includes(symbol)) ||
      (missing <= 0 && !window.hasMoved(symbol))
    )
      return `${name} has no variance`;
    if (missing > 0) return `${name} needs ${missing} more returns`;
    const failure = forecaster ? undefined : this.progress.faults[0];
    return failure ?? `${name} awaits the next fit`;
  }

  save(): RunState {
    return {
      window: this.window.state,
      bookReturns: this.books.past?.state,
      forecaster: this.forecaster?.state,
      progress: this.progress,
    };
  }

  /** Whether the parameters in use are still those of a window over longer hours, whose nights were drawn. */
  private get hasSharedFit(): boolean {
    return this.forecaster?.symbols.some((symbol) => this.market.peek(symbol).calendar !== this.calendar) ?? false;
  }

  private get returnsNeeded(): number {
    return Math.min(ENOUGH_RETURNS, Math.max(2, Math.ceil(this.definition.window / 4)));
  }

  private catchUp(forecaster: Forecaster, bars: number): void {
    for (const row of this.window.rows(forecaster.symbols, bars)) forecaster.update(row);
  }
}
