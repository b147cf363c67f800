import { blackScholes } from "./black-scholes.mjs";
import { DAY_MS } from "./timeline.mjs";

/** What one original unit of a share, future or option is worth. */
export class Instrument {
  constructor({ name, multiplier = 1, exchangeRate, option }, timeline) {
    Object.assign(this, { name, multiplier, exchangeRate, option, timeline });
    this.underlying = option?.underlying ?? name;
    /** The symbols whose prices it depends on. */
    this.symbols = [this.underlying, ...(exchangeRate ? [exchangeRate.symbol] : [])];
    /** The bar at whose close it is settled in cash. */
    this.expiryBar = option ? option.expiryBar : Number.POSITIVE_INFINITY;
  }

  /** Dollars for a point of its price. */
  money(quotedRate) {
    const { multiplier, exchangeRate } = this;
    return !exchangeRate ? multiplier : exchangeRate.inverted ? multiplier / quotedRate : multiplier * quotedRate;
  }

  /** In its own currency, with the underlying at `spot`. */
  priced(spot, timeMs) {
    const { option } = this;
    if (!option) return { price: spot, delta: 1 };
    return blackScholes(option, spot, (Date.parse(option.expiry) - timeMs) / (365 * DAY_MS));
  }

  /** In dollars, at a bar's end, given the prices of its `symbols`. */
  marked(bar, [spot, quotedRate]) {
    const { price, delta } = this.priced(spot, this.timeline.endOf(bar));
    const money = this.money(quotedRate);
    return { value: money * price, exposure: money * delta * spot };
  }
}
