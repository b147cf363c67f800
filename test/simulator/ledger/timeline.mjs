export const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;

/** Hours are minutes of the day in UTC, and fall on the edges of bars. */
export function isOpen({ openMinute, closeMinute, hasWeekends }, timeMs) {
  const minute = (timeMs % DAY_MS) / MINUTE_MS;
  const isWeekend = new Date(timeMs).getUTCDay() % 6 === 0;
  return minute >= openMinute && minute < closeMinute && !(hasWeekends && isWeekend);
}

export const dateOf = (timeMs) => new Date(timeMs).toISOString().slice(0, 10);

/** The bars in which the desk's market is open. The monitor first starts in bar 0, and its history has those below. */
export class Timeline {
  #startsMs = [];
  #barsByEnd = new Map();
  #bases = [-1];

  constructor({ barSeconds, start, hours, historyBars, bars }) {
    this.barMs = barSeconds * 1000;
    this.first = -historyBars;
    this.last = bars;
    for (let ms = Date.parse(start) - this.barMs; this.#startsMs.length < historyBars; ms -= this.barMs)
      if (isOpen(hours, ms)) this.#startsMs.unshift(ms);
    for (let ms = Date.parse(start); this.#startsMs.length <= historyBars + bars; ms += this.barMs)
      if (isOpen(hours, ms)) this.#startsMs.push(ms);
    for (let bar = this.first; bar <= this.last; bar++) this.#barsByEnd.set(this.endOf(bar), bar);
    for (let bar = 1; bar <= this.last; bar++)
      this.#bases.push(this.dayOf(bar) > this.dayOf(bar - 1) ? bar - 1 : this.#bases[bar - 1]);
  }

  /** @param at A number of bars: 2.5 is the middle of bar 2. Whatever lies beyond the run is put at its end. */
  timeOf(at) {
    const bar = Math.min(Math.floor(at), this.last);
    return this.#startsMs[bar - this.first] + Math.round(Math.min(at - bar, 1) * this.barMs);
  }

  /** The inverse of `timeOf`. It stands still while the market is shut. */
  at(timeMs) {
    const index = this.#startsMs.findLastIndex((startMs) => startMs <= timeMs);
    return this.first + index + Math.min(1, (timeMs - this.#startsMs[index]) / this.barMs);
  }

  endOf(bar) {
    return this.timeOf(bar) + this.barMs;
  }

  barEndingAt(endMs) {
    return this.#barsByEnd.get(endMs);
  }

  /** The trading date. */
  dayOf(bar) {
    return Math.floor(this.timeOf(bar) / DAY_MS);
  }

  /** The first whose trading date is the day or a later one. Infinite if the run ends before that. */
  firstBarFrom(day) {
    const index = this.#startsMs.findIndex((startMs) => startMs >= day * DAY_MS);
    return index < 0 ? Number.POSITIVE_INFINITY : this.first + index;
  }

  /** The bar from whose close the day's profit counts: yesterday's last, or else the history's. */
  baseOf(bar) {
    return this.#bases[Math.min(bar, this.last)] ?? bar;
  }
}
