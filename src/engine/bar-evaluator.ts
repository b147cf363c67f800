import type { Horizon } from "../definition/definition.js";
import { hoursOf, isOpen } from "../figures/horizons.js";
import { lapseOf } from "../figures/lapses.js";
import { withOutage } from "../figures/status.js";
import { Conditions, type ConditionsState } from "../limits/conditions.js";
import type { Incidents } from "../limits/incidents.js";
import type { Clock } from "../market/bars/bar-builder.js";
import type { BarAdvance } from "../market/market.js";
import { formatTime } from "../market/time.js";
import type { Book } from "../portfolio/book.js";
import type { Holdings } from "../portfolio/holdings.js";
import type { LimitWatch } from "./alerts/limit-watch.js";
import { cautionAlarms, modelAlarms } from "./alerts/model-alarms.js";
import {
  doubtfulBooks,
  failedFits,
  refusedQuotes,
  suspectMoves,
  uncoveredCalendars,
  violations,
} from "./alerts/notices.js";
import type { OutcomeEvent, RiskEvent, Stamp } from "./events.js";
import { DoubtedJumps } from "./feeds/doubted-jumps.js";
import { closePriceGaps } from "./feeds/price-gaps.js";
import type { FeedHealth, HistoryBacktest } from "./inputs.js";
import type { EngineParts } from "./parts.js";
import { riskEventsOf } from "./risk-events.js";
import { offerFigures } from "./scoring/offer.js";
import type { StepOutput } from "./step-output.js";
import { withCausingTrades } from "./trading/causing-trades.js";
import { rebalance } from "./trading/rebalance.js";
import type { TakenTrades } from "./trading/trading.js";

export interface EvaluatorState {
  /** The latest figures of each book. */
  readonly figures: Map<string, RiskEvent[]>;
  readonly conditions: ConditionsState;
  /** What the ticks have shown themselves to be. */
  clock?: Clock;
  /** Bars have been filled in since the figures were published. */
  isCatchingUp?: boolean;
}

/** What a bar did before the figures were worked out. */
export interface BarEffects {
  readonly advance: BarAdvance;
  readonly outcomes: readonly OutcomeEvent[];
  readonly taken: TakenTrades;
  /** The end of the bar before. */
  readonly previous: string;
}

/** Works out the figures, judges the limits, and says what has changed. */
export class BarEvaluator {
  readonly conditions: Conditions;

  constructor(
    private readonly parts: EngineParts,
    private readonly incidents: Incidents,
    readonly state: EvaluatorState = { figures: new Map(), conditions: new Map() },
  ) {
    this.conditions = new Conditions(state.conditions);
  }

  publishBar({ advance, outcomes, taken, previous }: BarEffects, output: StepOutput): void {
    const { parts, conditions } = this;
    const { models } = parts;
    const { stamp } = output;
    const beforeTrades = taken.before;

    rebalance(parts.books, parts.contracts, models.moments(models.official));
    for (const outcome of outcomes) output.events.push(outcome);
    const { isCatchingUp = false } = this.state;
    this.state.isCatchingUp = undefined;
    const hasChanged = (book: Book): boolean => isCatchingUp || beforeTrades.has(book) || this.couldMove(book, advance);
    const active = new Set(parts.ownBooks.filter((book) => !this.state.figures.has(book.name) || hasChanged(book)));
    for (const book of active) {
      const events = riskEventsOf(parts, book, stamp);
      this.state.figures.set(book.name, events);
      output.events.push(...events);
      for (const ranking of parts.rankings.get(book) ?? []) offerFigures(parts, ranking, stamp);
      this.offerCorrections(book, hasChanged);
    }
    for (const book of parts.corrections.keys()) if (!active.has(book)) this.offerCorrections(book, hasChanged);
    output.alerts(
      conditions.update("violation", violations(parts, outcomes, conditions.holding("violation")), stamp.time),
    );
    for (const watch of parts.limits)
      if (active.has(watch.book))
        output.alerts(
          withCausingTrades(
            watch.settle(previous, beforeTrades.get(watch.book), taken.gains.get(watch.book)),
            parts.books,
            taken.trades,
          ),
        );
    new DoubtedJumps(parts, conditions).announce(output, () => stamp.time);
    output.alerts(conditions.update("move", suspectMoves(parts), stamp.time));
    output.alerts(conditions.update("calendar", uncoveredCalendars(parts), stamp.time));
    this.publishRefusals(output);
    output.alerts(conditions.update("fit", failedFits(parts), stamp.time));
    const alarms = modelAlarms(
      parts,
      conditions.holding("alarm"),
      outcomes.length > 0 ? advance.span.endMs : undefined,
    );
    output.alerts(conditions.update("alarm", alarms, stamp.time, true));
    output.alerts(conditions.update("caution", cautionAlarms(parts), stamp.time));
    output.alerts(conditions.update("book", doubtfulBooks(parts), stamp.time));
    closePriceGaps(parts, conditions, output);
    this.publishPending(output);
    this.publishRecovered(output);
  }

