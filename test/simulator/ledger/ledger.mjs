// The truth: prices, and who holds what. Nothing in this folder may import from the product.
import { remembered } from "../remembered.mjs";
import { Instrument } from "./instrument.mjs";
import { CORRELATION, Prices } from "./prices.mjs";
import { Timeline } from "./timeline.mjs";

export const CONFIDENCE = 0.95;
const NORMAL_QUANTILE = 1.6448536269514722;

export class Ledger {
  /**
   * Every change of a position, as `{ book, instrument, quantity, timeMs, price }`, in original units. One without a
   * price makes no profit of its own. One that `isVoid` was reported and never made.
   */
  entries = [];
  #sensitivities = new Map();

  constructor({ seed, desk }) {
    this.timeline = new Timeline(desk);
    this.books = desk.books;
    this.prices = new Map(desk.symbols.map((symbol) => [symbol.name, new Prices(seed, symbol, this.timeline)]));
    this.instruments = new Map(
      desk.instruments.map((terms) => [terms.name, new Instrument(terms, this.timeline, desk.curves)]),
    );
    this.chain = desk.instruments.filter(({ future }) => future).map(({ name }) => this.instruments.get(name));
    for (const instrument of this.instruments.values()) if (instrument.kind.implied) this.#quote(instrument);
    const timeMs = this.timeline.timeOf(this.timeline.first);
    for (const { name: book, positions = {} } of desk.books)
      for (const [instrument, quantity] of Object.entries(positions))
        this.enter({ book, instrument, quantity, timeMs });
  }

  enter(change) {
    const instrument = this.instruments.get(change.instrument);
    const entry = { ...change, instrument, bar: Math.floor(this.timeline.at(change.timeMs)) };
    this.entries.push(entry);
    return entry;
  }

  /** The book, and each one above it. */
  lineageOf(book) {
    const { parent } = this.books.find(({ name }) => name === book);
    return [book, ...(parent ? this.lineageOf(parent) : [])];
  }

  /** Those of the book and of all below it. */
  entriesUnder(book) {
    const below = this.books.map(({ name }) => name).filter((name) => this.lineageOf(name).includes(book));
    return this.entries.filter((entry) => below.includes(entry.book));
  }

  /** All that the book ever depends on. */
  symbolsOf(book) {
    return [...new Set(this.entriesUnder(book).flatMap(({ instrument }) => instrument.symbols))];
  }

  /** The book's own, by instrument. */
  positionsAt(book, timeMs) {
    const positions = new Map();
    for (const { instrument, quantity } of this.entries.filter(
      (entry) => entry.book === book && entry.timeMs <= timeMs && !entry.isVoid,
    ))
      positions.set(instrument, (positions.get(instrument) ?? 0) + quantity);
    return positions;
  }

  /** Today's units of an instrument for each original one. A split changes nothing in an option. */
  sharesOf(instrument, timeMs) {
    return this.prices.get(instrument.name)?.sharesAt(timeMs) ?? 1;
  }

  closesOf(instrument, bar) {
    return instrument.symbols.map((symbol) => this.prices.get(symbol).closingTick(bar).price);
  }

  /**
   * Over the next bar, from the law that made the prices, to first order.
   * @param holdings Pairs of an instrument and its quantity.
   */
  valueAtRisk(holdings, bar) {
    const risks = [...this.#exposuresOf(holdings, bar)].map(
      ([symbol, dollars]) => dollars * this.prices.get(symbol).symbol.volatility,
    );
    const total = risks.reduce((sum, risk) => sum + risk, 0);
    const apart = Math.hypot(...risks);
    return NORMAL_QUANTILE * Math.sqrt(CORRELATION * total ** 2 + (1 - CORRELATION) * apart ** 2);
  }

  /** The same from the returns that the last bars really had, which by chance may hold few large losses. */
  sampleValueAtRisk(holdings, bar, bars) {
    const exposures = [...this.#exposuresOf(holdings, bar)];
    const closeOf = (symbol, one) => this.prices.get(symbol).closingTick(one).price;
    const returnOf = (symbol, one) => closeOf(symbol, one) / closeOf(symbol, one - 1) - 1;
    const lossIn = (one) =>
      exposures.reduce(
        (loss, [symbol, dollars]) => loss - dollars * returnOf(this.#ofSameRank(symbol, bar + 1, one), one),
        0,
      );
    const losses = Array.from({ length: bars }, (_, age) => lossIn(bar - age));
    return losses.sort((a, b) => b - a)[Math.round(bars * (1 - CONFIDENCE)) - 1];
  }

  /** The future that had, in an earlier bar, the rank that this one has in a bar. Any other symbol stands for itself. */
  #ofSameRank(symbol, bar, earlier) {
    if (!this.chain.includes(this.instruments.get(symbol))) return symbol;
    const liveIn = (one) => this.chain.filter(({ expiryBar }) => one <= expiryBar).map(({ name }) => name);
    return liveIn(earlier)[liveIn(bar).indexOf(symbol)] ?? symbol;
  }

  /** Gives each tick of an option's volatility the price that implies it at the end of its bar. */
  #quote(option) {
    const [spots, volatilities] = option.symbols.map((symbol) => this.prices.get(symbol).ticks);
    for (const [i, tick] of volatilities.entries())
      tick.quote = option.priced([spots[i].price, tick.price], this.timeline.endOf(tick.bar)).price;
  }

  /** In dollars, by symbol. */
  #exposuresOf(holdings, bar) {
    const exposures = new Map();
    const add = (symbol, dollars) => exposures.set(symbol, (exposures.get(symbol) ?? 0) + dollars);
    for (const [instrument, quantity] of holdings) {
      if (bar >= instrument.expiryBar) continue;
      const sensitivities = remembered(this.#sensitivities, `${instrument.name} ${bar}`, () =>
        instrument.sensitivities(bar, this.closesOf(instrument, bar)),
      );
      for (const [i, symbol] of instrument.symbols.entries()) add(symbol, quantity * sensitivities[i]);
    }
    return exposures;
  }
}
