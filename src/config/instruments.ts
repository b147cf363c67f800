import { z } from "zod";
import { dateText, dayOfText, positiveAmount, symbol, textAs } from "../config-values.js";
import type { InstrumentDefinition } from "../instruments/catalogue.js";
import type { ExchangeRate } from "../instruments/conversion.js";
import { KIND_KEYS, termsIn } from "../instruments/terms.js";
import type { CorporateAction } from "../market/corporate-actions.js";
import { inCapitals } from "./minor-currencies.js";
import { session } from "./session.js";

export const currency = z
  .string()
  .overwrite(inCapitals)
  .regex(/^[A-Z0-9]{3,8}$/, "expected a currency code in capitals, such as USD");

const splitRatio = z.union([
  positiveAmount,
  textAs((given) => {
    const [after, before, ...rest] = given.split(":").map(Number);
    return after > 0 && before > 0 && rest.length === 0 && Number.isFinite(after / before) ? after / before : undefined;
  }, 'new shares for each old one, such as 2 or "2:1"'),
]);

const beta = z
  .number()
  .min(-10)
  .max(10)
  .refine((given) => given !== 0, "must not be zero, or the symbol would have no risk");

export const instrument = z.strictObject({
  /** Other names of it in positions and fills, such as its ISIN. */
  aliases: z.array(symbol).optional(),
  currency: currency.optional(),
  multiplier: positiveAmount.default(1),
  margined: z.boolean().default(false),
  session: session.optional(),
  differences: z.boolean().default(false),
  inverted: z.boolean().default(false),
  splits: z.record(dateText, splitRatio).default({}),
  dividends: z.record(dateText, positiveAmount).default({}),
  proxy: z.strictObject({ symbol, beta: beta.default(1) }).optional(),
  ...KIND_KEYS,
});

export const exchangeRate = z.union(
  [symbol, z.strictObject({ symbol, inverted: z.boolean() })],
  "expected the symbol whose price is the rate, such as EURUSD",
);

export type InstrumentConfig = z.output<typeof instrument>;

export function defineInstrument(
  name: string,
  config: InstrumentConfig,
  rate: ExchangeRate | undefined,
): InstrumentDefinition {
  const { session: hours, differences, inverted, multiplier, margined, splits, dividends } = config;
  const actions = [...new Set([...Object.keys(splits), ...Object.keys(dividends)])]
    .sort()
    .map(
      (date): CorporateAction => ({ day: dayOfText(date), ratio: splits[date] ?? 1, dividend: dividends[date] ?? 0 }),
    );
  return {
    symbol: name,
    session: hours,
    differences,
    inverted,
    actions,
    multiplier,
    margined,
    exchangeRate: rate,
    terms: termsIn(config).at(0),
    ...(config.proxy && { proxies: [config.proxy] }),
  };
}

/** Of two currencies, the market names first the one that comes first here. */
const QUOTING_ORDER = ["EUR", "GBP", "AUD", "NZD", "USD", "CAD", "CHF"];

/** Undefined where a symbol's name does not say which way round it is quoted. */
export function exchangeRateOf(
  foreign: string,
  home: string,
  given: z.output<typeof exchangeRate> | undefined,
): ExchangeRate | undefined {
  if (typeof given === "object") return given;
  const rank = (code: string): number =>
    QUOTING_ORDER.includes(code) ? QUOTING_ORDER.indexOf(code) : QUOTING_ORDER.length;
  const pair = given ?? (rank(home) < rank(foreign) ? home + foreign : foreign + home);
  const letters = pair.toUpperCase().replace(/[^A-Z0-9]/g, "");
  if (letters.includes(foreign + home)) return { symbol: pair, inverted: false };
  return letters.includes(home + foreign) ? { symbol: pair, inverted: true } : undefined;
}
