import type { PairState } from "../../figures/across-markets/paired-moves.js";
import type { HistoryState, PastState } from "../../figures/move-history.js";
import { list, map } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { type Fields, record } from "../../schema/records.js";
import { number, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { returnWindow } from "./market.js";

const pastFields: Fields<PastState> = { moves: returnWindow, endsMs: list(number) };

const pair: Schema<PairState> = record({
  markets: list(text),
  rows: returnWindow,
  pending: map(text, number),
  pendingBars: number,
  sinceMs: optional(number),
});

export const historyFields: Fields<HistoryState> = {
  ...pastFields,
  otherMarkets: optional(list(record(pastFields))),
  pairs: optional(list(pair)),
};
