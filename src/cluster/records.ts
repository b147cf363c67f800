import type { Definition } from "../definition/definition.js";
import type { Command, HistoryBacktest, Instruction, Upkeep } from "../engine/inputs.js";
import type { Bar } from "../market/bars/bar.js";
import type { TickRules } from "../market/bars/bar-builder.js";
import type { Submitted } from "../pipeline/input/trade-inputs.js";
import type { WaitingTrade } from "../pipeline/input/waiting-trades.js";
import type { Trade } from "../portfolio/trades.js";

/** What every instance must agree on. It comes from Kafka and not from each one's own file. */
export interface Setup {
  readonly definition: Definition;
  readonly rules: TickRules;
  /** Topics. */
  readonly sources: { readonly ticks: readonly string[]; readonly fills: readonly string[] };
}

/** What a bar builder has to say of one partition of ticks or fills. */
export interface Report {
  readonly topic: string;
  readonly partition: number;
  /** How many the topic has, so that bars wait for one that has not yet reported. */
  readonly partitions: number;
  /** The partition's event time. */
  readonly timeMs: number;
  /** Its part of every bar that ends by this time is in this report or an earlier one. Fills have none. */
  readonly closedMs?: number;
  readonly hasBacklog: boolean;
  /** On the builder's wall clock. Release 0.1.0 gave none, and its reports must still give the steps that they gave. */
  readonly readMs?: number;
  /** How long it has been quiet, if that makes it idle. Its open bars have then been reported as well. */
  readonly idleMs: number | undefined;
  /** Its own part of each bar, with the time of each price. */
  readonly bars: readonly Bar[];
  readonly trades: readonly WaitingTrade[];
  /** The time of the latest tick that went into a bar. */
  readonly latestUsedMs: number;
  /** Symbols whose prices were rejected for not being above zero. */
  readonly nonPositive: readonly string[];
  /** Records after this event time expired before they were read. It comes with the first bars since, if of ticks. */
  readonly lostFromMs?: number;
}

/** A topic's name as a source. */
export function sourceOf(topic: string): string {
  return `kafka:${topic}`;
}

export type Message =
  | ({ readonly kind: "setup" } & Setup)
  | ({ readonly kind: "report" } & Report)
  | { readonly kind: "history"; readonly bar: Bar; readonly backtest?: HistoryBacktest }
  /** Trades from the API, to be booked all or none. */
  | { readonly kind: "submission"; readonly trades: readonly (Trade | string)[]; readonly submitted?: Submitted }
  | Extract<Instruction, { kind: "start" }>
  | Upkeep
  | Command;

/** The journal is one partition, so every shard takes the same records in the same order. */
export interface JournalRecord {
  readonly message: Message;
  /** On its writer's wall clock. */
  readonly atMs: number;
  /** Lets a writer that waits for the verdict know its own record. */
  readonly ticket?: string;
}
