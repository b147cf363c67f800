import type { Definition } from "../../definition/definition.js";
import { withOutage } from "../../figures/status.js";
import type { Alert } from "../../limits/alert.js";
import type { Incident, Incidents } from "../../limits/incidents.js";
import type { Span } from "../../market/hours/bar-grid.js";
import type { Trade } from "../../portfolio/trades.js";
import { nextDeadlineMs } from "../alerts/workflow.js";
import type { BarEvaluator } from "../bar-evaluator.js";
import type { RiskEvent, SeriesKey } from "../events.js";
import type { RefusedTrade } from "../inputs.js";
import type { EngineParts } from "../parts.js";
import type { Admission } from "../trading/admission.js";
import { admit } from "../trading/admission.js";
import type { KeptRefusal, RefusedTrades } from "../trading/refused-trades.js";
import {
  backtestReports,
  historyOf,
  type LiveBacktests,
  liveBacktests,
  type Ranking,
  rankings,
  type SeriesBacktest,
  type SeriesHistory,
} from "./backtests.js";
import { type BudgetReport, budgetReport, type StressReport, stressReport } from "./budget.js";
import { type BookCorrection, booksCorrectedElsewhere, borrowCorrections, correctionsOf } from "./corrections.js";
import { type BarDeadlines, barDeadlines } from "./deadlines.js";
import { type BacktestCounts, type BookLights, backtestCounts, bookLights } from "./lights.js";
import {
  type IncidentReport,
  incidentReport,
  incidentReports,
  type LimitReport,
  limitReports,
  type TemporaryLimitReport,
  temporaryLimitReports,
} from "./limits.js";
import { type FitReport, fitReports, type ModelReport, modelReport } from "./model.js";
import { type PortfolioReport, portfolioReports } from "./portfolios.js";
import { type Choice, choose, matches } from "./selection.js";
import { type BookStatus, bookStatuses } from "./statuses.js";
import { type ProposedTrade, type WhatIfReport, whatIf } from "./what-if.js";

/** What an engine is made of. A new config replaces some of it. */
export interface EngineContents {
  parts: EngineParts;
  evaluator: BarEvaluator;
  readonly incidents: Incidents;
  readonly refusedTrades: RefusedTrades;
}

type Filter = Partial<SeriesKey>;

/**
 * The one door for whoever reads an engine. No query changes anything, and each answers with plain data.
 *
 * A query that takes `lag` is told by it why this engine is behind its input, if it is, and then shows nothing as `ok`.
 */
export class Queries {
  constructor(private readonly contents: Readonly<EngineContents>) {}

  // What has been published. These may be asked at any time, also in the middle of a bar.

  /** The same object until the config changes. */
  get definition(): Definition {
    return this.parts.definition;
  }

  /** The latest that had a price of a followed symbol. */
  get lastBar(): Span | undefined {
    return this.parts.market.state.span;
  }

  /** Why every figure is stale, if it is. */
  get outage(): string | undefined {
    return this.parts.models.outage;
  }

  /** @throws Refusal for a name that is not in the config, since an empty answer would read as no risk. */
  figures(filter: Filter = {}, lag?: string): RiskEvent[] {
    this.check(filter);
    const all = [...this.contents.evaluator.state.figures.values()].flat();
    return all.filter((figure) => matches(figure, filter)).map((figure) => withOutage(figure, lag));
  }

  statuses(lag?: string): BookStatus[] {
    return bookStatuses(this.parts, this.contents.evaluator.state.figures, lag);
  }

  limits(lag?: string): LimitReport[] {
    return limitReports(this.parts, this.outage ?? lag);
  }

  temporaryLimits(): TemporaryLimitReport[] {
    return temporaryLimitReports(this.parts);
  }

  incidents(): IncidentReport[] {
    return incidentReports(this.contents.incidents);
  }

  /** @throws Refusal if there is none. */
  incident(id: string): IncidentReport {
    return incidentReport(this.contents.incidents.get(id));
  }

  /** Oldest first. */
  openIncidents(): Readonly<Incident>[] {
    return [...this.contents.incidents.state.open.values()];
  }

  backtestCounts(): BacktestCounts[] {
    return backtestCounts(this.parts);
  }

  rankings(filter: Filter = {}): Ranking[] {
    return rankings(this.parts, filter);
  }

  fits(): FitReport[] {
    return fitReports(this.parts);
  }

  corrections(portfolio: string): BookCorrection[] {
    return correctionsOf(this.parts, portfolio);
  }

  booksCorrectedElsewhere(portfolios: readonly string[]): string[] {
    return booksCorrectedElsewhere(this.parts, portfolios);
  }

  // What is worked out on request. These must be asked between two inputs.

  portfolios(): PortfolioReport[] {
    return portfolioReports(this.parts);
  }

  budget(portfolio: string, choice: Choice = {}): BudgetReport {
    return budgetReport(this.parts, portfolio, choice);
  }

  stress(portfolio: string): StressReport {
    return stressReport(this.parts, portfolio);
  }

  /**
   * @param borrowed For the books that `booksCorrectedElsewhere` names.
   * @throws Refusal if a trade could not be booked.
   */
  whatIf(
    trades: readonly ProposedTrade[],
    choice: Choice = {},
    borrowed: readonly BookCorrection[] = [],
  ): WhatIfReport {
    borrowCorrections(this.parts, borrowed);
    return whatIf(this.parts, trades, choice);
  }

  model(portfolio: string, model?: string): ModelReport {
    return modelReport(this.parts, portfolio, model);
  }

  backtests(filter: Filter = {}, simulate: boolean = false): SeriesBacktest[] {
    this.check(filter);
    return backtestReports(this.parts, filter, simulate);
  }

  liveBacktests(filter: Filter, simulate: boolean): LiveBacktests {
    this.check(filter);
    return liveBacktests(this.parts, filter, simulate);
  }

  history(portfolio: string, choice: Choice = {}): SeriesHistory {
    return historyOf(this.parts, portfolio, choice);
  }

  lights(choice: Choice = {}): BookLights {
    return bookLights(this.parts, choice);
  }

  /** Those that no bar has yet taken, and those that could not be used. Each oldest first. */
  unbookedTrades(): { readonly pending: readonly Trade[]; readonly refused: readonly KeptRefusal[] } {
    return { pending: this.parts.blotter.state.pending, refused: this.contents.refusedTrades.kept };
  }

  // What the pipeline asks, so as to know what to give the engine next.

  /** Sorts trades, or the faults that stand in their place, by what is to become of them. */
  admit(trades: readonly (Trade | string)[]): Admission {
    return admit(this.parts, trades);
  }

  hasRefused(trade: RefusedTrade): boolean {
    return this.contents.refusedTrades.has(trade);
  }

  follows(symbol: string): boolean {
    return this.parts.market.state.riskFactors.has(symbol);
  }

  /** The open alerts about the feeds, by key. */
  feedAlerts(): ReadonlyMap<string, Alert> {
    return this.contents.evaluator.conditions.holding("feed");
  }

  barDeadlines(afterMs: number): BarDeadlines {
    return barDeadlines(this.parts, afterMs);
  }

  /** On the wall clock: when a temporary limit next ends, or an incident is next escalated. */
  get nextDeadlineMs(): number {
    return nextDeadlineMs(this.parts, this.contents.incidents);
  }

  private get parts(): EngineParts {
    return this.contents.parts;
  }

  private check(filter: Filter): void {
    if (filter.portfolio !== undefined) this.parts.books.named(filter.portfolio);
    choose(this.parts, filter);
  }
}
