import { z } from "zod";
import { positiveAmount, symbol } from "../../config-values.js";
import { DAY_MS } from "../../market/time.js";
import { number, oneOf, text } from "../../schema/scalars.js";
import { blackScholes, type Greeks, type OptionTerms } from "../black-scholes.js";
import { expiry, expiryMsOf, storedExpiry } from "../expiry.js";
import type { Pricer } from "../pricer.js";
import type { InstrumentKind } from "../product.js";

const YEAR_MS = 365 * DAY_MS;

const yearlyRate = z.number().min(-0.5).max(1, "is a decimal: write 5% as 0.05").default(0);

const config = z.strictObject({
  type: z.enum(["call", "put"]),
  underlying: symbol,
  strike: positiveAmount,
  expiry,
  volatility: z.number().positive().max(5, "is a decimal: write 25% as 0.25"),
  rate: yearlyRate,
  dividendYield: yearlyRate,
});

/** A European option at a constant volatility. */
export const option: InstrumentKind<typeof config> = {
  config,
  stored: {
    type: oneOf("call", "put"),
    underlying: text,
    strike: number,
    expiry: storedExpiry,
    volatility: number,
    rate: number,
    dividendYield: number,
  },
  product: (terms) => ({
    noun: "an option",
    factors: [terms.underlying],
    underlying: terms.underlying,
    isOutright: false,
    isLinear: false,
    termsInShares: [terms.underlying, terms.strike],
    payoffTerms: [terms.underlying, terms.expiry, terms.type, terms.strike],
    isNeverNegative: () => true,
    faults: (moveKindOf) =>
      moveKindOf(terms.underlying).admits(0)
        ? ["Black-Scholes needs an underlying with positive prices: give greeks instead"]
        : [],
    pricer: (calendarOf) => byBlackScholes(terms, expiryMsOf(terms.expiry, calendarOf(terms.underlying))),
  }),
};

function byBlackScholes(terms: OptionTerms, expiryMs: number): Pricer {
  const greeksAt = (spot: number, timeMs: number): Greeks => blackScholes(terms, spot, (expiryMs - timeMs) / YEAR_MS);
  return {
    expiryMs,
    isMarked: true,
    caveatAt: () => "the volatility is a constant, so the figures hold no vega risk",
    value([spot], timeMs) {
      const { price, delta, gamma } = greeksAt(spot, timeMs);
      return { price, delta: [delta], gamma: [[gamma]], equivalent: { units: delta, price: spot } };
    },
    profit([spot], timeMs, untilMs) {
      const { price } = greeksAt(spot, timeMs);
      return (next) => greeksAt(next[0], untilMs).price - price;
    },
  };
}
