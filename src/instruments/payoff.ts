import { DAY_MS } from "../market/time.js";
import { blackScholes, type Greeks, type OptionTerms } from "./black-scholes.js";

/** How the price of one unit depends on the spot price of its underlying, and on time. */
export interface Payoff {
  /** Infinite for an instrument that never expires. */
  readonly expiryMs: number;
  /** Whether the price in `greeks` follows the market, so that a fill's can be compared with it. */
  readonly isMarked: boolean;
  greeks(spot: number, timeMs: number): Greeks;
  /** The change in price from here, as a function of the spot at `untilMs`. */
  change(spot: number, timeMs: number, untilMs: number): (nextSpot: number) => number;
}

export const LINEAR: Payoff = {
  expiryMs: Number.POSITIVE_INFINITY,
  isMarked: true,
  greeks: (spot) => ({ price: spot, delta: 1, gamma: 0 }),
  change: (spot) => (nextSpot) => nextSpot - spot,
};

const YEAR_MS = 365 * DAY_MS;

export function europeanOption(terms: OptionTerms, expiryMs: number): Payoff {
  const greeks = (spot: number, timeMs: number): Greeks => blackScholes(terms, spot, (expiryMs - timeMs) / YEAR_MS);
  return {
    expiryMs,
    isMarked: true,
    greeks,
    change(spot, timeMs, untilMs) {
      const { price } = greeks(spot, timeMs);
      return (nextSpot) => greeks(nextSpot, untilMs).price - price;
    },
  };
}

/** Sensitivities from the user's own pricer, which stay as given. */
export function givenGreeks(greeks: Greeks, expiryMs: number): Payoff {
  return {
    expiryMs,
    isMarked: false,
    greeks: () => greeks,
    change: (spot) => (nextSpot) => (greeks.delta + (greeks.gamma * (nextSpot - spot)) / 2) * (nextSpot - spot),
  };
}
