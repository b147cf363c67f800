import type { RefusedTrade } from "../../engine/inputs.js";
import type { WaitingTrade } from "../../pipeline/input/waiting-trades.js";
import type { BookState } from "../../portfolio/book.js";
import type { ContractState, SavedHoldings } from "../../portfolio/contracts.js";
import type { RecordsState } from "../../portfolio/trade-records.js";
import type { BlotterState, PendingTrade, PositionSnapshot, Trade } from "../../portfolio/trades.js";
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
  fixing: optional(
    record({
      resetDay: number,
      seenDay: number,
      rate: number,
      isEstimate: flag,
      given: optional(record({ rate: number, resetDay: optional(number) })),
    }),
  ),
});

export const book: Schema<BookState> = record({
  composition: text,
  own: holdings,
  tradingGains: map(text, number),
  isDayUnknown: optional(flag),
  isBalanced: flag,
  missedFills: optional(record({ sources: list(text), resumedMs: number, isAnswered: optional(flag) })),
  waitingCorrections: optional(list(text)),
});

const header = {
  id: text,
  portfolio: text,
  timeMs: optional<number>(number),
  sender: optional<string>(text),
  confinedTo: optional<readonly string[]>(list(text)),
};
const fill = {
  ...header,
  symbol: text,
  quantity: number,
  price: optional<number>(number),
  corrects: optional<string>(text),
};
const snapshot: Fields<Omit<PositionSnapshot, "kind">> = {
  ...header,
  positions: list(tuple([text, number, optional(number)])),
};

export const trade: Schema<Trade> = union({ fill, snapshot, cancel: { ...header, cancels: text } });

const pendingTrade: Schema<PendingTrade> = union({
  fill: {
    ...fill,
    reverses: optional(text),
    replaces: optional(text),
    isCovered: optional(flag),
    hasNoPast: optional(flag),
  },
  snapshot,
});

export const tradeRecords: Schema<RecordsState> = record({
  byId: map(
    text,
    record({
      trade,
      number,
      receivedMs: number,
      isInForce: flag,
      isIgnored: optional(flag),
      isDismissed: optional(flag),
      booking: optional(
        record({
          timeMs: number,
          units: number,
          day: number,
          entry: optional(record({ value: number, slope: number, dayGain: number })),
          exit: optional(record({ timeMs: number, day: number, dayGain: number })),
          isUnchecked: optional(flag),
        }),
      ),
      doubt: optional(record({ market: number, acknowledgedBy: optional(text) })),
      differences: optional(list(record({ symbol: text, held: number, stated: number }))),
    }),
  ),
  count: number,
  forgottenMs: optional(number),
});

export const blotter: Schema<BlotterState> = record({
  pending: list(pendingTrade),
  newer: map(text, text),
  older: map(text, text),
  taken: list(record({ portfolio: text, symbol: text, quantity: number, timeMs: number })),
  forgottenMs: number,
  snapshotsMs: map(text, number),
  unchecked: optional(list(text)),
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