  /** A bar that the monitor missed is long past, so nobody is told of it. */
  backfillBar(): void {
    const { books, contracts, models } = this.parts;
    rebalance(books, contracts, models.moments(models.official));
    models.outage = "The bars that were missed are being filled in";
    this.state.isCatchingUp = true;
  }

  /** Makes the forecasts of a bar of history as a live bar would, and tells nobody. */
  backtestBar(advance: BarAdvance, { horizons, lastDay }: HistoryBacktest, stamp: Stamp): void {
    const { parts } = this;
    const { books, contracts, models, market } = parts;
    contracts.stateInSharesOf(lastDay);
    rebalance(books, contracts, models.moments(models.official));
    // By the book's own hours, so that what it learns does not depend on the books in other hours.
    const isDue = (book: Book, { label }: Horizon): boolean =>
      hoursOf(book.holdings, market.grid, advance.span.endMs).every((calendar) =>
        horizons[market.grid.calendars.indexOf(calendar)].includes(label),
      ) && this.couldMove(book, advance);
    models.withoutBands(() => {
      for (const ranking of parts.allRankings)
        if (isDue(ranking.official.book, ranking.official.horizon)) offerFigures(parts, ranking, stamp);
      for (const book of parts.corrections.keys())
        if (parts.definition.horizons.every((horizon) => isDue(book, horizon))) this.offerCorrections(book, () => true);
    });
  }

  /** After a change to the config: everything again, as of the last bar. */
  publishAfresh(output: StepOutput): void {
    const { parts, conditions, state } = this;
    state.figures.clear();
    const moment = output.uniqueMoment();
    output.alerts(conditions.update("violation", violations(parts, [], conditions.holding("violation")), moment));
    output.alerts(conditions.update("calendar", uncoveredCalendars(parts), moment));
    output.alerts(conditions.update("fit", failedFits(parts), moment));
    output.alerts(conditions.update("alarm", modelAlarms(parts, conditions.holding("alarm")), moment));
    output.alerts(conditions.update("caution", cautionAlarms(parts), moment));
    output.alerts(conditions.update("book", doubtfulBooks(parts), moment));
    new DoubtedJumps(parts, conditions).announce(output, () => moment);
    if (!parts.market.state.span) return;
    rebalance(parts.books, parts.contracts, parts.models.moments(parts.models.official));
    for (const book of parts.corrections.keys()) this.offerCorrections(book, () => true);
    this.publishAgain(output);
    this.rejudgeLimits(output, () => true);
  }

  /** After the amounts of some limits have changed. */
  rejudgeLimits(output: StepOutput, hasChanged: (id: string) => boolean): void {
    if (!this.parts.market.state.span) return;
    for (const watch of this.parts.limits)
      if (hasChanged(watch.limit.id)) output.alerts(watch.settle(output.stamp.time, "limit"));
    this.publishPending(output);
  }

  /** The figures and limits of books with fills that no bar has taken, or of only those among them that are given. */
  publishPending(output: StepOutput, only?: ReadonlySet<Book>): void {
    const { parts } = this;
    if (!parts.market.state.span) return;
    const pending = this.preview();
    const isWanted = (book: Book): boolean => only?.has(book) ?? true;
    for (const book of parts.ownBooks) {
      // A book whose only pending fill has been cancelled is back where the bar left it.
      if (isWanted(book) && (pending.has(book) || only))
        this.publishProvisional(
          book,
          riskEventsOf(parts, book, output.stamp, pending.has(book) ? pending : undefined),
          output,
        );
    }
    const moment = this.momentOfPending(output);
    for (const watch of parts.limits) {
      if (isWanted(watch.book)) {
        const alerts = watch.revise(moment, pending.get(watch.book), only !== undefined);
        output.alerts(withCausingTrades(alerts, parts.books, parts.blotter.state.pending));
      }
      const { incident } = watch.episode.state.announced;
      if (incident !== undefined) this.incidents.notePeak(incident, watch.latest.value);
    }
  }

