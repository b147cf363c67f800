import { DAY_MS } from "../time.js";
import { type Calendar, type Day, dayOf } from "./calendar.js";

/** The time that a bar covers: [startMs, endMs). */
export interface Span {
  readonly startMs: number;
  readonly endMs: number;
  /** The trading date, by the monitor's own calendar. */
  readonly day: Day;
}

/** Over a longer gap than these, a price change says nothing about one bar and is not used as a return. */
export const MAX_GAP_BARS = 10_000;
const MAX_DAILY_GAP_DAYS = 10;

/**
 * Where bars begin and end. A daily bar runs from close to close. Shorter bars exist while any calendar is open; they
 * start afresh at every open and close, so that each market is open for all of a bar or for none of it.
 */
export class BarGrid {
  readonly isDaily: boolean;
  readonly calendars: readonly Calendar[];

  constructor(
    readonly barMs: number,
    readonly main: Calendar,
    others: readonly Calendar[] = [],
  ) {
    this.isDaily = barMs >= DAY_MS;
    this.calendars = [...new Set([main, ...others])];
  }

  /** The same for the same calendars, in any order. */
  keyOf(calendars: readonly Calendar[]): string {
    return `${calendars.map((calendar) => this.calendars.indexOf(calendar)).sort()}`;
  }

  /** The bar that holds the time, or else the next one. */
  spanFrom(timeMs: number): Span {
    if (this.isDaily) {
      const { day, dayOpenMs, dayCloseMs } = this.main.periodFrom(timeMs);
      return { startMs: this.main.lastCloseMs(dayOpenMs), endMs: dayCloseMs, day };
    }
    const periods = this.calendars.map((calendar) => calendar.periodFrom(timeMs));
    const fromMs = Math.max(timeMs, Math.min(...periods.map(({ openMs }) => openMs)));
    const lastEdgeMs = Math.max(
      ...periods.map(({ openMs }, i) => (openMs <= fromMs ? openMs : this.calendars[i].lastCloseMs(fromMs))),
    );
    const nextEdgeMs = Math.min(...periods.map(({ openMs, closeMs }) => (openMs <= fromMs ? closeMs : openMs)));
    const startMs = lastEdgeMs + Math.floor((fromMs - lastEdgeMs) / this.barMs) * this.barMs;
    return { startMs, endMs: Math.min(startMs + this.barMs, nextEdgeMs), day: periods[0].day };
  }

  /** The first bar after the time in which one of the calendars is open. */
  nextOpenSpan(timeMs: number, calendars: readonly Calendar[]): Span {
    return this.spanFrom(
      Math.max(timeMs, Math.min(...calendars.map((calendar) => calendar.periodFrom(timeMs).openMs))),
    );
  }

  /**
   * The bars since `previous`, up to and including `current`, or undefined after too long a gap. A day without any
   * daily price is taken for a weekend or holiday, and not counted.
   */
  spansSince(previous: Span, current: Span): Span[] | undefined {
    if (this.isDaily) return current.day - previous.day <= MAX_DAILY_GAP_DAYS ? [current] : undefined;
    const spans: Span[] = [];
    for (let span = previous; span.endMs < current.endMs; ) {
      if (spans.length === MAX_GAP_BARS) return undefined;
      span = this.spanFrom(span.endMs);
      spans.push(span);
    }
    return spans;
  }

  /** When the calendars will have been open for `durationMs` since the time. A daily bar counts as a whole day. */
  afterOpenTime(timeMs: number, durationMs: number, calendars: readonly Calendar[]): number {
    let reachedMs = timeMs;
    for (let leftMs = durationMs; leftMs > 0; ) {
      const { startMs, endMs } = this.nextOpenSpan(reachedMs, calendars);
      leftMs -= this.isDaily ? this.barMs : endMs - Math.max(startMs, reachedMs);
      reachedMs = endMs;
    }
    return reachedMs;
  }

  /** A time within the daily bar of a date, for prices that come with a date alone. */
  placeDate(utcMidnightMs: number): number {
    const [period] = this.main.periodsOn(dayOf(utcMidnightMs));
    return period ? period.dayCloseMs - 1 : utcMidnightMs + DAY_MS / 2;
  }
}
