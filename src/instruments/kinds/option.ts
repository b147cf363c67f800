import { z } from "zod";
import { positiveAmount, symbol } from "../../config-values.js";
import { DAY_MS } from "../../market/time.js";
import { either } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { number, oneOf, text } from "../../schema/scalars.js";
import { expiry, expiryMsOf, storedExpiry } from "../expiry.js";
import { european } from "../options/european.js";
import { optionPricer } from "../options/option-pricer.js";
import { constantVolatility, volatilityOfFactor } from "../options/volatility.js";
import { type InstrumentKind, PRICE } from "../product.js";

const YEAR_MS = 365 * DAY_MS;

const yearlyRate = z.number().min(-0.5).max(1, "is a decimal: write 5% as 0.05").default(0);

const config = z.strictObject({
  type: z.enum(["call", "put"]),
  underlying: symbol,
  strike: positiveAmount,
  expiry,
  volatility: z.union([
    z.number().positive().max(5, "is a decimal: write 25% as 0.25"),
    z.strictObject({ symbol, unit: z.enum(["percent", "decimal"]) }),
  ]),
  rate: yearlyRate,
  dividendYield: yearlyRate,
});

/** A European option. */
export const option: InstrumentKind<typeof config> = {
  config,
  stored: {
    type: oneOf("call", "put"),
    underlying: text,
    strike: number,
    expiry: storedExpiry,
    volatility: either(
      number,
      record<{ symbol: string; unit: "percent" | "decimal" }>({ symbol: text, unit: oneOf("percent", "decimal") }),
    ),
    rate: number,
    dividendYield: number,
  },
  product(terms) {
    const given = terms.volatility;
    const scale = typeof given === "object" && given.unit === "percent" ? 0.01 : 1;
    const volatility = typeof given === "number" ? constantVolatility(given) : volatilityOfFactor(given.symbol, scale);
    const claim = { ...terms, side: terms.type === "call" ? 1 : -1, isNormal: false };
    return {
      noun: "an option",
      factors: [terms.underlying, ...volatility.factors],
      roles: [PRICE, ...volatility.factors.map(() => ({ kind: "volatility" as const, step: 0.01 / scale }))],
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
      pricer(calendarOf) {
        const expiryMs = expiryMsOf(terms.expiry, calendarOf(terms.underlying));
        return optionPricer(
          { expiryMs, point: 0.01, formulaAt: (timeMs) => european(claim, (expiryMs - timeMs) / YEAR_MS) },
          volatility,
        );
      },
    };
  },
};