  publishHealth({ notices, outage, isOver, lapses = [] }: FeedHealth, output: StepOutput): void {
    const { parts, state } = this;
    const { models } = parts;
    output.alerts(this.conditions.update("feed", new Map(notices), output.uniqueMoment()));
    const hadLapses = models.lapses.length > 0;
    models.lapses = lapses;
    if (isOver && models.outage !== undefined) {
      models.outage = undefined;
      this.publishAgain(output);
      this.publishPending(output);
    }
    if (hadLapses) this.publishRecovered(output);
    const isNewOutage = outage !== undefined && models.outage === undefined;
    if (isNewOutage) models.outage = outage;
    for (const book of parts.ownBooks) {
      const figures = state.figures.get(book.name) ?? [];
      if (isNewOutage || (this.whyStale(book) !== undefined && figures.some(({ status }) => status === "ok")))
        this.publishProvisional(book, figures, output);
    }
  }

  /** After a fill that a bar has taken has come to count at another price. */
  publishProfits(books: readonly Book[], output: StepOutput): void {
    this.publishWithLimits(books, output, ({ limit }) => limit.measure === "dayLoss");
  }

  /** The books' figures, and those of their limits that are chosen, judged again. */
  publishWithLimits(books: readonly Book[], output: StepOutput, isChosen: (watch: LimitWatch) => boolean): void {
    const touched = new Set(books.flatMap(({ lineage }) => lineage));
    this.publishBooks(books, output);
    const ids = this.parts.limits
      .filter((watch) => touched.has(watch.book) && isChosen(watch))
      .map(({ limit }) => limit.id);
    if (ids.length > 0) this.rejudgeLimits(output, (id) => ids.includes(id));
  }

  /** After the books' positions have come into doubt, or out of it. */
  publishBooks(books: readonly Book[], output: StepOutput): void {
    const touched = new Set(books.flatMap(({ lineage }) => lineage));
    for (const book of this.parts.ownBooks)
      if (touched.has(book) && this.state.figures.has(book.name))
        this.publishProvisional(book, this.figuresNow(book, output), output);
  }

  private publishRefusals(output: StepOutput): void {
    const { parts, conditions } = this;
    if (output.isLead && parts.market.refused.length > 0) output.rejections = parts.market.refused;
    const notices = refusedQuotes(parts);
    if (notices.size > 0 || conditions.holding("refusal").size > 0)
      output.alerts(conditions.update("refusal", notices, output.stamp.time));
  }

  private publishAgain(output: StepOutput): void {
    const { parts } = this;
    for (const book of parts.ownBooks) this.publishProvisional(book, riskEventsOf(parts, book, output.stamp), output);
  }

  /** A book whose market is shut gets no bar that would take back the mark of an outage. */
  private publishRecovered(output: StepOutput): void {
    for (const book of this.parts.ownBooks) {
      const marked = this.state.figures.get(book.name) ?? [];
      const isMarked = marked[0]?.provisional && marked.some(({ status }) => status === "stale");
      if (!isMarked || this.whyStale(book) !== undefined) continue;
      const figures = this.figuresNow(book, output);
      if (figures.some(({ reason }, i) => reason !== marked[i]?.reason)) this.publishProvisional(book, figures, output);
    }
  }

  private publishProvisional(book: Book, figures: readonly RiskEvent[], output: StepOutput): void {
    const lapse = this.whyStale(book);
    const honest = figures.map((figure) => withOutage(figure, lapse));
    if (honest.length > 0) this.state.figures.set(book.name, output.provisional(honest));
  }

  private figuresNow(book: Book, { stamp }: StepOutput): RiskEvent[] {
    const pending = this.preview();
    return riskEventsOf(this.parts, book, stamp, pending.has(book) ? pending : undefined);
  }

  private whyStale(book: Book): string | undefined {
    return lapseOf(this.parts.models.allLapses, book, () => this.preview().get(book) ?? book.holdings);
  }

  private preview(): Map<Book, Holdings> {
    return this.parts.books.preview(this.parts.blotter.state.pending);
  }

  private offerCorrections(book: Book, hasChanged: (book: Book) => boolean): void {
    for (const own of this.parts.corrections.get(book) ?? []) if (!own.state.expected || hasChanged(book)) own.offer();
  }

  private couldMove({ holdings }: Book, { span }: BarAdvance): boolean {
    return (
      isOpen(hoursOf(holdings, this.parts.market.grid, span.startMs), span) ||
      holdings.some(({ contract }) => contract.wasQuoted)
    );
  }

  /** The end of the bar before the one that will take the latest fill, so that both name an incident alike. */
  private momentOfPending({ stamp }: StepOutput): string {
    const { grid, state } = this.parts.market;
    const timeMs = this.parts.blotter.state.pending.at(-1)?.timeMs;
    if (timeMs === undefined || !state.span || grid.isDaily || timeMs < grid.spanFrom(state.span.endMs).endMs)
      return stamp.time;
    return formatTime(grid.spanFrom(timeMs).startMs);
  }
}
