import type { ExchangeRate } from "../instruments/conversion.js";
import { exchangeRateOf } from "./instruments.js";
import { unitOf } from "./minor-currencies.js";
import type { Config } from "./schema.js";

/** How an amount in an instrument's currency becomes one in the books'. */
export interface CurrencyConversion {
  /** Undefined where the two are units of one currency. */
  readonly rate: ExchangeRate | undefined;
  /** Applies besides the rate, as 0.01 does to pence. */
  readonly scale: number;
}

/** Undefined where the name of the rate does not say which way it is quoted. */
export function conversionOf(
  foreign: string,
  { currency: home, exchangeRates, instruments }: Config,
): CurrencyConversion | undefined {
  if (foreign === home) return { rate: undefined, scale: 1 };
  // A rate that the config gives or describes for these very units is taken at its word.
  const given = exchangeRates[foreign];
  const direct = exchangeRateOf(foreign, home, given);
  if (direct && (given !== undefined || Object.hasOwn(instruments, direct.symbol))) return { rate: direct, scale: 1 };
  const [from, to] = [unitOf(foreign), unitOf(home)];
  const scale = to.parts / from.parts;
  if (from.currency === to.currency) return { rate: undefined, scale };
  const rate = exchangeRateOf(from.currency, to.currency, given ?? exchangeRates[from.currency]);
  return rate && { rate, scale };
}
