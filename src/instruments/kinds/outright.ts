import { NEVER_MS } from "../expiry.js";
import type { Pricer } from "../pricer.js";
import type { Product } from "../product.js";

const [DELTA, GAMMA] = [[1], [[0]]];

const AT_ITS_QUOTE: Pricer = {
  expiryMs: NEVER_MS,
  isMarked: true,
  value: (levels) => ({ price: levels[0], delta: DELTA, gamma: GAMMA, equivalent: { units: 1, price: levels[0] } }),
  profit: (levels) => (next) => next[0] - levels[0],
};

/** A share, a coin, a currency: whatever is worth its own quoted price. */
export function outright(symbol: string): Product {
  return {
    noun: "a plain price",
    factors: [symbol],
    underlying: symbol,
    isOutright: true,
    isLinear: true,
    termsInShares: [],
    payoffTerms: [],
    isNeverNegative: (moveKindOf) => !moveKindOf(symbol).admits(-1),
    pricer: () => AT_ITS_QUOTE,
  };
}
