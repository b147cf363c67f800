import { actionsBetween, paidOutOf, priceAfter, type ShareTerms, shareTermsOn } from "./corporate-actions.js";
import { type BarGrid, MAX_GAP_BARS, type Span } from "./hours/bar-grid.js";
import type { Calendar, Day } from "./hours/calendar.js";
import type { MoveKind } from "./move-kinds.js";
import { isDead, isStuck, noHabits, notePrice, type PriceHabits } from "./price-habits.js";
import type { FactorNames, History, Quoting } from "./quoting.js";

export interface RiskFactorState {
  /** The latest price, carried through bars without one and adjusted for corporate actions since. */
  price: number | undefined;
  /** Whether a return may be measured from `price`. */
  isAnchored: boolean;
  /** Shares that one share has become since monitoring began. */
  splitFactor: number;
  /** Open-market bars and time since the bar that had the price. */
  quietBars: number;
  quietMs: number;
  actionsThroughDay: Day | undefined;
  /** The market has given no price yet, and a fill's stands in. */
  isFromFill?: boolean;
  habits?: PriceHabits;
  missed?: MissedPrices;
  /** Why the latest quotes gave it no level. */
  refusal?: string;
}

/** Prices that the market had and the monitor did not. The first price after `untilMs` makes up for them. */
export interface MissedPrices {
  /** The trading date of the first. */
  readonly day: Day;
  readonly untilMs: number;
  /** Zero where no source had a gap, and the price was only stuck or dead. */
  readonly bars: number;
}

export type Freshness = "unpriced" | "stuck" | "stale" | "fresh";

/** One symbol's level from bar to bar, with its kind of move and its hours. */
export class RiskFactor {
  readonly moveKind: MoveKind;
  readonly calendar: Calendar;
  /** Whether the last bar had a price. */
  isPriced = false;
  /** The log return or price difference that the last bar brought, and how many open bars it covers. */
  move: number | undefined;
  moveBars = 0;
  /** Dividends that went ex on the last bar, for each original share. */
  income = 0;
  /** Whether the last bar's price was the first since an earlier day's close was missed. */
  followsMissedClose = false;
  /** If it was the first after a gap: the bars missed, and the move over them on the footing of one. */
  gap: { readonly bars: number; readonly movePerBar: number } | undefined;
  private readonly habits: PriceHabits;

  constructor(
    readonly symbol: string,
    private readonly quoting: Quoting,
    readonly state: RiskFactorState = {
      price: undefined,
      isAnchored: false,
      splitFactor: 1,
      quietBars: 0,
      quietMs: 0,
      actionsThroughDay: undefined,
    },
  ) {
    this.moveKind = quoting.moveKind;
    this.calendar = quoting.calendar;
    this.habits = state.habits ??= noHabits();
  }

  get names(): FactorNames {
    return this.quoting.names ?? { quote: this.symbol, history: this.symbol };
  }

  get hasActions(): boolean {
    return this.quoting.actions.length > 0;
  }

  /** Whether a large move may be a split or a change of unit. */
  get maySplit(): boolean {
    return this.moveKind.unit === "return" && !this.quoting.neverSplits;
  }

  get hasOtherHistories(): boolean {
    return this.quoting.historiesAt !== undefined;
  }

  historiesAt(timeMs: number): readonly History[] | undefined {
    return this.quoting.historiesAt?.(timeMs, this.calendar);
  }

  /** The price of one original share, which a split does not move. */
  get spot(): number | undefined {
    return this.state.price === undefined ? undefined : this.state.price * this.state.splitFactor;
  }

  freshness(staleAfterMs: number): Freshness {
    if (this.state.price === undefined) return "unpriced";
    if (isStuck(this.habits)) return "stuck";
    if (this.quoting.mayTurnNegative && this.state.refusal !== undefined) return "stale";
    return this.state.quietMs >= staleAfterMs ? "stale" : "fresh";
  }

  /** A copy at another price, which no bar will update. */
  pricedAt(quoted: number): RiskFactor {
    return new RiskFactor(this.symbol, this.quoting, {
      ...this.state,
      price: this.moveKind.fromQuote(quoted),
      isFromFill: true,
    });
  }

  termsOn(day: Day): ShareTerms {
    const { actionsThroughDay: today = day, price = Number.POSITIVE_INFINITY } = this.state;
    return shareTermsOn(this.quoting.actions, day, today, price);
  }

  /** The date whose splits and dividends are in force on the bar, or undefined while the symbol's market is shut. */
  dateOf(grid: BarGrid, span: Span): Day | undefined {
    const { calendar } = this;
    if (!calendar.isOpenDuring(span.startMs, span.endMs)) return undefined;
    return grid.isDaily ? span.day : calendar.periodFrom(span.startMs).day;
  }

