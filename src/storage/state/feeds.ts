import type { Lapse } from "../../figures/lapses.js";
import type { Clock } from "../../market/bars/bar-builder.js";
import type { BlindSpellsState } from "../../pipeline/feeds/blind-spells.js";
import { list, map } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { span } from "./market.js";

export const clock: Schema<Clock> = oneOf("live", "replay");

export const lapse: Schema<Lapse> = record({
  reason: text,
  source: optional(text),
  symbols: optional(list(text)),
  portfolios: optional(list(text)),
});

export const blindSpells: Schema<BlindSpellsState> = record({
  spells: map(
    text,
    record({ fromMs: number, cause: oneOf("start", "outage", "loss"), resumedMs: map(number, number) }),
  ),
  filled: map(text, span),
  filledThrough: optional(span),
});
