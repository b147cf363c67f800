import { Conditions, type ConditionsState } from "../limits/conditions.js";
import type { Incidents } from "../limits/incidents.js";
import type { Passage } from "../market/market.js";
import { formatTime } from "../market/time.js";
import type { Book } from "../portfolio/book.js";
import type { Holdings } from "../portfolio/holdings.js";
import type { Bulletin } from "./bulletin.js";
import type { Desk } from "./desk.js";
import type { OutcomeEvent, RiskEvent } from "./events.js";
import { hoursOf, isOpen } from "./horizons.js";
import type { FeedHealth } from "./inputs.js";
import { modelAlarms } from "./model-alarms.js";
import { doubtfulBooks, failedFits, suspectMoves, violations } from "./notices.js";
import { rebalance } from "./rebalance.js";
import { riskEventsOf } from "./risk-events.js";

export interface PublisherState {
  /** The latest figures of each book. */
  readonly figures: Map<string, RiskEvent[]>;
  readonly conditions: ConditionsState;
}

/** What a bar did before the figures were worked out. */
export interface BarEffects {
  readonly passage: Passage;
  readonly outcomes: readonly OutcomeEvent[];
  readonly beforeTrades: ReadonlyMap<Book, Holdings>;
  /** The end of the bar before. */
  readonly previous: string;
}

/** Works out the figures, judges the limits, and says what has changed. */
export class Publisher {
  readonly conditions: Conditions;

  constructor(
    private readonly desk: Desk,
    private readonly incidents: Incidents,
    readonly state: PublisherState = { figures: new Map(), conditions: new Map() },
  ) {
    this.conditions = new Conditions(state.conditions);
  }

  publishBar({ passage, outcomes, beforeTrades, previous }: BarEffects, bulletin: Bulletin): void {
    const { desk, conditions } = this;
    const { models } = desk;
    const { stamp } = bulletin;

    rebalance(desk.books, desk.contracts, models.view(models.official));
    for (const outcome of outcomes) bulletin.events.push(outcome);
    const active = new Set(
      desk.ownBooks.filter(
        (book) => beforeTrades.has(book) || !this.state.figures.has(book.name) || this.couldMove(book, passage),
      ),
    );
    for (const book of active) {
      const events = riskEventsOf(desk, book, stamp);
      this.state.figures.set(book.name, events);
      bulletin.events.push(...events);
      for (const contest of desk.contests.get(book) ?? [])
        contest.offer(({ runner, horizon }) => models.figure(runner, book.holdings, horizon, book), stamp);
    }
    bulletin.alerts(
      conditions.update("violation", violations(desk, outcomes, conditions.holding("violation")), stamp.time),
    );
    for (const watch of desk.limits)
      if (active.has(watch.book)) bulletin.alerts(watch.settle(previous, beforeTrades.get(watch.book)));
    bulletin.alerts(conditions.update("move", suspectMoves(desk), stamp.time));
    bulletin.alerts(conditions.update("fit", failedFits(desk), stamp.time));
    const alarms = modelAlarms(desk, conditions.holding("alarm"), outcomes.length > 0 ? passage.span.endMs : undefined);
    bulletin.alerts(conditions.update("alarm", alarms, stamp.time, true));
    bulletin.alerts(conditions.update("book", doubtfulBooks(desk), stamp.time));
    this.publishPending(bulletin);
  }

  /** After a change to the config: everything again, as of the last bar. */
  publishAfresh(bulletin: Bulletin): void {
    const { desk, conditions, state } = this;
    state.figures.clear();
    const moment = bulletin.uniqueMoment();
    bulletin.alerts(conditions.update("violation", violations(desk, [], conditions.holding("violation")), moment));
    bulletin.alerts(conditions.update("fit", failedFits(desk), moment));
    bulletin.alerts(conditions.update("alarm", modelAlarms(desk, conditions.holding("alarm")), moment));
    bulletin.alerts(conditions.update("book", doubtfulBooks(desk), moment));
    if (!desk.market.state.span) return;
    rebalance(desk.books, desk.contracts, desk.models.view(desk.models.official));
    this.publishAgain(bulletin);
    this.rejudgeLimits(bulletin, () => true);
  }

  /** After the amounts of some limits have changed. */
  rejudgeLimits(bulletin: Bulletin, hasChanged: (id: string) => boolean): void {
    if (!this.desk.market.state.span) return;
    for (const watch of this.desk.limits)
      if (hasChanged(watch.limit.id)) bulletin.alerts(watch.settle(bulletin.stamp.time, "limit"));
    this.publishPending(bulletin);
  }

  /** The figures and limits of books with fills that no bar has taken, or of only those among them that are given. */
  publishPending(bulletin: Bulletin, only?: ReadonlySet<Book>): void {
    const { desk } = this;
    if (!desk.market.state.span) return;
    const pending = desk.books.preview(desk.blotter.state.pending);
    const isWanted = (book: Book): boolean => only?.has(book) ?? true;
    for (const book of desk.ownBooks) {
      if (pending.has(book) && isWanted(book))
        this.publishProvisional(book, riskEventsOf(desk, book, bulletin.stamp, pending), bulletin);
    }
    const moment = this.momentOfPending(bulletin);
    for (const watch of desk.limits) {
      if (isWanted(watch.book)) bulletin.alerts(watch.revise(moment, pending.get(watch.book)));
      const { incident } = watch.episode.state.announced;
      if (incident !== undefined) this.incidents.notePeak(incident, watch.latest.value);
    }
  }

  publishHealth({ notices, outage, isOver }: FeedHealth, bulletin: Bulletin): void {
    const { desk, state } = this;
    bulletin.alerts(this.conditions.update("feed", new Map(notices), bulletin.uniqueMoment()));
    if (isOver && desk.models.outage !== undefined) {
      desk.models.outage = undefined;
      this.publishAgain(bulletin);
      this.publishPending(bulletin);
    }
    if (outage === undefined || desk.models.outage !== undefined) return;
    desk.models.outage = outage;
    for (const book of desk.ownBooks) this.publishProvisional(book, state.figures.get(book.name) ?? [], bulletin);
  }

  private publishAgain(bulletin: Bulletin): void {
    const { desk } = this;
    for (const book of desk.ownBooks) this.publishProvisional(book, riskEventsOf(desk, book, bulletin.stamp), bulletin);
  }

  private publishProvisional(book: Book, figures: readonly RiskEvent[], bulletin: Bulletin): void {
    const honest = figures.map((figure) => this.desk.models.withOutage(figure));
    if (honest.length > 0) this.state.figures.set(book.name, bulletin.provisional(honest));
  }

  private couldMove({ holdings }: Book, { span }: Passage): boolean {
    return (
      isOpen(hoursOf(holdings, this.desk.market.grid, span.startMs), span) ||
      holdings.some(({ contract }) => contract.underlying.isPriced)
    );
  }

  /** The end of the bar before the one that will take the latest fill, so that both name an incident alike. */
  private momentOfPending({ stamp }: Bulletin): string {
    const { grid, state } = this.desk.market;
    const timeMs = this.desk.blotter.state.pending.at(-1)?.timeMs;
    if (timeMs === undefined || !state.span || grid.isDaily || timeMs < grid.spanFrom(state.span.endMs).endMs)
      return stamp.time;
    return formatTime(grid.spanFrom(timeMs).startMs);
  }
}
