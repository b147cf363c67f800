import { Marks } from "./marks.mjs";
import { either, exactly, minus, plus, size, spanning, sum, times, ZERO } from "./range.mjs";

const settled = ({ isVoid }) => (isVoid ? "out" : "in");

/** The ledger's figures, widened by what the faults excuse and by the trades that may still be on their way. */
export class Expected {
  #marks;

  constructor({ ledger, allowances, post }) {
    Object.assign(this, { ledger, allowances, post });
    this.#marks = new Marks({ ledger, allowances });
  }

  /** Of a figure that is served now, which counts the fills that no bar has yet taken. */
  served(book, bar, nowMs) {
    return this.#figures(book, bar, (entry) => {
      if (entry.timeMs > nowMs) return "out";
      const dueMs = this.post.settlementOf(entry)?.dueMs ?? this.post.dueMsOf(entry);
      return nowMs > dueMs ? settled(entry) : "either";
    });
  }

  /** Of a bar's own event, which counts the fills that belong to the bar and came in time for it. */
  published(book, bar) {
    return this.#figures(book, bar, (entry) => this.#countsIn(bar, entry));
  }

  /** What the holdings of a bar's own event had gained by a later bar, at whatever prices that had. */
  outcome(book, from, to) {
    const gainOf = (instrument) =>
      plus(
        minus(this.#marks.worth(instrument, to, "trade"), this.#marks.worth(instrument, from)),
        this.#marks.leftOut(instrument, from, to),
      );
    const live = [...this.#quantities(book, (entry) => this.#countsIn(from, entry, "bookedBar"))].filter(
      ([{ expiryBar }]) => from < expiryBar,
    );
    return sum(live.map(([instrument, quantity]) => times(quantity, gainOf(instrument))));
  }

  /** @param settledAt A book is backtested on what it is thought to hold, even while that is not `ok`. */
  #countsIn(bar, entry, settledAt = "bar") {
    const { first, last } = this.post.barsThatMayTake(entry);
    return bar < first
      ? "out"
      : bar >= (this.post.settlementOf(entry)?.[settledAt] ?? last)
        ? settled(entry)
        : "either";
  }

  #quantities(book, counts) {
    const quantities = new Map();
    for (const entry of this.ledger.entriesUnder(book)) {
      const quantity = { in: exactly(entry.quantity), either: spanning([0, entry.quantity]) }[counts(entry)];
      if (quantity) quantities.set(entry.instrument, plus(quantities.get(entry.instrument) ?? ZERO, quantity));
    }
    return quantities;
  }

  #figures(book, bar, counts) {
    const entries = this.ledger.entriesUnder(book);
    const quantities = this.#quantities(book, counts);
    const live = [...quantities].filter(([instrument]) => bar < instrument.expiryBar);
    const amounts = (kind) =>
      live.map(([instrument, quantity]) => times(quantity, this.#marks.of(instrument, bar)[kind]));
    const base = this.ledger.timeline.baseOf(bar);
    const leftOut = ({ instrument, quantity }) => times(exactly(quantity), this.#marks.leftOut(instrument, base, bar));
    const dayPnl = sum(entries.map((entry) => plus(this.#dayGain(entry, bar), leftOut(entry))));
    return {
      quantities,
      value: sum(amounts("value")),
      gross: sum(amounts("exposure").map(size)),
      net: size(sum(amounts("exposure"))),
      dayPnl,
      dayLoss: minus(ZERO, dayPnl),
      var: this.#valueAtRisk(book, live, bar),
    };
  }

  /** Undefined where the truth is not known: while a trade is in doubt, and for a book over several markets. */
  #valueAtRisk(book, holdings, bar) {
    const { sampleBars } = this.allowances.bounds;
    const isKnown = ({ hours, name }) => !hours && !(sampleBars && name === "NEW");
    const isPlain = ([{ symbols }, [low, high]]) =>
      low === high && symbols.every((symbol) => isKnown(this.ledger.prices.get(symbol).symbol));
    if (!holdings.every(isPlain)) return undefined;
    const held = holdings.map(([instrument, [quantity]]) => [instrument, quantity]);
    const truth = sampleBars
      ? this.ledger.sampleValueAtRisk(held, bar, sampleBars)
      : this.ledger.valueAtRisk(held, bar);
    const { varFactor } = this.allowances.bounds;
    return [truth / varFactor, truth * varFactor * this.allowances.varFactorOf(book, bar)];
  }

  /** A trade counts from its price on the day of the bar that takes it, and from the last close on later days. */
  #dayGain(entry, bar) {
    const { instrument, quantity, price } = entry;
    const base = this.ledger.timeline.baseOf(bar);
    const settlement = this.post.settlementOf(entry);
    if (settlement && bar >= entry.bar && (bar < settlement.bar || (!settlement.isPriced && base < settlement.bar)))
      return this.#unsettledGain(entry, base, bar);
    if (entry.isVoid) return ZERO;
    const { first, last } = this.post.barsThatMayTake(entry);
    const worth = this.#marks.worth(instrument, bar);
    const gains = last > bar ? [ZERO] : [];
    const close = this.#marks.worth(instrument, base, bar < instrument.expiryBar ? "close" : "trade");
    if (first <= base) gains.push(minus(worth, close));
    for (let taker = Math.max(first, base + 1); taker <= Math.min(last, bar); taker++) {
      if (price !== undefined) gains.push(minus(worth, this.#cost(instrument, price, taker)));
      if (price === undefined || this.post.isOvertaken(entry))
        gains.push(minus(worth, this.#marks.worth(instrument, taker, "trade")));
    }
    return times(exactly(quantity), either(gains));
  }

  /** On the footing of `worth`: the buyer has none of what was paid before. */
  #cost(instrument, price, bar) {
    return plus(
      times(exactly(price), this.#marks.of(instrument, bar, "trade").money),
      this.#marks.paid(instrument, bar),
    );
  }

  /** Either version may have been held for any part of the day. A mistyped price that flatters must never count. */
  #unsettledGain({ instrument, quantity, price, flatters, bar: ownBar }, base, bar) {
    const fromBar = Math.min(base, ownBar - 1);
    const bars = Array.from({ length: bar - fromBar + 1 }, (_, i) => fromBar + i);
    const worth = either(
      bars.flatMap((one) => [this.#marks.worth(instrument, one), this.#marks.worth(instrument, one, "trade")]),
    );
    const paid = bars.map((one) => this.#cost(instrument, price, one));
    return times(exactly(quantity), minus(worth, either(flatters ? [worth] : [worth, ...paid])));
  }
}
