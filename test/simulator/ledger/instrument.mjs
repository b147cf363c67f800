import { bond } from "./kinds/bond.mjs";
import { forward } from "./kinds/forward.mjs";
import { option } from "./kinds/option.mjs";
import { outright } from "./kinds/outright.mjs";
import { swap } from "./kinds/swap.mjs";

// A kind turns an instrument's terms into:
//   label                     for the counts of what was checked
//   symbols                   those whose prices it is worked out from
//   priced(levels, timeMs)    its `price` and `exposure` in its own currency, and the `error` of a method that is not exact
//   expiryBar                 the bar at whose close it is settled in cash, if there is one
//   payments                  what it pays before that, as `{ bar, amount }`
//   dispensable               the symbols that its price may leave out when they are old. Their levels are then NaN.
//   fixing                    the `bar` whose close fixes a rate, and `rateAt(levels)`. Later, `priced` is given that too.
//   tick                      the step of its price, if that is not a cent
const KINDS = { option, bond, swap, forward };

/** What one original unit of an instrument is worth. */
export class Instrument {
  constructor(terms, timeline, curves) {
    const { name, multiplier = 1, exchangeRate } = terms;
    Object.assign(this, { name, multiplier, exchangeRate, timeline });
    this.kind = (KINDS[Object.keys(KINDS).find((key) => key in terms)] ?? outright)(terms, { timeline, curves });
    this.label = this.kind.label;
    /** Its kind's, and then its exchange rate. */
    this.symbols = [...this.kind.symbols, ...(exchangeRate ? [exchangeRate.symbol] : [])];
    this.expiryBar = this.kind.expiryBar ?? Number.POSITIVE_INFINITY;
  }

  needs(symbol) {
    return this.symbols.includes(symbol) && !this.kind.dispensable?.includes(symbol);
  }

  /** Dollars for a point of its price, given the prices of its `symbols`. */
  money(levels) {
    const { multiplier, exchangeRate } = this;
    return !exchangeRate ? multiplier : exchangeRate.inverted ? multiplier / levels.at(-1) : multiplier * levels.at(-1);
  }

  /** In its own currency. */
  priced(levels, timeMs, fixing) {
    return this.kind.priced(levels.slice(0, this.kind.symbols.length), timeMs, fixing);
  }

  /** In dollars at a bar's end: both ends of what its value and its exposure may be. */
  marked(bar, levels, fixing) {
    const { price, exposure, error } = this.priced(levels, this.timeline.endOf(bar), fixing);
    const money = this.money(levels);
    const around = (amount, by = 0) => [money * (amount - by), money * (amount + by)];
    return { value: around(price, error?.price), exposure: around(exposure, error?.exposure), money: [money, money] };
  }

  /** For each of its symbols, the dollars gained for each unit of its return. */
  sensitivities(bar, levels) {
    const step = 1e-4;
    const [base] = this.marked(bar, levels).value;
    return levels.map((level, i) => (this.marked(bar, levels.with(i, level * (1 + step))).value[0] - base) / step);
  }
}
