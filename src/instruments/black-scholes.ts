import { normal } from "../math/distributions/normal.js";

export interface OptionTerms {
  readonly type: "call" | "put";
  readonly strike: number;
  /** A year's, as a decimal. */
  readonly volatility: number;
  /** Both continuously compounded. */
  readonly rate: number;
  readonly dividendYield: number;
}

export interface Greeks {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
}

/** A European option with `years` to run, and its intrinsic value once there are none. */
export function blackScholes(
  { type, strike, volatility, rate, dividendYield }: OptionTerms,
  spot: number,
  years: number,
): Greeks {
  const side = type === "call" ? 1 : -1;
  if (years <= 0 || spot <= 0) {
    const intrinsic = Math.max(0, side * (spot - strike));
    return { price: intrinsic, delta: intrinsic > 0 ? side : 0, gamma: 0 };
  }
  const spread = volatility * Math.sqrt(years);
  const d1 = (Math.log(spot / strike) + (rate - dividendYield) * years) / spread + spread / 2;
  const carry = Math.exp(-dividendYield * years);
  const delta = side * carry * normal.cdf(side * d1);
  return {
    price: spot * delta - side * strike * Math.exp(-rate * years) * normal.cdf(side * (d1 - spread)),
    delta,
    gamma: (carry * Math.exp(normal.logPdf(d1))) / (spot * spread),
  };
}
