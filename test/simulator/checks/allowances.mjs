import { LONG_GAP } from "./bounds.mjs";

/** What the faults of a scenario excuse. Each fault says so itself, and all else must be exact, fresh and `ok`. */
export class Allowances {
  #oldPrices = [];
  #disturbances = [];
  #unknownDays = [];
  #higherVars = [];

  constructor(ledger, bounds) {
    Object.assign(this, { ledger, bounds });
  }

  /**
   * In the bars of a stretch, these symbols may count at an earlier price.
   * @param bars How much earlier, in a figure that is `ok`.
   * @param closeBars The same, as the close from which the next day's profit counts.
   */
  oldPrices(symbols, from, to, { bars = this.bounds.staleAfter, closeBars = bars } = {}) {
    this.#oldPrices.push({ symbols, from: Math.floor(from), to: Math.floor(to), bars, closeBars });
  }

  /** These books, and those above them, need not be `ok` from one time until they have recovered from another. */
  disturb(books, from, to) {
    this.disturbUntil(books, from, to + this.bounds.recovery);
  }

  /** The same, with no time to recover. */
  disturbUntil(books, from, to) {
    this.#disturbances.push({ books: this.#withParents(books), from, to });
  }

  /** Until each has had time to trade again, which for one with hours of its own may be the next day. */
  disturbSymbols(symbols, from, to) {
    for (const symbol of symbols) this.disturb(this.booksHolding([symbol]), from, this.#nextBarOf(symbol, to));
  }

  disturbAll(from, to) {
    this.disturb(this.booksHolding([...this.ledger.prices.keys()]), from, to);
  }

  /** The day's profit of these books may be unknown from a time to the end of the day in which another falls. */
  unknownDay(books, from, to = from) {
    this.#unknownDays.push({ books: this.#withParents(books), from, lastDay: this.ledger.timeline.dayOf(to) });
  }

  /** Prices were missed in a stretch. If it holds a day's close, the next day's profit cannot be known. */
  missedPrices(symbols, from, to, ages) {
    const { timeline, prices } = this.ledger;
    this.oldPrices(symbols, from, to, ages);
    this.disturbSymbols(symbols, from, to);
    if (to - from >= LONG_GAP.bars) this.higherVar(symbols, from, to - from + LONG_GAP.lasting, LONG_GAP.widening);
    for (const symbol of symbols) {
      const resumed = this.#nextBarOf(symbol, to);
      const close = prices.get(symbol).closingTick(timeline.baseOf(resumed));
      if (close.bar >= Math.floor(from)) this.unknownDay(this.booksHolding([symbol]), from, resumed);
    }
  }

  /** The VaR of books that hold these symbols may be so many times higher than it otherwise may. */
  higherVar(symbols, from, bars, factor) {
    // Any future may come to take its risk from the moves of another.
    const chain = this.ledger.chain.map(({ name }) => name);
    const concerned = symbols.some((symbol) => chain.includes(symbol)) ? [...symbols, ...chain] : symbols;
    this.#higherVars.push({ books: this.#withParents(this.booksHolding(concerned)), from, to: from + bars, factor });
  }

  varFactorOf(book, bar) {
    const applying = this.#higherVars.filter(({ books, from, to }) => books.has(book) && from <= bar + 1 && bar <= to);
    return Math.max(1, ...applying.map(({ factor }) => factor));
  }

  booksHolding(symbols) {
    const names = this.ledger.books.map(({ name }) => name);
    return names.filter((book) => this.ledger.symbolsOf(book).some((symbol) => symbols.includes(symbol)));
  }

  /**
   * The prices at which a symbol may count in a bar.
   * @param use `figure` for one of that bar, `close` for a day's, or `trade` for a trade without a price or a settlement,
   * which take whatever price the bar has.
   */
  pricesOf(symbol, bar, use) {
    const prices = this.ledger.prices.get(symbol);
    const { bar: ownBar, price } = prices.closingTick(bar);
    const begun = this.#oldPrices.filter(({ symbols, from }) => symbols.includes(symbol) && from <= ownBar);
    if (!begun.some(({ to }) => ownBar <= to)) return [price];
    // Faults that follow one another add up: a price that was stuck may then be missing.
    const ages = begun
      .filter(({ to }) => ownBar <= to + this.bounds.staleAfter)
      .map(({ from, bars, closeBars }) => ({ figure: bars, close: closeBars, trade: ownBar - from + 2 })[use]);
    return prices.recent(bar, Math.max(...ages) + (ages.length > 1 ? this.bounds.staleAfter : 0));
  }

  isDisturbed(book, at) {
    return this.#disturbances.some(({ books, from, to }) => books.has(book) && from <= at && at <= to);
  }

  mayDayBeUnknown(book, bar) {
    const day = this.ledger.timeline.dayOf(bar);
    return this.#unknownDays.some(({ books, from, lastDay }) => books.has(book) && from <= bar + 2 && day <= lastDay);
  }

  #nextBarOf(symbol, at) {
    return this.ledger.prices.get(symbol).ticks.find(({ bar }) => bar > at)?.bar ?? this.ledger.timeline.last;
  }

  #withParents(books) {
    return new Set(books.flatMap((book) => this.ledger.lineageOf(book)));
  }
}
