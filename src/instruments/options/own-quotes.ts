// The volatility that an option's own quotes imply, as a risk factor.

import type { Span } from "../../market/hours/bar-grid.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { DAY_MS, MINUTE_MS } from "../../market/time.js";
import { remembered } from "../../math/remembered.js";
import { YEAR_MS } from "../expiry.js";
import type { DerivedFactor } from "../product.js";
import { impliedVolatility, sizeOf } from "./implied-volatility.js";
import { type Option, type Valuation, valuationOf } from "./valuation.js";
import { type Volatility, volatilityOfFactor } from "./volatility.js";

const NO_UNDERLYING = "the underlying has no price of the same time";
/** A quote this narrow, as a share of the strike, is used whatever its bid. */
const NARROW_QUOTE = 0.001;
/** If doubling its volatility adds less than this share of the underlying to an option, that volatility hardly matters. */
const NEGLIGIBLE = 1e-4;

export function impliedFactor(symbol: string, underlying: string, option: Option): DerivedFactor {
  const { claim } = option;
  const valuations = new WeakMap<RiskFactor, Valuation>();
  const valuationOn = (market: RiskFactor): Valuation =>
    remembered(valuations, market, () => valuationOf(option, market.calendar, (day) => 1 / market.termsOn(day).shares));
  const imply = ([quote, market]: readonly RiskFactor[], span: Span): number | string | undefined => {
    const { expiryMs, formulaAt } = valuationOn(market);
    const years = (expiryMs - span.endMs) / YEAR_MS;
    const [price, spot] = [quote.state.price, market.state.price];
    if (years <= 0 || price === undefined) return undefined;
    if (spot === undefined || !isOfTheTime(market, span)) return NO_UNDERLYING;
    return impliedVolatility(formulaAt(span.endMs), claim, years, spot, price);
  };
  return {
    symbol: `${symbol}#IV`,
    names: { quote: symbol, history: `the implied volatility of ${symbol}` },
    hoursOf: underlying,
    inputs: [symbol, underlying],
    basis: option,
    ownQuotes: { maxSpread: 0.5, offMarketMove: 0.5, narrowSpread: NARROW_QUOTE * Math.abs(claim.strike) },
    // While only the underlying is quoted, the volatility stands and the option's value follows.
    read: (inputs, span) => (inputs[0].isPriced ? imply(inputs, span) : undefined),
    readAgain: (inputs, span) => (inputs[0].state.quietMs === 0 ? imply(inputs, span) : undefined),
  };
}

/** An option that is far from its strike loses its bid or its vega, and then needs no fresh volatility. */
export function ownVolatility({ claim }: Option, { formulaAt }: Valuation): Volatility {
  return {
    ...volatilityOfFactor(1),
    needs(freshness, timeMs, [spot, volatility]) {
      if (freshness[1] === "fresh" || Number.isNaN(spot + volatility)) return ["essential", "essential"];
      const formula = formulaAt(timeMs);
      const atStake = formula.price(spot, 2 * volatility) - formula.price(spot, volatility);
      return ["essential", atStake < NEGLIGIBLE * sizeOf(claim, spot) ? "useful" : "essential"];
    },
  };
}

/** Its price is of this bar, or within the same hours of the last minute or the last intraday bar. */
function isOfTheTime({ state, calendar }: RiskFactor, { endMs }: Span): boolean {
  const { quietMs, quietBars, isFromFill } = state;
  if (isFromFill) return false;
  if (quietMs === 0) return true;
  const isRecent = quietMs <= MINUTE_MS || (quietBars === 1 && quietMs < DAY_MS);
  return isRecent && calendar.periodFrom(endMs - 1).openMs < endMs - quietMs;
}
