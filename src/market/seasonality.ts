import type { Span } from "./hours/bar-grid.js";
import type { Calendar, Day } from "./hours/calendar.js";
import { HOUR_MS, MINUTE_MS } from "./time.js";

/** The first bar after a close carries the gap, so it has a slot apart from its time of day. */
const OVERNIGHT = 0;
const AFTER_BREAK = 1;
const FIRST_TIMED_SLOT = 2;

/** A trading day is at most 25 hours long, on the day that the clocks go back. */
const LONGEST_DAY_MS = 25 * HOUR_MS;
const SMOOTHING_MS = 30 * MINUTE_MS;
const HALF_LIFE_DAYS = 60;
/** How many days of evidence the prior is worth. */
const PRIOR_DAYS = 1;
/** Before there is evidence, a shut hour is given this share of an open hour's variance, up to a night's worth. */
export const PRIOR_SHUT_SHARE = 0.2;
const PRIOR_NIGHT_MS = 17.5 * HOUR_MS;
/** One crash or earnings gap must not set the pattern for months. */
const MAX_SIZE_RATIO = 5;
const MIN_SCALE = 0.1;

interface SymbolDay {
  readonly sizes: Float64Array;
  readonly counts: Float64Array;
}

export interface SeasonalityState {
  /** For each slot: relative sizes summed over past days, and the days of evidence behind them. */
  readonly totals: Float64Array;
  readonly days: Float64Array;
  readonly scales: Float64Array;
  today: Day | undefined;
  readonly symbolsToday: Map<string, SymbolDay>;
}

/**
 * The size of one market's returns by time of day, relative to their daily average (after Engle and Sokalska). It is
 * the mean absolute return of past days, each symbol and day first scaled to its own level, then pooled and smoothed.
 */
export class Seasonality {
  readonly state: SeasonalityState;
  private readonly slotMs: number;

  constructor(
    private readonly calendar: Calendar,
    private readonly barMs: number,
    state?: SeasonalityState,
  ) {
    this.slotMs = Math.max(barMs, MINUTE_MS);
    const slots = FIRST_TIMED_SLOT + Math.ceil(LONGEST_DAY_MS / this.slotMs);
    const [totals, days, scales] = [new Float64Array(slots), new Float64Array(slots), new Float64Array(slots)];
    this.state = state ?? { totals, days, scales, today: undefined, symbolsToday: new Map() };
    if (!state) this.rebuildScales();
  }

  /** For a span in which the market is open. */
  scale(span: Span): number {
    return this.state.scales[this.slotOf(span)] * this.lengthFactor(span);
  }

  /** Takes the returns of one bar, none of which reaches back beyond the bar before. */
  observe(span: Span, returns: Iterable<readonly [symbol: string, value: number]>): void {
    const { state } = this;
    const { day, dayCloseMs } = this.calendar.periodFrom(span.startMs);
    if (state.today !== day) this.endDay();
    state.today = day;
    const slot = this.slotOf(span);
    for (const [symbol, value] of returns) {
      const { length } = state.scales;
      const own = state.symbolsToday.get(symbol) ?? {
        sizes: new Float64Array(length),
        counts: new Float64Array(length),
      };
      state.symbolsToday.set(symbol, own);
      own.sizes[slot] += Math.abs(value) / this.lengthFactor(span);
      own.counts[slot]++;
    }
    if (span.endMs >= dayCloseMs) this.endDay();
  }

  private slotOf({ startMs }: Span): number {
    const { openMs, dayOpenMs } = this.calendar.periodFrom(startMs);
    if (startMs === openMs && this.calendar.lastCloseMs(openMs) < openMs)
      return openMs === dayOpenMs ? OVERNIGHT : AFTER_BREAK;
    return FIRST_TIMED_SLOT + Math.floor((startMs - dayOpenMs) / this.slotMs);
  }

  /** A bar cut short by a close has less variance. */
  private lengthFactor({ startMs, endMs }: Span): number {
    return Math.sqrt((endMs - startMs) / this.barMs);
  }

  private endDay(): void {
    const { totals, days, scales, symbolsToday } = this.state;
    if (symbolsToday.size === 0) return;
    const pooled = new Float64Array(scales.length);
    const symbols = new Float64Array(scales.length);
    for (const [, { sizes, counts }] of [...symbolsToday].sort(([a], [b]) => (a < b ? -1 : 1))) {
      let size = 0;
      let expected = 0;
      for (let slot = FIRST_TIMED_SLOT; slot < scales.length; slot++) {
        size += sizes[slot];
        expected += counts[slot] * scales[slot];
      }
      if (size === 0) continue;
      for (let slot = 0; slot < scales.length; slot++) {
        if (counts[slot] === 0) continue;
        pooled[slot] += Math.min((sizes[slot] / counts[slot]) * (expected / size), MAX_SIZE_RATIO * scales[slot]);
        symbols[slot]++;
      }
    }
    const memory = 0.5 ** (1 / HALF_LIFE_DAYS);
    for (let slot = 0; slot < scales.length; slot++) {
      if (symbols[slot] === 0) continue;
      totals[slot] = memory * totals[slot] + pooled[slot] / symbols[slot];
      days[slot] = memory * days[slot] + 1;
    }
    symbolsToday.clear();
    this.rebuildScales();
  }

  private rebuildScales(): void {
    const { totals, days, scales } = this.state;
    const reach = Math.floor(SMOOTHING_MS / this.slotMs);
    for (let slot = 0; slot < scales.length; slot++) {
      // The window narrows towards the open, where the pattern is steepest.
      const width = Math.min(reach, Math.floor(Math.max(0, slot - FIRST_TIMED_SLOT - 1) / 3));
      let total = PRIOR_DAYS * this.prior(slot);
      let evidence = PRIOR_DAYS;
      for (let other = slot - width; other <= Math.min(slot + width, scales.length - 1); other++) {
        const weight = 1 - Math.abs(other - slot) / (width + 1);
        total += weight * totals[other];
        evidence += weight * days[other];
      }
      scales[slot] = Math.max(MIN_SCALE, total / evidence);
    }
  }

  private prior(slot: number): number {
    const shutMs = slot === OVERNIGHT ? PRIOR_NIGHT_MS : slot === AFTER_BREAK ? HOUR_MS : 0;
    return Math.sqrt(1 + (PRIOR_SHUT_SHARE * shutMs) / this.barMs);
  }
}
