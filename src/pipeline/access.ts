import type { Observable } from "rxjs";
import type { AuditRecord, MonitorEvent } from "../engine/events.js";
import type { Command } from "../engine/inputs.js";
import type { Queries } from "../engine/queries/queries.js";
import type { Admission } from "../engine/queries/reports.js";
import type { Trade } from "../portfolio/trades.js";
import type { Counters } from "./counters.js";
import type { SinkWorker } from "./delivery/sink-worker.js";
import type { FeedView } from "./feeds/feed-watch.js";
import type { Submitted } from "./input/trade-inputs.js";
import type { Store } from "./ports.js";
import type { Step } from "./stepper.js";

/** One running engine, as the API uses it: that of a single monitor, or of one shard of a cluster. */
export interface EngineAccess {
  /** Undefined during start-up. It may be in the middle of a bar: read only what it has published, or use `ask`. */
  readonly engine: Queries | undefined;
  readonly watch: FeedView;
  /** Reads the engine between two inputs. */
  ask<T>(query: (engine: Queries) => T): Promise<T>;
  /** Resolves once the command is stored. */
  command(command: Command): Promise<void>;
  /** Applies all of the trades, or none if any is refused. A string stands for a trade that could not be read. */
  submitTrades(trades: readonly (Trade | string)[], submitted?: Submitted): Promise<Admission>;
}

export type SinkStatus = Pick<SinkWorker<object>, "delivered" | "failures" | "fault" | "backlog"> & {
  readonly sink: { readonly name: string };
};

/** One process, as its metrics and probes see it. */
export interface Instance {
  /** Those that it runs at the moment. No two hold the same book. */
  readonly engines: readonly Queries[];
  /** Each input with what it gave, once that is safely stored. */
  readonly steps$: Observable<Step>;
  readonly counters: Counters;
  /** Undefined where the feeds are judged by another instance. */
  readonly watch: EngineAccess["watch"] | undefined;
  readonly isReady: boolean;
  readonly whyNotReady?: string;
  /** How far start-up has come, until it is over. */
  readonly progress?: string;
  readonly sinkWorkers: readonly SinkStatus[];
  /** A cluster has none. */
  readonly store?: Pick<Store, "status">;
}

/** Events of the whole firm, in order for each book. */
export interface News {
  readonly events: readonly MonitorEvent[];
  /** Some series may be gone, or some events missed, which no event says. */
  readonly needsSnapshot: boolean;
  /** Figures have been marked as stale because of a feed, and no event will take that back. */
  readonly isMarked?: boolean;
}

export type NumberedAuditRecord = AuditRecord & { readonly number: number };

export interface AuditTrail {
  /** Oldest first: up to `limit` records with higher numbers. */
  after(number: number, limit: number): Promise<NumberedAuditRecord[]>;
  /** No record has a higher number. */
  end(): Promise<number>;
}

/** Whom a question is for: every shard, the one that has a book, or the lead, which knows all that they have in common. */
export type Scope = "all" | "lead" | { readonly portfolio: string };

/** Answers a question from one engine. Both are plain data, as they may cross to another process. */
export type Respondent<Question, Answer> = (access: EngineAccess, question: Question) => Promise<Answer>;

/** All the books, wherever their engines run. */
export interface Firm<Question, Answer> {
  readonly news$: Observable<News>;
  readonly audit: AuditTrail;
  /** One answer from each engine in the scope. */
  consult(scope: Scope, question: Question): Promise<Answer[]>;
}
