import { z } from "zod";
import { amount, symbol } from "../../config-values.js";
import { optional } from "../../schema/modifiers.js";
import { number, text } from "../../schema/scalars.js";
import { expiry, expiryMsOf, NEVER_MS, storedExpiry } from "../expiry.js";
import type { Pricer } from "../pricer.js";
import type { InstrumentKind } from "../product.js";

const config = z.strictObject({
  underlying: symbol,
  delta: amount,
  gamma: amount.default(0),
  price: amount.default(0),
  expiry: expiry.optional(),
});

/** An option whose price and sensitivities come from the user's own pricer, and stay as given. */
export const greeks: InstrumentKind<typeof config> = {
  config,
  stored: { underlying: text, delta: number, gamma: number, price: number, expiry: optional(storedExpiry) },
  product: (terms) => ({
    noun: "an option",
    factors: [terms.underlying],
    unknownSensitivities: ["vega", "theta"],
    underlying: terms.underlying,
    isOutright: false,
    isLinear: false,
    termsInShares: [terms.underlying, terms.delta, terms.gamma, terms.price],
    payoffTerms: [terms.underlying, terms.expiry],
    pricer: (calendarOf) =>
      asGiven(terms, terms.expiry ? expiryMsOf(terms.expiry, calendarOf(terms.underlying)) : NEVER_MS),
  }),
};

function asGiven({ price, delta, gamma }: z.output<typeof config>, expiryMs: number): Pricer {
  return {
    expiryMs,
    isMarked: false,
    caveatAt: () => "only delta and gamma are given, so the figures hold no vega risk",
    value: ([spot]) => ({ price, delta: [delta], gamma: [[gamma]], equivalent: { units: delta, price: spot } }),
    profit:
      ([spot]) =>
      (next) =>
        (delta + (gamma * (next[0] - spot)) / 2) * (next[0] - spot),
  };
}
