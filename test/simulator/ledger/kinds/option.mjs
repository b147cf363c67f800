import { DAY_MS } from "../timeline.mjs";
import { american } from "./binomial.mjs";
import { blackScholes, impliedVolatility } from "./black-scholes.mjs";

/** How far two ways to price an American option may differ: of its strike, and in its delta. */
const AMERICAN_ERROR = { price: 0.0002, delta: 0.03 };

/** Its second symbol, if it has one, is its volatility in per cent. For an implied one, that has the option's own name. */
export function option({ name, option: terms }) {
  const { underlying, volatility, strike, expiryBar } = terms;
  const isImplied = volatility === "implied";
  const isAmerican = terms.exercise === "american";
  const yearsFrom = (timeMs) => (Date.parse(terms.expiry) - timeMs) / (365 * DAY_MS);
  const priced = ([spot, percent], timeMs) => {
    const given = { ...terms, volatility: percent === undefined ? volatility : percent / 100 };
    const years = yearsFrom(timeMs);
    const { price, delta } = (isAmerican ? american : blackScholes)(given, spot, years);
    const error = { price: AMERICAN_ERROR.price * strike, exposure: AMERICAN_ERROR.delta * spot };
    return { price, exposure: delta * spot, error: isAmerican && years > 0 ? error : undefined };
  };
  return {
    label: `option, ${isAmerican ? "American" : isImplied ? "implied" : volatility.symbol ? "on a volatility symbol" : "constant"}`,
    symbols: [underlying, ...(isImplied ? [name] : volatility.symbol ? [volatility.symbol] : [])],
    expiryBar,
    priced,
    /** The volatility in per cent that a quote gives with the underlying at `spot`. */
    implied: isImplied && ((price, spot, timeMs) => 100 * impliedVolatility(terms, spot, yearsFrom(timeMs), price)),
  };
}
