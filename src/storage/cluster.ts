import type { FollowerState } from "../cluster/follower.js";
import type { Letter } from "../cluster/letter.js";
import type { JournalRecord, Message, Setup } from "../cluster/records.js";
import type { BarCheckpoint, Head, Published, ShardCheckpoint, ShardProgress } from "../cluster/stored-state.js";
import { list, map } from "../schema/collections.js";
import { either, optional } from "../schema/modifiers.js";
import { type Fields, record, union } from "../schema/records.js";
import { bytes, flag, number, oneOf, text } from "../schema/scalars.js";
import type { Schema } from "../schema/schema.js";
import { untyped } from "../schema/schema.js";
import { journalRecordFrom, publishedFrom, shardCheckpointFrom } from "./format-1.js";
import { barBuilder, openBars, partitions } from "./state/bar-builder.js";
import { definition } from "./state/definition.js";
import { engine } from "./state/engine.js";
import { clock } from "./state/feeds.js";
import { DIRECT_INPUTS, historyBacktest } from "./state/inputs.js";
import { bar } from "./state/market.js";
import { trade, waitingTrade } from "./state/portfolio.js";
import { type StoredType, storedType } from "./stored-type.js";

const setupFields: Fields<Setup> = {
  definition,
  rules: record({
    latenessMs: number,
    idleTimeoutMs: number,
    maxLagMs: optional(number),
    clock: optional(clock),
    retentionMs: optional(number),
    maxSpread: number,
    offMarketMove: number,
  }),
  sources: record({ ticks: list(text), fills: list(text) }),
};

const setup: Schema<Setup> = record(setupFields);

const eventTime = {
  timeMs: number,
  closedMs: optional<number>(number),
  hasBacklog: flag,
  idleMs: optional<number>(number),
};

const message: Schema<Message> = union({
  setup: setupFields,
  report: {
    topic: text,
    partition: number,
    partitions: number,
    ...eventTime,
    bars: list(bar),
    trades: list(waitingTrade),
    latestUsedMs: number,
    nonPositive: list(text),
    lostFromMs: optional(number),
    readMs: optional(number),
  },
  history: { bar, backtest: optional(historyBacktest) },
  submission: { trades: list(either(text, trade)), submitted: optional(record({ source: text, raws: list(text) })) },
  ...DIRECT_INPUTS,
});

export const JOURNAL_RECORD = storedType<JournalRecord>(
  "a record of the journal",
  record({ message, atMs: number, ticket: optional(text) }),
  journalRecordFrom,
);

/** What one partition of state holds. */
export interface StoredState<State, Progress> {
  readonly checkpoint: StoredType<State>;
  readonly head: StoredType<Head<Progress>>;
}

function headOf<Progress>(progress: Schema<Progress>): StoredType<Head<Progress>> {
  return storedType<Head<Progress>>("a head of state", record({ checkpointOffset: number, progress }));
}

const BARE_HEAD = headOf<null>(oneOf(null));

export const SETUP_STATE: StoredState<Published, null> = {
  checkpoint: storedType<Published>(
    "the setup",
    record({ setup, startMs: number, firstOffsets: map(text, list(number)) }),
    publishedFrom,
  ),
  head: BARE_HEAD,
};

function readerState<State>(reporter: Schema<State>): StoredState<BarCheckpoint<State>, null> {
  const checkpoint = record<BarCheckpoint<State>>({
    offset: number,
    reporter,
    unconfirmed: list(number),
    topicId: optional(text),
  });
  return { checkpoint: storedType<BarCheckpoint<State>>("a bar builder's checkpoint", checkpoint), head: BARE_HEAD };
}

export const TICKS_STATE = readerState(barBuilder);
export const FILLS_STATE = readerState(partitions);

const follower: Schema<FollowerState> = record({
  setup,
  engine,
  lastBarMs: number,
  merger: record({
    progress: map(
      text,
      list(
        record({
          ...eventTime,
          pricedMs: optional(number),
          offeredMs: number,
          vouchedMs: number,
          offeredAtMs: optional(number),
        }),
      ),
    ),
    open: openBars,
  }),
  waiting: list(waitingTrade),
  steps: number,
});

export const SHARD_STATE: StoredState<ShardCheckpoint, ShardProgress> = {
  checkpoint: storedType<ShardCheckpoint>(
    "a shard's checkpoint",
    record({ offset: number, unfinished: map(text, list(bytes)), follower }),
    shardCheckpointFrom,
  ),
  head: headOf(record<ShardProgress>({ steps: number, lastBarMs: number, delivered: optional(map(text, number)) })),
};

export function letterOf<Question, Answer>(
  question: Schema<Question>,
  answer: Schema<Answer>,
): StoredType<Letter<Question, Answer>> {
  const letter = union<Letter<unknown, unknown>>({
    question: { id: text, shards: list(number), question: untyped(question) },
    answer: { id: text, shard: number, answer: untyped(answer) },
  });
  return storedType<Letter<unknown, unknown>>("a request or answer", letter) as StoredType<Letter<Question, Answer>>;
}
