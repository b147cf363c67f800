import { setTimeout as sleep } from "node:timers/promises";
import { concatMap, finalize, lastValueFrom, map, merge, type Observable, Subject } from "rxjs";
import type { Definition } from "../engine/definition.js";
import type { Engine } from "../engine/engine.js";
import type { MonitorEvent } from "../engine/events.js";
import type { Command } from "../engine/inputs.js";
import { Refusal } from "../errors.js";
import type { TickRules } from "../market/bars/bar-builder.js";
import type { TradeMessage } from "../portfolio/trade-codec.js";
import type { Trade } from "../portfolio/trades.js";
import { type Admission, admit, instructionsForAllOrNone, type Submitted } from "./admission.js";
import type { Courier } from "./courier.js";
import { Dispatcher } from "./dispatcher.js";
import { FeedWatch } from "./feed-watch.js";
import { futureFault } from "./intake.js";
import { Ledger } from "./ledger.js";
import { type Parcel, parcels } from "./parcel.js";
import type { Fitter, Log, Sink, Source, Store } from "./ports.js";
import { recover, warmUp } from "./start-up.js";
import type { Step } from "./stepper.js";
import { type DeadLetter, Tally } from "./tally.js";

export interface MonitorOptions {
  readonly definition: Definition;
  readonly rules: TickRules;
  readonly sources: readonly Source[];
  readonly fills?: readonly Source<TradeMessage[]>[];
  /** Opened only if the store holds nothing. */
  readonly history?: () => Promise<Source>;
  readonly sinks: readonly Sink<MonitorEvent>[];
  readonly deadLetter?: Sink<DeadLetter>;
  readonly store: Store;
  readonly fit: Fitter;
  readonly log: Log;
  /** A live monitor watches the wall clock and runs until it is stopped. A replay ends with its sources. */
  readonly isLive: boolean;
}

interface Task {
  run(dispatcher: Dispatcher): Promise<void>;
  /** Whether its sender should go on waiting after it has been run. */
  mustWait?(dispatcher: Dispatcher): boolean;
}

const PULSE_MS = 100;
const MAX_WAITING_REQUESTS = 1000;
const CLOSING_PATIENCE_MS = 3000;

/** The RxJS graph: ticks, fills, pulses and requests are merged into one queue, and taken one at a time. */
export class Monitor {
  readonly tally: Tally;
  readonly watch: FeedWatch;
  private readonly ledger: Ledger;
  private readonly requests$ = new Subject<Parcel<Task>>();
  private readonly unanswered = new Set<(error: Error) => void>();
  private dispatcher: Dispatcher | undefined;
  private isRunning = false;
  private held: Parcel<Task>[] = [];

  constructor(private readonly options: MonitorOptions) {
    const { sources, fills = [], store, sinks, deadLetter, log } = options;
    this.tally = new Tally(deadLetter, log);
    this.watch = new FeedWatch(
      [...sources, ...fills].map(({ name }) => name),
      Date.now(),
    );
    this.ledger = new Ledger(store, sinks, log);
  }

  /** Each input with what it gave, once that is safely stored. */
  get steps$(): Observable<Step> {
    return this.ledger.steps$;
  }

  /** Undefined during start-up. It may be in the middle of a bar: read only what it has published, or use `ask`. */
  get engine(): Engine | undefined {
    return this.dispatcher?.engine;
  }

  get isReady(): boolean {
    return this.isRunning && this.watch.allConnected;
  }

  get couriers(): readonly Pick<Courier<object>, "delivered" | "failures" | "fault" | "backlog" | "sink" | "close">[] {
    return [...this.ledger.couriers, ...(this.tally.courier ? [this.tally.courier] : [])] as Courier<object>[];
  }

  get store(): Store {
    return this.options.store;
  }

  /** Resolves when the sources have ended or `signal` has stopped them, with how many records no sink took. */
  async run(signal: AbortSignal): Promise<number> {
    const stop = new AbortController();
    let undelivered = 0;
    try {
      await this.follow(AbortSignal.any([signal, stop.signal]), stop);
    } finally {
      stop.abort();
      this.isRunning = false;
      for (const reject of this.unanswered) reject(new Refusal("unavailable", "The monitor has stopped"));
      for (const left of await Promise.all(this.couriers.map((courier) => courier.close(CLOSING_PATIENCE_MS))))
        undelivered += left;
      this.ledger.steps$.complete();
    }
    return undelivered;
  }

  /** Reads the engine between two inputs. */
  async ask<T>(query: (engine: Engine) => T): Promise<T> {
    // A query changes nothing, so whatever it throws is its caller's concern and not the monitor's.
    const [answer] = await this.request(({ engine }) => Promise.allSettled([(async () => query(engine))()]));
    if (answer.status === "rejected") throw answer.reason;
    return answer.value;
  }

  /** Resolves once the command is stored. */
  command(command: Command): Promise<void> {
    return this.request(async (dispatcher) => {
      await dispatcher.passDeadlines();
      await dispatcher.instruct(command);
    });
  }