  /** Nobody listened for its prices between the times. */
  miss(grid: BarGrid, fromMs: number, untilMs: number): void {
    const { state, calendar } = this;
    const { day } = grid.spanFrom(calendar.openFrom(fromMs));
    const bars = grid.isDaily ? grid.spanFrom(untilMs).day - day : calendar.openMsBetween(fromMs, untilMs) / grid.barMs;
    state.missed = { day: Math.min(day, state.missed?.day ?? day), untilMs, bars: bars + (state.missed?.bars ?? 0) };
  }

  /**
   * To be called before the first bar of a new day. A price that was stuck or dead at the close is not the close.
   * @param isLive A recording may leave out nights and weekends that its calendar has.
   */
  endDay(grid: BarGrid, last: Span, spans: readonly Span[] | undefined, today: Day, isLive: boolean): void {
    const { habits, calendar } = this;
    const isMissed = ({ day, startMs, endMs }: Span): boolean => day < today && calendar.isOpenDuring(startMs, endMs);
    const absentBars = habits.absentBars + (spans?.filter(isMissed).length ?? MAX_GAP_BARS);
    if (isStuck(habits) || (isLive && isDead({ ...habits, absentBars }, grid.isDaily)))
      this.state.missed ??= { day: last.day, untilMs: last.endMs, bars: 0 };
  }

  /** @param spans The bars since the last call, ending with `span`; undefined after a gap too long to bridge. */
  advance(grid: BarGrid, span: Span, spans: readonly Span[] | undefined, quoted: number | undefined): void {
    const { state, calendar, moveKind, habits } = this;
    for (const { startMs, endMs } of spans ?? [span]) {
      if (!calendar.isOpenDuring(startMs, endMs)) continue;
      state.quietBars++;
      if (endMs < span.endMs || quoted === undefined) habits.absentBars++;
      state.quietMs += grid.isDaily ? grid.barMs : endMs - startMs;
    }
    if (!spans) {
      state.isAnchored = false;
      if (state.price !== undefined) habits.absentBars += MAX_GAP_BARS;
      state.quietMs = Number.MAX_SAFE_INTEGER;
    }
    this.income = 0;
    // A daily close is of the bar's date, even if the symbol's own hours on that date lie outside the bar.
    const date = grid.isDaily && quoted !== undefined ? span.day : this.dateOf(grid, span);
    if (date !== undefined) this.applyActions(date);

    this.isPriced = false;
    this.move = undefined;
    this.followsMissedClose = false;
    this.gap = undefined;
    if (quoted === undefined || !this.canTake(quoted)) return;
    const price = moveKind.fromQuote(quoted);
    const { absentBars } = habits;
    // A gap of its source says nothing of the symbol's habits, and nor does the wait for its first price.
    if (state.price === undefined || state.missed?.bars) habits.absentBars = 0;
    if (state.price !== undefined) notePrice(habits, price !== state.price, span.endMs - span.startMs);
    // A stuck price is no price: its zeros would wear the variance down, and the next move covers all these bars.
    if (isStuck(habits)) return;
    this.isPriced = true;
    if (state.price !== undefined) this.noteMove(moveKind.between(state.price, price), span, absentBars);
    this.moveBars = state.quietBars;
    state.price = price;
    state.isAnchored = true;
    state.isFromFill = undefined;
    state.quietBars = 0;
    state.quietMs = 0;
  }

  /** In place of `advance`, for a factor that stands for another on this bar. */
  mirror({ state, isPriced, move, moveBars, gap }: RiskFactor): void {
    const { price, quietBars, quietMs } = state;
    Object.assign(this.state, { price: price ?? this.state.price, quietBars, quietMs });
    Object.assign(this, { isPriced, move, moveBars, gap });
  }

  private canTake(quoted: number): boolean {
    if (!this.quoting.mayTurnNegative) return true;
    const isAdmitted = this.moveKind.admits(quoted);
    this.state.refusal = isAdmitted ? undefined : `it is at ${quoted}, which needs differences: true for its chain`;
    return isAdmitted;
  }

  private noteMove(move: number, { day, endMs }: Span, absentBars: number): void {
    const { state } = this;
    if (state.isAnchored) this.move = move;
    const { missed } = state;
    if (!missed) return;
    // Also for a price between two gaps, of which only the later is still to be made up for.
    this.followsMissedClose = missed.day < day;
    if (endMs <= missed.untilMs) return;
    const bars = missed.bars || absentBars;
    this.gap = { bars, movePerBar: move / Math.sqrt(bars + 1) };
    state.missed = undefined;
  }

  private applyActions(today: Day): void {
    const { state } = this;
    const since = state.actionsThroughDay ?? today;
    state.actionsThroughDay = today;
    if (today <= since) return;
    for (const action of actionsBetween(this.quoting.actions, since, today)) {
      state.splitFactor *= action.ratio;
      if (state.price === undefined) continue;
      this.income += paidOutOf(state.price / action.ratio, action.dividend) * state.splitFactor;
      state.price = priceAfter(state.price, action);
    }
  }
}
