import { Subject } from "rxjs";
import type { Input } from "../engine/inputs.js";
import { REJECTION_REASONS, type Rejection, type RejectionReason } from "../market/ticks.js";
import { formatTime } from "../market/time.js";
import { MemoryOutbox } from "./delivery/memory-outbox.js";
import { SinkWorker } from "./delivery/sink-worker.js";
import type { Taken } from "./input/intake.js";
import type { Log, Sink } from "./ports.js";
import type { Step } from "./stepper.js";

export interface DeadLetter {
  /** On the wall clock. */
  readonly at: string;
  readonly reason: RejectionReason | "bad_fill";
  readonly raw: string;
  readonly cause?: string;
}

const MAX_WAITING_LETTERS = 20_000;
const MAX_SYMBOLS_NAMED = 100;

/** Counts what came in, and sends what was rejected to the dead-letter sink. The counts start at each process. */
export class Counters {
  ticks = 0;
  bars = 0;
  fills = 0;
  /** These two leave out the API, whose callers are told what became of their fills. */
  streamedFills = 0;
  refusedFills = 0;
  readonly rejected = new Map<RejectionReason, number>(REJECTION_REASONS.map((reason) => [reason, 0]));
  readonly nonPositiveSymbols = new Set<string>();
  /** The time that each bar took, from its close to its events. */
  readonly barDurationsMs$ = new Subject<number>();
  readonly sinkWorker: SinkWorker<DeadLetter> | undefined;
  private readonly letters: MemoryOutbox<DeadLetter>;

  constructor(deadLetter: Sink<DeadLetter> | undefined, log: Log) {
    this.letters = new MemoryOutbox(deadLetter ? [deadLetter] : [], MAX_WAITING_LETTERS, undefined, undefined, { log });
    this.sinkWorker = deadLetter && new SinkWorker(deadLetter, this.letters, log);
  }

  noteTaken({ arrival, closed }: Taken): void {
    if (arrival.kind === "ticks" && arrival.message.kind === "batch") this.ticks += arrival.message.batch.length;
    if (arrival.kind === "fills" && arrival.message.kind === "batch")
      this.streamedFills += arrival.message.batch.length;
    this.noteRejections(closed.rejections);
  }

  noteDuration({ entry: { input }, durationMs }: Step): void {
    if (input.kind === "bar" && !input.isHistory) this.barDurationsMs$.next(durationMs);
  }

  noteInput(input: Input): void {
    if (input.kind === "bar" && !input.isHistory) this.bars++;
    if (input.kind === "trades") this.fills += input.trades.length;
    if (input.kind !== "refused-trade" || input.isSenderTold) return;
    this.refusedFills++;
    this.post([{ reason: "bad_fill", raw: input.raw, cause: input.cause }]);
  }

  noteRejections(rejections: readonly Rejection[]): void {
    for (const { reason, symbol } of rejections) {
      this.rejected.set(reason, (this.rejected.get(reason) ?? 0) + 1);
      if (reason === "non_positive_price" && symbol && this.nonPositiveSymbols.size < MAX_SYMBOLS_NAMED)
        this.nonPositiveSymbols.add(symbol);
    }
    // A tick outside trading hours is not faulty, and there may be millions.
    if (this.sinkWorker)
      this.post(
        rejections
          .filter(({ reason }) => reason !== "market_closed")
          .map(({ reason, raw, cause }) => ({ reason, raw, ...(cause && { cause }) })),
      );
  }

  private post(letters: readonly Omit<DeadLetter, "at">[]): void {
    if (letters.length === 0) return;
    const at = formatTime(Date.now());
    this.letters.add(letters.map((letter) => ({ at, ...letter })));
    this.sinkWorker?.wake();
  }
}