  /** Applies all of the trades, or none if any is refused. A string stands for a trade that could not be read. */
  submitTrades(trades: readonly (Trade | string)[], submitted?: Submitted): Promise<Admission> {
    return this.request(async (dispatcher) => {
      const admission = admit(
        dispatcher.engine,
        trades.map((trade) => (typeof trade === "string" ? trade : (futureFault(trade, Date.now()) ?? trade))),
      );
      for (const instruction of instructionsForAllOrNone(dispatcher.engine, admission, submitted))
        await dispatcher.instruct(instruction);
      return admission;
    });
  }

  reload(definition: Definition, rules: TickRules): Promise<void> {
    return this.request((dispatcher) => dispatcher.reconfigure(definition, rules, false));
  }

  private async follow(signal: AbortSignal, stop: AbortController): Promise<void> {
    const dispatcher = await this.start(signal);
    if (!dispatcher) return;
    const { sources, fills = [], isLive } = this.options;
    const { builder, fillPartitions } = dispatcher.intake;
    const ticks = sources.map((source) =>
      asTasks(source.open(signal, builder.partitions.positionsOf(source.name)), (message) => ({
        run: (current) => current.ticks(message),
        mustWait: ({ intake }) => message.kind === "batch" && intake.builder.isTooFarAhead(message),
      })),
    );
    const trades = fills.map((source) =>
      asTasks(source.open(signal, fillPartitions.positionsOf(source.name)), (message) => ({
        run: (current) => current.fills(message),
        mustWait: ({ intake }) => intake.hasTooManyTrades,
      })),
    );
    const clock = isLive
      ? [asTasks(pulses(signal), (elapsedMs) => ({ run: (current) => current.pulse(elapsedMs) }))]
      : [];
    const feeds$ = merge(...ticks, ...trades, ...clock).pipe(finalize(() => this.requests$.complete()));
    this.isRunning = true;
    await lastValueFrom(
      merge(this.requests$, feeds$).pipe(
        concatMap((parcel) => this.take(parcel, dispatcher)),
        finalize(() => stop.abort()),
      ),
      { defaultValue: undefined },
    );
    this.ledger.commit(() => dispatcher.checkpoint());
  }

  private async start(signal: AbortSignal): Promise<Dispatcher | undefined> {
    const { definition, rules, sources, fills = [], store, fit, history, isLive } = this.options;
    const { ledger, tally, watch } = this;
    const recovery = store.recover();
    const past =
      recovery || !history
        ? undefined
        : {
            source: await history(),
            untilMs: isLive ? Date.now() : Number.POSITIVE_INFINITY,
            onRejections: tally.noteRejections.bind(tally),
          };
    const beginning = await (recovery ? recover(recovery, fit) : warmUp(definition, rules, fit, past, signal));
    if (signal.aborted) return undefined;
    const names = { ticks: sources.map(({ name }) => name), fills: fills.map(({ name }) => name) };
    const dispatcher = new Dispatcher(beginning, rules, { sources: names, ledger, tally, watch, isLive });
    if (!recovery) ledger.commit(() => dispatcher.checkpoint());
    this.dispatcher = dispatcher;
    await dispatcher.reconfigure(definition, rules, true);
    if (dispatcher.engine.publisher.state.figures.size === 0) await dispatcher.instruct({ kind: "start" });
    ledger.commit(() => dispatcher.checkpoint());
    return dispatcher;
  }

  private async take(parcel: Parcel<Task>, dispatcher: Dispatcher): Promise<void> {
    await parcel.value.run(dispatcher);
    this.ledger.commit(this.ledger.isCheckpointDue ? () => dispatcher.checkpoint() : undefined);
    const waiting = [...this.held, parcel];
    this.held = waiting.filter(({ value }) => value.mustWait?.(dispatcher));
    for (const other of waiting) if (!this.held.includes(other)) other.release();
  }

  private request<T>(work: (dispatcher: Dispatcher) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!this.isRunning) return reject(new Refusal("unavailable", "The monitor is not running yet"));
      if (this.unanswered.size >= MAX_WAITING_REQUESTS)
        return reject(new Refusal("unavailable", "The monitor is busy"));
      this.unanswered.add(reject);
      let answer = (): void => undefined;
      const run = async (dispatcher: Dispatcher): Promise<void> => {
        try {
          const result = await work(dispatcher);
          answer = () => resolve(result);
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          answer = () => reject(error);
        }
      };
      // Answered on release, which follows the commit.
      const release = (): void => {
        this.unanswered.delete(reject);
        answer();
      };
      this.requests$.next({ value: { run }, release });
    });
  }
}

function asTasks<T>(parcels$: Observable<Parcel<T>>, taskOf: (value: T) => Task): Observable<Parcel<Task>> {
  return parcels$.pipe(map(({ value, release }) => ({ value: taskOf(value), release })));
}

/**
 * Tells of time passing. Time spent in the queue or in a stalled process does not count, because a source that could
 * not be read meanwhile has not been quiet.
 */
function pulses(signal: AbortSignal): Observable<Parcel<number>> {
  return parcels(async (emit, stopping) => {
    while (!stopping.aborted) {
      const startMs = performance.now();
      await sleep(PULSE_MS);
      await emit(Math.min(performance.now() - startMs, 2 * PULSE_MS));
    }
  }, signal);
}
