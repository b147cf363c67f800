import { fastNormalCdf } from "../../math/distributions/fast-normal.js";
import { normal } from "../../math/distributions/normal.js";
import { atExpiry, type Claim, exercised, type Formula, type Greeks, intrinsicValue, logarithmsOf } from "./formula.js";

export function european(claim: Claim, years: number): Formula {
  if (years <= 0) return atExpiry(claim);
  return claim.isNormal ? bachelier(claim, years) : blackScholes(claim, years);
}

/** It is Black-76 where the yield is the rate. */
function blackScholes(claim: Claim, years: number): Formula {
  const { side, strike, rate, dividendYield } = claim;
  const root = Math.sqrt(years);
  const growth = (rate - dividendYield) * years;
  const [carry, discount] = [Math.exp(-dividendYield * years), Math.exp(-rate * years)];
  const greeks = (spot: number, volatility: number): Greeks => {
    if (spot <= 0) return exercised(claim, spot);
    const spread = volatility * root;
    const d1 = (Math.log(spot / strike) + growth) / spread + spread / 2;
    const d2 = d1 - spread;
    const delta = side * carry * normal.cdf(side * d1);
    const density = carry * Math.exp(normal.logPdf(d1));
    const vega = spot * density * root;
    return {
      price: spot * delta - side * strike * discount * normal.cdf(side * d2),
      delta,
      gamma: density / (spot * spread),
      vega,
      vanna: (-density * d2) / volatility,
      volga: (vega * d1 * d2) / volatility,
    };
  };
  return {
    price: (spot, volatility) => greeks(spot, volatility).price,
    greeks,
    prices(spots, volatilities, shared) {
      const logs = logarithmsOf(spots, shared);
      const shift = growth - Math.log(strike);
      const prices = new Float64Array(spots.length);
      for (let s = 0; s < prices.length; s++) {
        const spread = side * root * (typeof volatilities === "number" ? volatilities : volatilities[s]);
        const d1 = (logs[s] + shift) / spread + spread / 2;
        prices[s] =
          spots[s] > 0
            ? side * (spots[s] * carry * fastNormalCdf(d1) - strike * discount * fastNormalCdf(d1 - spread))
            : intrinsicValue(claim, spots[s]);
      }
      return prices;
    },
  };
}

/** The underlying is a forward price. */
function bachelier({ side, strike, rate }: Claim, years: number): Formula {
  const root = Math.sqrt(years);
  const discount = Math.exp(-rate * years);
  const priceBy = (cdf: (x: number) => number, spot: number, volatility: number): number => {
    const d = (side * (spot - strike)) / (volatility * root);
    return discount * volatility * root * (d * cdf(d) + Math.exp(normal.logPdf(d)));
  };
  return {
    price: (spot, volatility) => priceBy(normal.cdf, spot, volatility),
    greeks(spot, volatility) {
      const d = (spot - strike) / (volatility * root);
      const density = discount * Math.exp(normal.logPdf(d));
      return {
        price: priceBy(normal.cdf, spot, volatility),
        delta: side * discount * normal.cdf(side * d),
        gamma: density / (volatility * root),
        vega: density * root,
        vanna: (-density * d) / volatility,
        volga: (density * root * d * d) / volatility,
      };
    },
    prices: (spots, volatilities) =>
      spots.map((spot, s) =>
        priceBy(fastNormalCdf, spot, typeof volatilities === "number" ? volatilities : volatilities[s]),
      ),
  };
}
