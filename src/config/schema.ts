import { z } from "zod";
import {
  amount,
  byteSize,
  duration,
  listOf,
  name,
  positiveAmount,
  positiveDuration,
  symbol,
  text,
} from "../config-values.js";
import { LIMIT_MEASURES } from "../limits/limit.js";
import { DAY_MS, parseDuration, SECOND_MS } from "../market/time.js";
import { OPTIMISED_BOOKS } from "../portfolio/book.js";
import { backtest } from "./backtest.js";
import { cluster } from "./cluster.js";
import { fileFormat, fillSource, source } from "./connectors.js";
import { curve } from "./curves.js";
import { currency, exchangeRate, instrument } from "./instruments.js";
import { model } from "./models.js";
import { server } from "./server.js";
import { session } from "./session.js";
import { DEFAULT_OUTBOX_BYTES, deadLetter, sink } from "./sinks.js";
import { stress } from "./stress.js";

const MAX_PORTFOLIOS = 20_000;

export const bar = duration.refine(
  (ms) => ms >= SECOND_MS && ms <= DAY_MS && ms % SECOND_MS === 0,
  "must be a whole number of seconds from 1s to 1d",
);

export const confidence = z.number().superRefine((level, context) => {
  const refuse = (message: string): void => context.addIssue({ code: "custom", message });
  const hint = (meant: number): string =>
    meant >= 0.5 && meant < 1 ? `; did you mean ${Number(meant.toFixed(10))}?` : "";
  if (level < 0.5) refuse(`is the confidence, not the tail probability, and must be at least 0.5${hint(1 - level)}`);
  else if (level > 0.99999) refuse(`must be a decimal of at most 0.99999${hint(level / 100)}`);
});

const HORIZON_HINT = "expected a number of bars, a duration such as 30m, or close";

/** Kept as it is spelled, which is how events and metrics name it. */
export const horizon = z
  .union([z.number(), z.string()], HORIZON_HINT)
  .transform(String)
  .refine((label) => /^(close|[1-9]\d*)$/.test(label) || parseDuration(label) !== undefined, HORIZON_HINT);

/** A list whose every item has been commented out is empty. */
function listOrNothing<T extends z.ZodType>(item: T): z.ZodDefault<z.ZodType<z.output<T>[], z.input<T>[] | null>> {
  const list: z.ZodType<z.output<T>[], z.input<T>[] | null> = z
    .array(item)
    .nullable()
    .transform((items) => items ?? []);
  return list.default([]);
}

/** Nothing at all after a key is an empty map. */
function orEmpty<T extends z.ZodType>(schema: T): z.ZodPreprocess<T> {
  return z.preprocess((value) => value ?? {}, schema);
}

const portfolio = z.strictObject({
  parent: name.optional(),
  /** Units by symbol, or the path of a file of them. */
  positions: z
    .union([text, z.record(symbol, amount)], "expected units by symbol, such as { AAPL: 100 }, or the path of a file")
    .optional(),
  /** Those of a file of positions whose rows the book takes. */
  accounts: z
    .union([z.literal("all"), z.array(text).min(1)], "expected a list of the file's accounts, or all")
    .optional(),
  weights: z.record(symbol, z.number().min(-100).max(100)).optional(),
  optimise: z.enum(OPTIMISED_BOOKS).optional(),
  symbols: z.array(symbol).min(2).optional(),
  capital: positiveAmount.optional(),
});

const limit = z.strictObject({
  id: name.optional(),
  portfolio: name,
  measure: z.enum(LIMIT_MEASURES),
  max: positiveAmount,
  warnAt: z.number().gt(0).lt(1, "is a share of max, such as 0.8").optional(),
  hysteresis: z.number().min(0).max(0.5).default(0.05),
  model: name.optional(),
  confidence: confidence.optional(),
  horizon: horizon.optional(),
  scenario: name.optional(),
  underlying: symbol.optional(),
  curve: name.optional(),
  tenor: name.optional(),
});

export const configSchema = z.strictObject({
  version: z.literal([1, 2], "must be 1 or 2, the versions that this release reads").default(1),
  bar,
  lateness: duration.prefault("2s"),
  idleTimeout: positiveDuration.prefault("5s"),
  maxLag: positiveDuration.optional(),
  clock: z.enum(["auto", "live", "replay"]).default("auto"),
  staleAfter: positiveDuration.optional(),
  maxSpread: z.number().positive().default(0.01),
  offMarketMove: z.number().positive().default(0.005),
  offMarketFill: z.number().positive().optional(),
  currency: currency.default("USD"),
  exchangeRates: z.record(currency, exchangeRate).default({}),
  session: session.prefault("24/7"),
  history: listOf(z.union([text.transform((path) => ({ path })), fileFormat.extend({ path: text })])).optional(),
  fileFormat: fileFormat.default({}),
  sources: listOrNothing(source),
  fills: listOrNothing(fillSource),
  curves: z.record(name, curve).optional(),
  instruments: z.record(symbol, orEmpty(instrument)).default({}),
  officialModel: name.optional(),
  models: z
    .record(name, orEmpty(model))
    .refine((models) => Object.keys(models).length > 0, "must name at least one model")
    .prefault({ main: {} }),
  confidence: listOf(confidence, "expected a decimal such as 0.99, or a list of them").default([0.99]),
  horizons: listOf(horizon).default(["1"]),
  portfolios: z
    .record(name, orEmpty(portfolio))
    .refine((books) => Object.keys(books).length > 0, "must name at least one portfolio")
    .refine((books) => Object.keys(books).length <= MAX_PORTFOLIOS, `may hold at most ${MAX_PORTFOLIOS} portfolios`),
  stress: z.record(name, stress).default({}),
  backtest: orEmpty(backtest).prefault({}),
  limits: listOrNothing(limit),
  escalateAfter: positiveDuration.prefault("15m"),
  sinks: listOrNothing(sink),
  deadLetter: deadLetter.optional(),
  server: server.prefault({}),
  state: text.optional(),
  cluster: orEmpty(cluster).optional(),
  retention: positiveDuration.prefault("7d"),
  maxOutbox: byteSize
    .refine((bytes) => bytes >= 1e6, "must be at least 1MB")
    .prefault(`${DEFAULT_OUTBOX_BYTES / 1e6}MB`),
});

/** As it is written in YAML. */
export type ConfigInput = z.input<typeof configSchema>;
export type Config = z.output<typeof configSchema>;
export type PortfolioConfig = z.output<typeof portfolio>;
export type LimitConfig = z.output<typeof limit>;
