// Kinds that the product does not have, each written as one of its own would be.

import { z } from "zod";
import { positiveAmount, symbol } from "../../../src/config-values.js";
import { expiry, expiryMsOf, storedExpiry } from "../../../src/instruments/expiry.js";
import { DAY_MS } from "../../../src/market/time.js";
import { normal } from "../../../src/math/distributions/normal.js";
import { list } from "../../../src/schema/collections.js";
import { number, text } from "../../../src/schema/scalars.js";

/** The right to give one share for another, by Margrabe's formula. */
export const exchange = {
  config: z.strictObject({ receive: symbol, deliver: symbol, expiry, volatility: positiveAmount }),
  stored: { receive: text, deliver: text, expiry: storedExpiry, volatility: number },
  product: (terms) => ({
    noun: "an exchange option",
    factors: [terms.receive, terms.deliver],
    underlying: terms.receive,
    isOutright: false,
    isLinear: false,
    termsInShares: [terms.receive, terms.deliver],
    payoffTerms: [terms.expiry],
    pricer: (calendarOf) => margrabe(terms.volatility, expiryMsOf(terms.expiry, calendarOf(terms.receive))),
  }),
};

function margrabe(volatility, expiryMs) {
  function value([received, delivered], timeMs) {
    const spread = volatility * Math.sqrt(Math.max(0, expiryMs - timeMs) / (365 * DAY_MS));
    const d1 = Math.log(received / delivered) / spread + spread / 2;
    const delta = [normal.cdf(d1), -normal.cdf(d1 - spread)];
    const curvature = spread > 0 ? Math.exp(normal.logPdf(d1)) / spread : 0;
    return {
      price: received * delta[0] + delivered * delta[1],
      delta,
      gamma: [
        [curvature / received, -curvature / delivered],
        [-curvature / delivered, (curvature * received) / delivered ** 2],
      ],
      equivalent: { units: delta[0], price: received },
    };
  }
  return {
    expiryMs,
    isMarked: true,
    value,
    profit: (levels, timeMs, untilMs) => (next) => value(next, untilMs).price - value(levels, timeMs).price,
  };
}

/** The sum of some prices, settled in cash: linear, and yet it expires. */
export const basket = {
  config: z.strictObject({ symbols: z.array(symbol), expiry }),
  stored: { symbols: list(text), expiry: storedExpiry },
  product: ({ symbols, expiry: expires }, own) => ({
    noun: "a basket",
    factors: symbols,
    underlying: own,
    isOutright: false,
    isLinear: true,
    termsInShares: symbols,
    payoffTerms: [expires],
    pricer: (calendarOf) => ({
      expiryMs: expiryMsOf(expires, calendarOf(symbols[0])),
      isMarked: true,
      value: (levels) => ({
        price: sum(levels),
        delta: levels.map(() => 1),
        gamma: levels.map(() => levels.map(() => 0)),
        equivalent: { units: 1, price: sum(levels) },
      }),
      profit: (levels) => (next) => sum(next) - sum(levels),
    }),
  }),
};

const sum = (values) => values.reduce((a, b) => a + b);
