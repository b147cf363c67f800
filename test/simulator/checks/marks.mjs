import { TICKS_PER_BAR } from "../ledger/prices.mjs";
import { remembered } from "../remembered.mjs";
import { either, exactly, plus, spanning, sum, times, ZERO } from "./range.mjs";

/** Every way to take one price from each list. */
const combinations = (lists) =>
  lists.reduce((begun, prices) => begun.flatMap((levels) => prices.map((price) => [...levels, price])), [[]]);
const ends = (prices) => [...new Set(spanning(prices))];

/** What one unit of an instrument may be worth in a bar, at any of the prices that the faults excuse. */
export class Marks {
  #known = new Map();

  constructor({ ledger, allowances }) {
    Object.assign(this, { ledger, allowances });
  }

  /** Ranges of `value`, `exposure` and `money`. For `use`, see `Allowances.pricesOf`. */
  of(instrument, bar, use = "figure") {
    return remembered(this.#known, `${instrument.name} ${use} ${bar}`, () => {
      const cases = [combinations(this.#levels(instrument, bar, use)), this.#fixings(instrument, bar)];
      const marks = combinations(cases).map(([levels, fixing]) => instrument.marked(bar, levels, fixing));
      const ranges = Object.keys(marks[0]).map((what) => [what, either(marks.map((mark) => mark[what]))]);
      return Object.fromEntries(ranges);
    });
  }

  /** Its value, or the cash that it was settled for, with all that it has paid during the run. */
  worth(instrument, bar, use) {
    const { expiryBar } = instrument;
    const { value } = bar < expiryBar ? this.of(instrument, bar, use) : this.of(instrument, expiryBar, "trade");
    return instrument.kind.payments ? plus(value, this.paid(instrument, bar)) : value;
  }

  paid(instrument, bar) {
    const made = instrument.kind.payments?.filter((payment) => payment.bar >= 0 && payment.bar <= bar) ?? [];
    return sum(made.map(({ bar: when, amount }) => times(exactly(amount), this.of(instrument, when, "trade").money)));
  }

  /** What a gain between two bars may lack. A curve's going without a tenor, and taking it back, is no gain. */
  leftOut(instrument, from, to) {
    if (!instrument.kind.dispensable) return ZERO;
    return remembered(this.#known, `${instrument.name} from ${from} to ${to}`, () =>
      this.#leftOut(instrument, from, to),
    );
  }

  #leftOut(instrument, from, to) {
    const { dispensable } = instrument.kind;
    let most = 0;
    for (let bar = from; bar <= Math.min(to, instrument.expiryBar); bar++) {
      if (!dispensable.some((symbol) => this.allowances.pricesOf(symbol, bar, "trade").length > 1)) continue;
      const [low, high] = this.of(instrument, bar, "trade").value;
      most = Math.max(most, high - low);
    }
    return most === 0 ? ZERO : [-2 * most, 2 * most];
  }

  #fixings(instrument, bar) {
    const { fixing } = instrument.kind;
    if (!fixing || bar <= fixing.bar) return [undefined];
    return ends(combinations(this.#levels(instrument, fixing.bar, "trade")).map(fixing.rateAt));
  }

  #levels(instrument, bar, use) {
    const prices = instrument.symbols.map((symbol) => this.allowances.pricesOf(symbol, bar, use));
    const ticks = Math.max(...prices.slice(0, 2).map(({ length }) => length));
    const isImpliedInDoubt = instrument.kind.implied && ticks > 1;
    const all = isImpliedInDoubt ? prices.with(1, this.#impliedVolatilities(instrument, bar, ticks)) : prices;
    const mayBeLeftOut = (i) => all[i].length > 1 && instrument.kind.dispensable?.includes(instrument.symbols[i]);
    return all.map((levels, i) => [...ends(levels), ...(mayBeLeftOut(i) ? [Number.NaN] : [])]);
  }

  /** A quote may have been set against the underlying's price of another time. */
  #impliedVolatilities({ kind, name, symbols: [underlying] }, bar, ticks) {
    const { prices, timeline } = this.ledger;
    const bars = ticks / TICKS_PER_BAR + this.allowances.bounds.staleAfter;
    const spots = prices.get(underlying).recent(bar, bars);
    const quotes = prices
      .get(name)
      .recentTicks(bar, bars)
      .map(({ quote }) => quote);
    const timesMs = [Math.max(timeline.first, Math.floor(bar - bars)), bar].map((one) => timeline.endOf(one));
    return combinations([ends(quotes), ends(spots), timesMs]).map((given) => kind.implied(...given));
  }
}
