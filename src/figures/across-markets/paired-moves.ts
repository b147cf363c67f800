import type { Calendar } from "../../market/hours/calendar.js";
import type { Market } from "../../market/market.js";
import { PRIOR_SHUT_SHARE } from "../../market/seasonality.js";
import { clamp } from "../../math/moments.js";
import { remembered } from "../../math/remembered.js";
import { ReturnWindow, type WindowState } from "../../models/return-window.js";

export interface PairState {
  /** The ids of the two calendars. */
  readonly markets: readonly string[];
  readonly rows: WindowState;
  /** Each symbol's move since the last row, the bars that brought those, and the end of that row. */
  readonly pending: Map<string, number>;
  pendingBars: number;
  sinceMs: number | undefined;
}

const ROWS = 1000;
const HALF_LIFE_ROWS = 125;
/** Moves are summed over at most so many rows, and over few enough to leave so many sums that do not overlap. */
const MAX_ROWS_SUMMED = 10;
const MIN_SUMS = 25;

/**
 * The moves of two markets' symbols over the same stretches of time. A row ends as soon as both have had a price, which
 * is refresh time (Barndorff-Nielsen, Hansen, Lunde and Shephard): on each bar while both are open, and once for a night.
 */
export class PairedMoves {
  readonly state: PairState;
  /** Whether nothing was stored for it. */
  readonly isNew: boolean;
  private readonly rows: ReturnWindow;
  private readonly seriesByKey = new Map<string, Float64Array>();

  constructor(
    readonly calendars: readonly [Calendar, Calendar],
    private readonly market: Market,
    stored: readonly PairState[],
  ) {
    const markets = calendars.map(({ id }) => id);
    // A new holiday makes a new calendar, whose rows are known by their symbols.
    const hasBoth = ({ rows }: PairState): boolean => calendars.every((own) => this.hasAny(own, rows.columns.keys()));
    const own = stored.find((pair) => markets.every((id) => pair.markets.includes(id))) ?? stored.find(hasBoth);
    this.isNew = !own;
    this.state = own
      ? { ...structuredClone(own), markets }
      : { markets, rows: new ReturnWindow(ROWS).state, pending: new Map(), pendingBars: 0, sinceMs: undefined };
    this.rows = new ReturnWindow(this.state.rows.length, this.state.rows);
  }

  advance(endMs: number, movesByMarket: ReadonlyMap<Calendar, ReadonlyMap<string, number>>): void {
    const { state, calendars } = this;
    const { pending } = state;
    const moves = calendars.flatMap((calendar) => [...(movesByMarket.get(calendar) ?? [])]);
    if (moves.length === 0) return;
    for (const [symbol, move] of moves) pending.set(symbol, (pending.get(symbol) ?? 0) + move);
    state.pendingBars++;
    if (!calendars.every((calendar) => movesByMarket.has(calendar) || this.hasAny(calendar, pending.keys()))) return;

    // One scale for all symbols keeps a hedge whole, and stops a weekend from outweighing a week.
    const shutBars = Math.max(0, (endMs - (state.sinceMs ?? endMs)) / this.market.grid.barMs - state.pendingBars);
    const scale = Math.sqrt(state.pendingBars + PRIOR_SHUT_SHARE * shutBars);
    this.rows.push(new Map([...pending].map(([symbol, move]) => [symbol, move / scale])));
    pending.clear();
    Object.assign(state, { pendingBars: 0, sinceMs: endMs });
    this.seriesByKey.clear();
  }

  /** The number of rows in which the rarest of the symbols has a move. */
  observations(symbols: readonly string[]): number {
    return Math.min(...symbols.map((symbol) => this.rows.observations(symbol)));
  }

  /**
   * A series for each of the symbols, over the rows since all had their first move, such that products sum to a multiple
   * of their covariance over `bars`. Sums of rows take in what one market learns later than the other.
   */
  sample(symbols: readonly string[], bars: number): (symbol: string) => Float64Array {
    const first = Math.max(0, ...symbols.map((symbol) => this.seriesOf(symbol, 1).findIndex((move) => move !== 0)));
    const summed = clamp(Math.floor((this.rows.filled - first) / MIN_SUMS), 1, Math.min(bars, MAX_ROWS_SUMMED));
    return (symbol) => this.seriesOf(symbol, summed).subarray(first + summed - 1);
  }

  private seriesOf(symbol: string, summed: number): Float64Array {
    return remembered(this.seriesByKey, `${summed} ${symbol}`, () => {
      const [{ values }] = this.rows.sample([symbol]);
      const decay = 0.5 ** (0.5 / (HALF_LIFE_ROWS * summed));
      // From the newest row back, so that each sum reads rows that have not been overwritten.
      for (let t = values.length - 1, weight = 1; t >= 0; t--, weight *= decay) {
        for (let lag = 1; lag < summed && lag <= t; lag++) values[t] += values[t - lag];
        values[t] *= weight;
      }
      return values;
    });
  }

  private hasAny(calendar: Calendar, symbols: Iterable<string>): boolean {
    return [...symbols].some((symbol) => this.market.peek(symbol).calendar === calendar);
  }
}

/** The fewest rows that a correlation is taken from. Its standard error is then at most 0.14. */
export function rowsNeeded(window: number): number {
  return Math.min(2 * MIN_SUMS, Math.ceil(window / 2));
}
