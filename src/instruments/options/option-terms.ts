import { z } from "zod";
import { amount, symbol } from "../../config-values.js";
import { list } from "../../schema/collections.js";
import { either, optional } from "../../schema/modifiers.js";
import { type Fields, record } from "../../schema/records.js";
import { number, oneOf, text } from "../../schema/scalars.js";
import { expiry, storedExpiry } from "../expiry.js";
import { type SurfacePoint, TENOR } from "./surface.js";

const UNITS = ["percent", "decimal", "price"] as const;
const MODELS = ["black-scholes", "black-76", "bachelier"] as const;
const EXERCISES = ["european", "american"] as const;

export type VolatilityUnit = (typeof UNITS)[number];
export type OptionModel = (typeof MODELS)[number];

/** It has either a symbol or a surface. */
export interface QuotedVolatility {
  readonly symbol?: string;
  readonly surface?: readonly SurfacePoint[];
  readonly unit: VolatilityUnit;
}

const surface = z.record(z.string(), z.record(z.string(), symbol)).transform((rows, context): SurfacePoint[] => {
  const refuse = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
  if (Object.keys(rows).length === 0) refuse([], "must not be empty");
  return Object.entries(rows).flatMap(([tenor, row]) => {
    if (!TENOR.test(tenor)) refuse([tenor], "expected a tenor such as 9D, 2W, 3M or 1Y");
    if (Object.keys(row).length === 0) refuse([tenor], "must not be empty");
    return Object.entries(row).map(([key, quoted]) => {
      const moneyness = Number(key);
      if (!(moneyness >= 10 && moneyness <= 1000))
        refuse([tenor, key], "expected the strike in per cent of the underlying's price, such as 95");
      return { tenor, moneyness, symbol: quoted };
    });
  });
});

const quotedVolatility = z
  .strictObject({ symbol: symbol.optional(), surface: surface.optional(), unit: z.enum(UNITS) })
  .refine((given) => (given.symbol === undefined) !== (given.surface === undefined), "give a symbol or a surface");

const yearlyRate = z.number().min(-0.5).max(1, "is a decimal: write 5% as 0.05").default(0);

export const optionConfig = z.strictObject({
  type: z.enum(["call", "put"]),
  underlying: symbol,
  strike: amount,
  expiry,
  volatility: z.union(
    [amount.positive(), z.literal("implied"), quotedVolatility],
    "expected a decimal such as 0.25, the word implied, or a symbol or surface with its unit",
  ),
  rate: yearlyRate,
  dividendYield: yearlyRate,
  exercise: z.enum(EXERCISES).optional(),
  model: z.enum(MODELS).optional(),
});

export type OptionTerms = z.output<typeof optionConfig>;

const storedQuotes = record<Extract<OptionTerms["volatility"], object>>({
  symbol: optional(text),
  surface: optional(list(record({ tenor: text, moneyness: number, symbol: text }))),
  unit: oneOf(...UNITS),
});

export const STORED_OPTION: Fields<OptionTerms> = {
  type: oneOf("call", "put"),
  underlying: text,
  strike: number,
  expiry: storedExpiry,
  volatility: either(number, either(oneOf("implied"), storedQuotes)),
  rate: number,
  dividendYield: number,
  exercise: optional(oneOf(...EXERCISES)),
  model: optional(oneOf(...MODELS)),
};
