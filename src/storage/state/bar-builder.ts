import type { BuilderState } from "../../market/bars/bar-builder.js";
import type { OpenBarsState } from "../../market/bars/open-bars.js";
import type { PartitionState, PartitionsState } from "../../market/bars/partitions.js";
import type { TapeState } from "../../market/bars/symbol-tape.js";
import type { Rejection, TickColumns, TradeId } from "../../market/ticks.js";
import { list, map } from "../../schema/collections.js";
import { either, optional, shared } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { flag, number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { span } from "./market.js";

export const openBars: Schema<OpenBarsState> = record({
  bars: list(record({ span, cells: map(text, record({ span, timeMs: number, price: number })) })),
  closedThroughMs: number,
});

/** Held ticks are found by this very object. */
export const partition: Schema<PartitionState> = shared(
  record({
    status: oneOf("down", "backlog", "caught up", "ended"),
    timeMs: number,
    quietMs: number,
    position: optional(text),
  }),
);

export const partitions: Schema<PartitionsState> = map(text, map(number, partition));

const tradeId: Schema<TradeId> = either(number, text);

const ticks: Schema<TickColumns> = record({
  symbols: list(text),
  timesMs: list(number),
  bids: list(number),
  asks: list(number),
  tradeIds: list(optional(tradeId)),
  areCloses: flag,
});

const rejection: Schema<Rejection> = record({
  reason: oneOf(
    "malformed",
    "oversized",
    "bad_symbol",
    "bad_price",
    "bad_time",
    "future",
    "late",
    "duplicate",
    "non_positive_price",
    "zero_quote",
    "crossed_quote",
    "wide_quote",
    "off_market",
    "market_closed",
    "too_many_symbols",
  ),
  raw: text,
  symbol: optional(text),
  cause: optional(text),
});

const tape: Schema<TapeState> = record({
  trades: record({
    newer: map(tradeId, number),
    older: map(tradeId, number),
    kept: optional(record({ ids: list(tradeId), timesMs: list(number), prices: list(number) })),
  }),
  prints: record({ market: number, doubted: number, typicalMove: number, moves: number }),
  withheld: optional(rejection),
  day: optional(number),
  seenMs: optional(number),
});

export const barBuilder: Schema<BuilderState> = record({
  open: openBars,
  partitions: optional(partitions),
  held: optional(map(partition, ticks)),
  tapes: optional(map(text, tape)),
});
