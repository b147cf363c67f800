import type { Definition } from "../../definition/definition.js";
import { concernsAll, type Lapse } from "../../figures/lapses.js";
import { withOutage } from "../../figures/status.js";
import type { Alert } from "../../limits/alert.js";
import type { Incident, Incidents } from "../../limits/incidents.js";
import type { Clock } from "../../market/bars/bar-builder.js";
import type { Span } from "../../market/hours/bar-grid.js";
import type { PendingTrade, Trade } from "../../portfolio/trades.js";
import { nextDeadlineMs } from "../alerts/workflow.js";
import type { BarEvaluator } from "../bar-evaluator.js";
import type { MonitorEvent, RiskEvent } from "../events.js";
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
import { type BudgetChoice, type BudgetReport, budgetReport, type StressReport, stressReport } from "./budget.js";
import { type BookCorrection, booksCorrectedElsewhere, borrowCorrections, correctionsOf } from "./corrections.js";
import { type BarDeadlines, barDeadlines, type FollowedMarket, followedMarket } from "./deadlines.js";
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
import { type PositionsReport, positionsReport } from "./positions.js";
import { type Choice, choose, type Filter, matches } from "./selection.js";
import { type BookSensitivities, bookSensitivities } from "./sensitivities.js";
import { ServedStatus } from "./served-status.js";
import { type BookStatus, bookStatuses } from "./statuses.js";
import { type Blotter, blotterReport, type TradeFilter } from "./trades.js";
import { type ProposedTrade, type WhatIfReport, whatIf } from "./what-if.js";

/** What an engine is made of. A new config replaces some of it. */
export interface EngineContents {
  parts: EngineParts;
  evaluator: BarEvaluator;
  readonly incidents: Incidents;
  readonly refusedTrades: RefusedTrades;
}

/**
 * The one door for whoever reads an engine. No query changes anything, and each answers with plain data.
 */
export class Queries {
  /** @param lapsesNow How the engine is behind at this moment, which it may not have been told yet. */
  constructor(
    private readonly contents: Readonly<EngineContents>,
    private readonly lapsesNow: () => readonly Lapse[] = () => [],
  ) {}

  /** The same engine for those who are served from it: nothing that one of these lapses concerns is shown as `ok`. */
  servedWith(lapsesNow: () => readonly Lapse[]): Queries {
    return new Queries(this.contents, lapsesNow);
  }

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
    return this.served().lapses.find(concernsAll)?.reason;
  }

  /** Whether a feed makes any figure stale. */
  get isBehind(): boolean {
    return this.served().lapses.length > 0;
  }

  /** The events as they may be shown now. A bar's own do not know how late the bar was. */
  asServed(events: readonly MonitorEvent[]): MonitorEvent[] {
    const served = this.served();
    return events.map((event) =>
      event.type === "risk" && this.parts.books.has(event.portfolio)
        ? withOutage(event, served.whyStale(this.parts.books.named(event.portfolio)))
        : event,
    );
  }

  /** Why, for each book that is stale because of a feed while others are not. */
  booksBehind(): { readonly portfolio: string; readonly reason: string }[] {
    const served = this.served();
    if (served.lapses.length === 0 || served.lapses.some(concernsAll)) return [];
    return this.parts.ownBooks.flatMap((book) => {
      const reason = served.whyStale(book);
      return reason === undefined ? [] : [{ portfolio: book.name, reason }];
    });
  }

  /** @throws Refusal for a name that is not in the config, since an empty answer would read as no risk. */
  figures(filter: Filter = {}): RiskEvent[] {
    this.check(filter);
    const served = this.served();
    return [...this.contents.evaluator.state.figures].flatMap(([name, figures]) => {
      const lapse = served.whyStale(this.parts.books.named(name));
      return figures.filter((figure) => matches(figure, filter)).map((figure) => withOutage(figure, lapse));
    });
  }

  statuses(): BookStatus[] {
    return bookStatuses(this.parts, this.contents.evaluator.state.figures, this.served());
  }

  limits(): LimitReport[] {
    return limitReports(this.parts, this.contents.evaluator.state.figures, this.served());
  }

  /** @param positions How many of each book's to give for each sensitivity. */
  sensitivities(positions: number = 0): BookSensitivities[] {
    return bookSensitivities(this.parts, positions, this.served());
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

  positions(portfolio: string): PositionsReport {
    return positionsReport(this.parts, portfolio, this.served());
  }

  budget(portfolio: string, choice: BudgetChoice = {}): BudgetReport {
    return budgetReport(this.parts, portfolio, choice, this.served());
  }

  stress(portfolio: string): StressReport {
    return stressReport(this.parts, portfolio, this.served());
  }

  /**
   * @param borrowed For the books that `booksCorrectedElsewhere` names.
   * @param among The only books whose figures and limits count, if not all.
   * @throws Refusal if a trade could not be booked.
   */
  whatIf(
    trades: readonly ProposedTrade[],
    choice: Choice = {},
    borrowed: readonly BookCorrection[] = [],
    among?: ReadonlySet<string>,
  ): WhatIfReport {
    borrowCorrections(this.parts, borrowed);
    return whatIf(this.parts, trades, choice, this.served(), among);
  }

  /** @param among The only books that it may speak of, if not all. */
  model(portfolio: string, model?: string, among?: ReadonlySet<string>): ModelReport {
    return modelReport(this.parts, portfolio, model, among);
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

  /** @param isVisible Whether the reader may know of a book. */
  trades(filter: TradeFilter, isVisible: (portfolio: string) => boolean = () => true): Blotter {
    return blotterReport(this.parts, this.contents.evaluator.conditions, filter, isVisible);
  }

  /** Those that no bar has yet taken, and those that could not be used. Each oldest first. */
  unbookedTrades(): { readonly pending: readonly PendingTrade[]; readonly refused: readonly KeptRefusal[] } {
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

  /** What the engine has been told of the feeds. */
  get feeds(): { readonly outage?: string; readonly lapses: readonly Lapse[]; readonly clock?: Clock } {
    const { outage, lapses } = this.parts.models;
    return { outage, lapses, clock: this.contents.evaluator.state.clock };
  }

  followed(): FollowedMarket {
    return followedMarket(this.parts);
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

  private served(): ServedStatus {
    const { parts } = this;
    const [now, told] = [this.lapsesNow(), parts.models.allLapses];
    // The outage stays first, so that its reason does not change with the second.
    return new ServedStatus(parts, parts.models.outage === undefined ? [...now, ...told] : [...told, ...now]);
  }

  private check(filter: Filter): void {
    if (filter.portfolio !== undefined) this.parts.books.named(filter.portfolio);
    choose(this.parts, filter);
  }
}
