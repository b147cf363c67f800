import { Random } from "../random.mjs";
import { dateOf, isOpen } from "./timeline.mjs";

/** Where in each bar a symbol trades. */
const PHASES = [0.15, 0.4, 0.65, 0.9];
export const TICKS_PER_BAR = PHASES.length;
/** Of any two symbols' returns. */
export const CORRELATION = 0.3;

/** One symbol's true prices: a random walk in logs, for one share as it was before any split. */
export class Prices {
  /** Each is `{ bar, timeMs, price }`, and has a `quote` if its price is a volatility that is implied. */
  ticks = [];
  #lastTickOf = new Map();

  constructor(seed, symbol, timeline) {
    this.symbol = symbol;
    const [market, own] = [new Random(seed, "market"), new Random(seed, symbol.name)];
    let { price } = symbol;
    for (let bar = timeline.first; bar <= timeline.last; bar++) {
      for (const phase of PHASES) {
        const shock = Math.sqrt(CORRELATION) * market.normal() + Math.sqrt(1 - CORRELATION) * own.normal();
        const timeMs = timeline.timeOf(bar + phase);
        if (!this.tradesAt(timeMs)) continue;
        price *= Math.exp((shock * symbol.volatility) / Math.sqrt(TICKS_PER_BAR));
        this.ticks.push({ bar, timeMs, price });
      }
      this.#lastTickOf.set(bar, this.ticks.length - 1);
    }
  }

  /** For a time at which the desk's market is open. */
  tradesAt(timeMs) {
    return !this.symbol.hours || isOpen(this.symbol.hours, timeMs);
  }

  /** Whether the feed has it, which it has not before its listing or after its expiry. */
  isQuotedIn(bar) {
    const { firstBar = bar, lastBar = bar } = this.symbol;
    return firstBar <= bar && bar <= lastBar;
  }

  /** A tick's price as the feed gives it. */
  quoteOf({ price, quote, timeMs }) {
    return quote ?? price / this.sharesAt(timeMs);
  }

  /** The latest tick as of a bar's end. */
  closingTick(bar) {
    return this.ticks[this.#lastTickOf.get(bar)];
  }

  /** The prices of the last so many of the symbol's own bars. */
  recent(bar, bars) {
    return this.recentTicks(bar, bars).map(({ price }) => price);
  }

  recentTicks(bar, bars) {
    const end = this.#lastTickOf.get(bar) + 1;
    return this.ticks.slice(Math.max(0, end - Math.ceil(bars * TICKS_PER_BAR)), end);
  }

  /** How many shares an original one has become. */
  sharesAt(timeMs) {
    const { split } = this.symbol;
    return split && dateOf(timeMs) >= split.date ? split.ratio : 1;
  }
}
