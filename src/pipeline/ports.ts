import type { Observable } from "rxjs";
import type { EngineState } from "../engine/engine.js";
import type { AuditRecord, MonitorEvent } from "../engine/events.js";
import type { Input } from "../engine/inputs.js";
import type { FitOutcome, FitRequest } from "../figures/refit.js";
import type { Incident } from "../limits/incidents.js";
import type { BuilderState } from "../market/bars/bar-builder.js";
import type { PartitionsState } from "../market/bars/partitions.js";
import type { FeedMessage } from "../market/feed.js";
import type { TickBatch } from "../market/ticks.js";
import type { Acknowledged } from "./acknowledged.js";
import type { BlindSpellsState } from "./feeds/blind-spells.js";
import type { SourceSymbolsState } from "./feeds/source-symbols.js";
import type { WaitingTrade } from "./input/waiting-trades.js";

export interface Source<Batch = TickBatch> {
  /** Stored positions are found by it, so it must stay the same from run to run. */
  readonly name: string;
  /** It cannot be read again, so whatever it sends while nobody listens is lost. */
  readonly isLossy?: boolean;
  /** For a source of fills, the only books that it trades in. By default, any. */
  readonly portfolios?: readonly string[];
  /**
   * Connects, and reconnects, until `signal` aborts. Each partition has at most one batch out at a time.
   * A partition that is far ahead of the rest may have its batch held for long, and the rest must keep flowing.
   * @param resumeAt For each partition, the `position` of the last batch that was stored.
   */
  open(signal?: AbortSignal, resumeAt?: ReadonlyMap<number, string>): Observable<Acknowledged<FeedMessage<Batch>>>;
}

/** Takes records in order, one `write` at a time. A `write` that rejects is tried again with the same records. */
export interface Sink<T extends object> {
  /** Its place in the outbox is found by it, so it must stay the same from run to run, and hold no secret. */
  readonly name: string;
  /** It is given alerts and no other events. */
  readonly alertsOnly?: boolean;
  /** Called once at start-up, before any `write`, with the incidents that an earlier run left open. */
  resume?(incidents: readonly Incident[]): void;
  write(records: readonly T[]): Promise<void>;
  /** What `write` does not show: a failure in the background, and how many records were refused for good. */
  health?(): { readonly fault?: string; readonly refused?: number };
  close(): Promise<void>;
}

export type Recipient = Pick<Sink<object>, "name" | "alertsOnly">;

/** Records that wait for their sinks. Each sink has its own place, so none holds up another. */
export interface Outbox<T> {
  /** About how many records it has room for, if it is bounded. */
  readonly capacity?: number;
  /** The sink's oldest undelivered records, and the mark to give `markDelivered` for them. */
  undelivered(sink: Recipient): { records: T[]; mark: number } | undefined;
  markDelivered(sink: Recipient, mark: number): void;
  /** How many records wait for the sink, and how many it has lost because the outbox was full. */
  backlog(sink: Recipient): { waiting: number; dropped: number };
}

export interface JournalEntry {
  readonly input: Input;
  /** On the wall clock. */
  readonly atMs: number;
  /** The models whose fit was due on this bar but not ready, and was not waited for. */
  readonly putOff?: readonly string[];
}

/** The open bars, the fills that are ahead of them, and how far each source has been read. */
export interface IntakeState {
  readonly builder: BuilderState;
  readonly fillPartitions?: PartitionsState;
  readonly waiting?: readonly WaitingTrade[];
  readonly blindSpells?: BlindSpellsState;
  readonly sourceSymbols?: SourceSymbolsState;
}

/** All that is needed to go on. It shares arrays with the running monitor, so a store must write it out at once. */
export interface Checkpoint {
  readonly engine: EngineState;
  readonly intake: IntakeState;
  /** The end of the last bar that the engine was given. */
  readonly lastBarMs: number;
}

export interface Commit {
  readonly entries: readonly JournalEntry[];
  readonly events: readonly MonitorEvent[];
  readonly audit: readonly AuditRecord[];
  /** As of the last of the entries. */
  readonly checkpoint?: Checkpoint;
}

export interface Recovery {
  readonly checkpoint: Checkpoint;
  /** Those since the checkpoint. */
  readonly entries: Iterable<JournalEntry>;
  /** How many they are, known before any is read. */
  readonly entryCount: number;
}

/** Under `cap` and `disk` no alert is lost, and under `cap_alerts` nothing else. */
export type LossCause = "cap" | "cap_alerts" | "disk" | "retention" | "damage";

export type StorePart = "checkpoint" | "outbox" | "audit";

export interface StoreStatus {
  readonly outboxBytes: number;
  readonly maxOutboxBytes: number;
  /** Events that sinks have lost since the process began. */
  readonly lost: Readonly<Record<LossCause, number>>;
  /** The rest are only for a store on disk. The unused bytes are part of the file, and are filled before it grows. */
  readonly bytes?: { readonly file: number; readonly wal: number; readonly unused: number };
  readonly diskFreeBytes?: number;
  /** Whether this process has met damage there. */
  readonly damaged?: Readonly<Record<StorePart, boolean>>;
}

export interface Store extends Outbox<MonitorEvent> {
  /** Whether it outlasts the process, and so needs entries and checkpoints. */
  readonly isDurable: boolean;
  /** Undefined for a new store. */
  recover(): Recovery | undefined;
  /**
   * All of it or none, except that any checkpoint but a run's first may follow later, or be lost in a crash.
   * After a store's first checkpoint the engine may change only by entries, as they stand in for a damaged one.
   */
  commit(commit: Commit): void;
  /** Oldest first: up to `limit` records with numbers above `after`. A notice stands in for any that is damaged. */
  auditTrail(after: number, limit: number): (AuditRecord & { readonly number: number })[];
  /** The number of the newest record, or 0. */
  auditEnd(): number;
  status(): StoreStatus;
}

/** Runs fits, usually in other threads. */
export type Fitter = (request: FitRequest) => Promise<FitOutcome>;

/** The part of pino's interface that Tailwatch uses. */
export type Log = Record<"debug" | "info" | "warn" | "error", (message: string) => void>;
