import type { Bar } from "../../market/bars/bar.js";
import type { DoubtedJump } from "../../market/doubted-jump.js";
import type { Span } from "../../market/hours/bar-grid.js";
import type { MarketState } from "../../market/market.js";
import type { ScalerState } from "../../market/return-scaler.js";
import type { RiskFactorState } from "../../market/risk-factor.js";
import type { SeasonalityState } from "../../market/seasonality.js";
import type { WindowState } from "../../models/return-window.js";
import { list, map } from "../../schema/collections.js";
import { optional, shared } from "../../schema/modifiers.js";
import { type Fields, record } from "../../schema/records.js";
import { bytes, doubles, flag, number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";

const spanFields: Fields<Span> = { startMs: number, endMs: number, day: number };
export const span: Schema<Span> = shared(record(spanFields));

export const bar: Schema<Bar> = record({
  ...spanFields,
  symbols: list(text),
  prices: list(number),
  timesMs: optional(list(number)),
});

const riskFactor: Schema<RiskFactorState> = record({
  price: optional(number),
  isAnchored: flag,
  splitFactor: number,
  quietBars: number,
  quietMs: number,
  actionsThroughDay: optional(number),
  isFromFill: optional(flag),
  habits: optional(
    record({
      stillBars: number,
      stillMs: number,
      pricedBars: number,
      unchangedBars: number,
      absentBars: number,
      longestAbsence: number,
      usualAbsence: number,
    }),
  ),
  missed: optional(record({ day: number, untilMs: number, bars: number })),
  refusal: optional(text),
});

const doubtedJump: Schema<DoubtedJump> = record({
  symbol: text,
  kind: oneOf("split", "unit"),
  ratio: number,
  move: number,
  endMs: number,
  fromDay: number,
  day: number,
  stage: oneOf("open", "undone", "withdrawn", "declared"),
  laterMoves: number,
  isRestated: optional(flag),
});

export const market: Schema<MarketState> = record({
  span: optional(span),
  riskFactors: map(text, riskFactor),
  others: map(text, number),
  othersSeen: optional(map(text, span)),
  jumps: optional(list(doubtedJump)),
});

const seasonality: Schema<SeasonalityState> = record({
  totals: doubles,
  days: doubles,
  scales: doubles,
  today: optional(number),
  symbolsToday: map(text, record({ sizes: doubles, counts: doubles })),
});

export const scaler: Schema<ScalerState> = record({
  elapsed: map(text, number),
  seasons: map(text, seasonality),
  allowances: optional(map(text, record({ variance: number, bars: number, filtered: number }))),
});

export const returnWindow: Schema<WindowState> = record({
  length: number,
  bars: number,
  columns: map(text, record({ values: doubles, observed: bytes, observations: number, nonZero: number })),
});
