import type { Definition, ModelDefinition } from "../../definition/definition.js";
import type { InstrumentDefinition } from "../../instruments/catalogue.js";
import { STORED_TERMS } from "../../instruments/terms.js";
import { LIMIT_MEASURES, type LimitDefinition } from "../../limits/limit.js";
import { CALENDAR_NAMES } from "../../market/hours/named-calendars.js";
import type { Session, WeeklyHours } from "../../market/hours/session.js";
import type { Composition } from "../../portfolio/book.js";
import type { StressDefinition } from "../../risk/stress.js";
import { list, tuple } from "../../schema/collections.js";
import { encodedOnce } from "../../schema/encoded-once.js";
import { either, optional } from "../../schema/modifiers.js";
import { record, union } from "../../schema/records.js";
import { flag, number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { methodName, methodSettings, withKnownSettings } from "../methods/settings.js";

export const session: Schema<Session> = record({
  base: either(
    oneOf(...CALENDAR_NAMES),
    record<WeeklyHours>({
      timezone: text,
      hours: list(record({ openMinute: number, closeMinute: number })),
      weekdays: list(number),
    }),
  ),
  holidays: list(number),
  earlyCloses: list(tuple([number, number])),
});

const instrument: Schema<InstrumentDefinition> = record({
  symbol: text,
  session: optional(session),
  differences: flag,
  inverted: flag,
  actions: list(record({ day: number, ratio: number, dividend: number })),
  multiplier: number,
  margined: flag,
  exchangeRate: optional(record({ symbol: text, inverted: flag })),
  exchangeRates: optional(list(tuple([text, record({ symbol: text, inverted: flag })]))),
  terms: optional(STORED_TERMS),
  proxies: optional(list(record({ symbol: text, beta: number }))),
});

export const modelDefinition: Schema<ModelDefinition> = withKnownSettings(
  record({
    name: text,
    method: methodName,
    methodSettings,
    window: number,
    refitEvery: number,
    refitDelay: number,
    seasonality: flag,
    optionTreatment: optional(oneOf("full", "delta-gamma", "delta")),
    universe: optional(list(text)),
  }),
);

const composition: Schema<Composition> = union({
  units: { positions: list(tuple([text, number])) },
  weights: { capital: number, weights: list(tuple([text, number])) },
  "min-variance": { capital: number, symbols: list(text) },
  "min-var": { capital: number, symbols: list(text) },
});

const limit: Schema<LimitDefinition> = record({
  id: text,
  portfolio: text,
  measure: oneOf(...LIMIT_MEASURES),
  max: number,
  warnAt: optional(number),
  hysteresis: number,
  model: text,
  confidence: number,
  horizon: text,
  scenario: optional(text),
  underlying: optional(text),
  curve: optional(text),
  tenor: optional(text),
});

const stress: Schema<StressDefinition> = record({
  name: text,
  shocks: list(tuple([text, number])),
  propagate: flag,
  volatility: optional(list(record({ underlying: optional(text), relative: number, points: number }))),
  curves: optional(list(record({ curve: text, shifts: list(record({ days: number, basisPoints: number })) }))),
});

const wholeDefinition: Schema<Definition> = record({
  barMs: number,
  staleAfterMs: number,
  escalateAfterMs: number,
  currency: text,
  session,
  instruments: list(instrument),
  models: list(modelDefinition),
  officialModel: text,
  confidences: list(number),
  horizons: list(record({ label: text, bars: either(number, oneOf("close")), days: optional(number) })),
  portfolios: list(record({ name: text, parent: optional(text), composition })),
  limits: list(limit),
  stress: list(stress),
  backtest: record({ window: number, falseAlarmsPerYear: number, threshold: optional(number), costOfCapital: number }),
  backtestsHistory: optional(flag),
  offMarketFill: optional(number),
  curves: optional(
    list(
      record({
        name: text,
        quotes: oneOf("par", "zero"),
        currency: text,
        tenors: list(record({ tenor: text, symbol: text, months: number, days: number })),
      }),
    ),
  ),
  aliases: optional(list(tuple([text, text]))),
});

/** It is in every checkpoint, and may describe a whole exchange. */
export const definition: Schema<Definition> = encodedOnce(wholeDefinition);
