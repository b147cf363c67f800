import { Random } from "../../src/math/sampling/random.js";
import { START_MS } from "./desk.js";

export const TOKYO = { timezone: "Asia/Tokyo", hours: ["09:00-11:30", "12:30-15:30"] };

/**
 * Prices that move round the clock, whether or not anyone quotes them, so that a night's news shows at the open.
 * @param symbols By name: its `loading` on one normal factor, its `volatility` a step, and for some the `share` of that
 * variance at a time.
 */
export class World {
  constructor(symbols, stepMs, seed) {
    Object.assign(this, { symbols, stepMs, random: new Random(seed) });
    this.rows = [Object.fromEntries(Object.keys(symbols).map((symbol) => [symbol, 100]))];
  }

  pricesAt(timeMs) {
    const { rows, random, stepMs } = this;
    const step = Math.round((timeMs - START_MS) / stepMs);
    while (rows.length <= step) {
      const [factor, last, fromMs] = [random.normal(), rows.at(-1), START_MS + (rows.length - 1) * stepMs];
      const next = Object.entries(this.symbols).map(([symbol, { loading }]) => {
        const shock = loading * factor + Math.sqrt(1 - loading ** 2) * random.normal();
        return [symbol, last[symbol] * Math.exp(this.volatilityAt(symbol, fromMs) * shock)];
      });
      rows.push(Object.fromEntries(next));
    }
    return rows[step];
  }

  volatilityAt(symbol, timeMs) {
    const { volatility = 0.001, share } = this.symbols[symbol];
    return volatility * Math.sqrt(share?.(timeMs) ?? 1);
  }

  /** The true variance of a profit that is each `amount` times its symbol's log return from `fromMs` to `untilMs`. */
  varianceOf(exposures) {
    let variance = 0;
    const lastMs = Math.max(...exposures.map(({ untilMs }) => untilMs));
    for (let timeMs = Math.min(...exposures.map(({ fromMs }) => fromMs)); timeMs < lastMs; timeMs += this.stepMs) {
      let common = 0;
      for (const { symbol, amount } of exposures.filter(
        ({ fromMs, untilMs }) => fromMs <= timeMs && timeMs < untilMs,
      )) {
        const [size, { loading }] = [amount * this.volatilityAt(symbol, timeMs), this.symbols[symbol]];
        common += size * loading;
        variance += size ** 2 * (1 - loading ** 2);
      }
      variance += common ** 2;
    }
    return variance;
  }

  /** Gives the desk its next bar, with the price of each symbol that it follows and whose market is open. */
  async step(desk, isQuoted = () => true) {
    const { grid, riskFactors } = desk.parts.market;
    const span = grid.spanFrom(desk.timeMs);
    const prices = this.pricesAt(span.endMs);
    const open = [...riskFactors].filter(
      ({ symbol, calendar }) => calendar.isOpenDuring(span.startMs, span.endMs) && isQuoted(symbol, span),
    );
    return { span, events: await desk.bar(Object.fromEntries(open.map(({ symbol }) => [symbol, prices[symbol]]))) };
  }

  async runUntil(desk, days, isQuoted) {
    const untilMs = START_MS + days * 86_400_000;
    while (desk.parts.market.grid.spanFrom(desk.timeMs).endMs <= untilMs) await this.step(desk, isQuoted);
    desk.timeMs = untilMs;
  }
}
