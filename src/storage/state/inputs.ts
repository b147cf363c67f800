import type { Command, HistoryBacktest, Input, Upkeep } from "../../engine/inputs.js";
import { list, tuple } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { type Kinds, record, union } from "../../schema/records.js";
import { flag, number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { notice } from "./alerts.js";
import { definition } from "./definition.js";
import { clock, lapse } from "./feeds.js";
import { bar } from "./market.js";
import { refusedTradeFields, trade } from "./portfolio.js";

const signed = { by: text, comment: text };

/** Those that a cluster's journal holds just as the engine takes them. */
export const DIRECT_INPUTS: Kinds<Extract<Input, { kind: "start" }> | Upkeep | Command> = {
  start: {},
  feed: {
    notices: list(tuple([text, notice])),
    outage: optional(text),
    isOver: optional(flag),
    lapses: optional(list(lapse)),
  },
  "feed-clock": { clock },
  "price-gap": { source: text, since: list(tuple([text, number])), untilMs: number },
  "fill-gap": { source: text, portfolios: optional(list(text)), resumedMs: number },
  clock: {},
  acknowledge: { incident: text, ...signed },
  comment: { incident: text, ...signed },
  "request-limit": { limit: text, max: number, expiresMs: number, ...signed },
  "approve-limit": { id: text, ...signed },
  "reject-limit": { id: text, ...signed },
  "revoke-limit": { id: text, ...signed },
};

export const historyBacktest: Schema<HistoryBacktest> = record({ horizons: list(list(text)), lastDay: number });

export const input: Schema<Input> = union({
  bar: { bar, isHistory: flag, backtest: optional(historyBacktest), isBackfill: optional(oneOf(true)) },
  configure: { definition },
  trades: { trades: list(trade), retentionMs: optional(number) },
  "refused-trade": refusedTradeFields,
  ...DIRECT_INPUTS,
});
