import type { RefusedTrade } from "../../engine/inputs.js";
import type { WaitingTrade } from "../../pipeline/input/waiting-trades.js";
import type { BookState } from "../../portfolio/book.js";
import type { ContractState, SavedHoldings } from "../../portfolio/contracts.js";
import type { BlotterState, Trade } from "../../portfolio/trades.js";
import { list, map, tuple } from "../../schema/collections.js";
import { either, optional, shared } from "../../schema/modifiers.js";
import { type Fields, record, union } from "../../schema/records.js";
import { flag, number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";

export const holdings: Schema<SavedHoldings> = shared(record({ symbols: list(text), quantities: list(number) }));

export const contract: Schema<ContractState> = record({
  dayGain: number,
  statedAtSplits: list(number),
  settlement: optional(number),
});

export const book: Schema<BookState> = record({
  composition: text,
  own: holdings,
  tradingGains: map(text, number),
  isDayUnknown: optional(flag),
  isBalanced: flag,
  missedFills: optional(record({ sources: list(text), resumedMs: number, isAnswered: optional(flag) })),
});

const header = { id: text, portfolio: text, timeMs: optional<number>(number) };

export const trade: Schema<Trade> = union({
  fill: { ...header, symbol: text, quantity: number, price: optional(number) },
  snapshot: { ...header, positions: list(tuple([text, number, optional(number)])) },
});

export const blotter: Schema<BlotterState> = record({
  pending: list(trade),
  newer: map(text, text),
  older: map(text, text),
  taken: list(record({ portfolio: text, symbol: text, quantity: number, timeMs: number })),
  forgottenMs: number,
  snapshotsMs: map(text, number),
});

export const waitingTrade: Schema<WaitingTrade> = record({
  source: text,
  raw: text,
  trade: either(text, trade),
  line: optional(number),
});

export const refusedTradeFields: Fields<RefusedTrade> = {
  source: text,
  cause: text,
  raw: text,
  isSenderTold: optional(oneOf(true)),
};
