import type { Column, SharedWork } from "../scenarios.js";

/** A price, and its derivatives in the underlying's price and in the volatility. */
export interface Greeks {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  readonly vega: number;
  /** The change in delta with the volatility. */
  readonly vanna: number;
  /** The change in vega with the volatility. */
  readonly volga: number;
}

/** What one option is worth at one time. Volatilities are a year's: decimals, or in price units under Bachelier's model. */
export interface Formula {
  price(spot: number, volatility: number): number;
  greeks(spot: number, volatility: number): Greeks;
  /** In a new array, with a volatility for each scenario or one for all. */
  prices(spots: Column, volatilities: Column | number, shared: SharedWork): Float64Array;
}

/** What a formula is told of an option. */
export interface Claim {
  /** 1 for a call and −1 for a put. */
  readonly side: number;
  readonly strike: number;
  /** Both continuously compounded. A future yields the rate, as it costs nothing to hold. */
  readonly rate: number;
  readonly dividendYield: number;
  /** The underlying moves in differences, as in Bachelier's model, and not in returns. */
  readonly isNormal: boolean;
}

export function intrinsicValue({ side, strike }: Claim, spot: number): number {
  return Math.max(0, side * (spot - strike));
}

export function exercised(claim: Claim, spot: number): Greeks {
  const price = intrinsicValue(claim, spot);
  return { price, delta: price > 0 ? claim.side : 0, gamma: 0, vega: 0, vanna: 0, volga: 0 };
}

export function atExpiry(claim: Claim): Formula {
  return {
    price: (spot) => intrinsicValue(claim, spot),
    greeks: (spot) => exercised(claim, spot),
    prices: (spots) => spots.map((spot) => intrinsicValue(claim, spot)),
  };
}

export function logarithmsOf(column: Column, shared: SharedWork): Column {
  return shared.once("log", [column], () => {
    const logarithms = new Float64Array(column.length);
    for (let s = 0; s < column.length; s++) logarithms[s] = Math.log(column[s]);
    return logarithms;
  });
}
