import { dayOf } from "../../market/hours/calendar.js";
import type { Expiry } from "../expiry.js";
import type { Descriptions } from "../product.js";
import type { OptionModel, OptionTerms, QuotedVolatility } from "./option-terms.js";
import { yearsOfTenor } from "./surface.js";
import { HIGHEST_VOLATILITY } from "./volatility.js";

/** Under this share of the strike, a volatility in price is more likely a decimal that was meant for Black's model. */
const LEAST_IN_PRICE = 0.05;

type Check = readonly [isFaulty: boolean, fault: string];

/** What is wrong with an option's terms, given what they name. */
export function optionFaults(terms: OptionTerms, model: OptionModel, descriptions: Descriptions): string[] {
  const { underlying, strike, volatility, dividendYield, expiry } = terms;
  const { differences, terms: ofUnderlying } = descriptions.definitionOf(underlying);
  const isNormal = model === "bachelier";
  const lastDay = ofUnderlying?.kind === "future" ? ofUnderlying.expiry : undefined;
  const checks: Check[] = [
    [differences && !isNormal, `${model} needs positive prices, and ${underlying} is in differences: use bachelier`],
    [strike <= 0 && !isNormal, "its strike must be above 0"],
    [
      typeof volatility === "number" && volatility > HIGHEST_VOLATILITY && !isNormal,
      "its volatility is a decimal: write 25% as 0.25",
    ],
    [
      typeof volatility === "number" && isNormal && !terms.model && volatility < LEAST_IN_PRICE * Math.abs(strike),
      `${underlying} is in differences, so its volatility is in price for a year: write 25% of 80 as 20, or confirm ${volatility} with model: bachelier`,
    ],
    [dividendYield !== 0 && model !== "black-scholes", `${model} prices from a forward, which has no dividendYield`],
    [lastDay !== undefined && isAfter(expiry, lastDay), `it expires after its future ${underlying}`],
    ...(typeof volatility === "object" ? quoteChecks(volatility, underlying, isNormal, descriptions) : []),
  ];
  return checks.flatMap(([isFaulty, fault]) => (isFaulty ? [fault] : []));
}

function quoteChecks(
  { symbol, surface = [], unit }: QuotedVolatility,
  underlying: string,
  isNormal: boolean,
  descriptions: Descriptions,
): Check[] {
  const symbols = symbol === undefined ? surface.map((point) => point.symbol) : [symbol];
  const places = surface.map(({ tenor, moneyness }) => `${yearsOfTenor(tenor)} ${moneyness}`);
  return [
    [isNormal && unit !== "price", "under bachelier a volatility is in the underlying's price: give unit: price"],
    [!isNormal && unit === "price", "a volatility with unit: price needs model: bachelier"],
    [isNormal && surface.length > 0, "a surface is by moneyness, which bachelier has none of: give a symbol"],
    [symbols.includes(underlying), `${underlying} cannot be both its underlying and its volatility`],
    [new Set(symbols).size < symbols.length, "its surface names a symbol twice"],
    [new Set(places).size < places.length, "its surface has two points at one tenor and moneyness"],
    ...symbols.map((quoted): Check => {
      const { differences, inverted, actions } = descriptions.definitionOf(quoted);
      return [
        differences || inverted || actions.some(({ ratio, dividend }) => ratio !== 1 || dividend > 0),
        `its volatility ${quoted} moves in log returns, and cannot be in differences, be inverted, split or pay dividends`,
      ];
    }),
  ];
}

/** A date has no hour, so it is compared by the day. */
function isAfter(one: Expiry, other: Expiry): boolean {
  return one.isDate || other.isDate ? dayOf(one.timeMs) > dayOf(other.timeMs) : one.timeMs > other.timeMs;
}
