import type { RiskEvent } from "../../engine/events.js";
import type { Status } from "../../figures/status.js";
import type { Tail } from "../../math/tails/empirical-tail.js";
import type { Band } from "../../risk/bands/band.js";
import type { ProfitLaw } from "../../risk/losses/profit-law.js";
import { list } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { doubles, number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";

export const status: Schema<Status> = oneOf("ok", "warming", "stale", "incomplete");

export const tail: Schema<Tail> = record({ quantile: number, mean: number });

export const band: Schema<Band> = record({
  low: number,
  high: number,
  es: optional(record({ low: number, high: number })),
});

export const profitLaw: Schema<ProfitLaw> = record({
  volatility: number,
  shortTails: list(tail),
  scenarios: optional(doubles),
  closedForm: optional(record({ mean: number, nu: optional(number), lambda: optional(number) })),
});

export const riskEvent: Schema<RiskEvent> = record({
  type: oneOf("risk"),
  id: text,
  time: text,
  date: text,
  portfolio: text,
  model: text,
  confidence: number,
  horizon: text,
  status,
  reason: optional(text),
  notes: optional(list(text)),
  value: optional(number),
  var: optional(number),
  es: optional(number),
  varLow: optional(number),
  varHigh: optional(number),
  esLow: optional(number),
  esHigh: optional(number),
  dayPnl: optional(number),
  diversification: optional(number),
  correction: optional(number),
  provisional: optional(oneOf(true)),
});
