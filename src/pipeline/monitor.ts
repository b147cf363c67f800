import type { Observable } from "rxjs";
import type { Definition } from "../definition/definition.js";
import type { Engine } from "../engine/engine.js";
import type { MonitorEvent } from "../engine/events.js";
import type { Command } from "../engine/inputs.js";
import { Refusal } from "../errors.js";
import type { TickRules } from "../market/bars/bar-builder.js";
import type { TradeMessage } from "../portfolio/trade-codec.js";
import type { Trade } from "../portfolio/trades.js";
import type { EngineAccess, Instance } from "./access.js";
import { Counters, type DeadLetter } from "./counters.js";
import { Committer } from "./delivery/committer.js";
import type { SinkWorker } from "./delivery/sink-worker.js";
import { Dispatcher } from "./dispatcher.js";
import { type Admission, admit, instructionsForAllOrNone, type Submitted } from "./input/admission.js";
import { FeedWatch } from "./input/feed-watch.js";
import { checkedAt } from "./input/waiting-trades.js";
import type { Checkpoint, Fitter, Log, Sink, Source, Store } from "./ports.js";
import { recover, warmUp } from "./recovery/start-up.js";
import type { Step } from "./stepper.js";
import { asTasks, pulses, TaskQueue } from "./task-queue.js";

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

const CLOSING_PATIENCE_MS = 3000;

/** The whole pipeline: ticks, fills, pulses and requests go through one queue to the engine, the store and the sinks. */
export class Monitor implements EngineAccess, Instance {
  readonly counters: Counters;
  readonly watch: FeedWatch;
  private readonly committer: Committer;
  private readonly queue = new TaskQueue();
  private dispatcher: Dispatcher | undefined;

  constructor(private readonly options: MonitorOptions) {
    const { sources, fills = [], store, sinks, deadLetter, log } = options;
    this.counters = new Counters(deadLetter, log);
    this.watch = new FeedWatch(
      [...sources, ...fills].map(({ name }) => name),
      Date.now(),
    );
    this.committer = new Committer(store, sinks, log);
  }

  get steps$(): Observable<Step> {
    return this.committer.steps$;
  }

  get engine(): Engine | undefined {
    return this.dispatcher?.engine;
  }

  get engines(): readonly Engine[] {
    return this.engine ? [this.engine] : [];
  }

  get isReady(): boolean {
    return this.queue.isRunning && this.watch.allConnected;
  }

  get sinkWorkers(): readonly Pick<
    SinkWorker<object>,
    "delivered" | "failures" | "fault" | "backlog" | "sink" | "close"
  >[] {
    return [
      ...this.committer.sinkWorkers,
      ...(this.counters.sinkWorker ? [this.counters.sinkWorker] : []),
    ] as SinkWorker<object>[];
  }

  get store(): Store {
    return this.options.store;
  }

  /** Resolves when the sources have ended or `signal` has stopped them, with how many records no sink took. */
  async run(signal: AbortSignal): Promise<number> {
    const stop = new AbortController();
    let undelivered = 0;
    try {
      await this.follow(AbortSignal.any([signal, stop.signal]));
    } finally {
      stop.abort();
      for (const left of await Promise.all(this.sinkWorkers.map((sinkWorker) => sinkWorker.close(CLOSING_PATIENCE_MS))))
        undelivered += left;
      this.committer.steps$.complete();
    }
    return undelivered;
  }

  async ask<T>(query: (engine: Engine) => T): Promise<T> {
    const { engine } = this.started();
    return this.queue.query(() => query(engine));
  }
  command(command: Command): Promise<void> {
    return this.request(async (dispatcher) => {
      await dispatcher.passDeadlines();
      await dispatcher.instruct(command);
    });
  }

  submitTrades(trades: readonly (Trade | string)[], submitted?: Submitted): Promise<Admission> {
    return this.request(async (dispatcher) => {
      const admission = admit(
        dispatcher.engine,
        trades.map((trade) => checkedAt(Date.now(), trade)),
      );
      for (const instruction of instructionsForAllOrNone(dispatcher.engine, admission, submitted))
        await dispatcher.instruct(instruction);
      return admission;
    });
  }

  reload(definition: Definition, rules: TickRules): Promise<void> {
    return this.request((dispatcher) => dispatcher.reconfigure(definition, rules, false));
  }

  private async follow(signal: AbortSignal): Promise<void> {
    const dispatcher = await this.start(signal);
    if (!dispatcher) return;
    const { sources, fills = [], isLive } = this.options;
    const { builder, fillPartitions } = dispatcher.intake;
    const ticks = sources.map((source) =>
      asTasks(source.open(signal, builder.partitions.positionsOf(source.name)), (message) => ({
        run: () => dispatcher.ticks(message),
        mustWait: () => message.kind === "batch" && dispatcher.intake.builder.isTooFarAhead(message),
      })),
    );
    const trades = fills.map((source) =>
      asTasks(source.open(signal, fillPartitions.positionsOf(source.name)), (message) => ({
        run: () => dispatcher.fills(message),
        mustWait: () => dispatcher.intake.hasTooManyTrades,
      })),
    );
    const clock = isLive ? [asTasks(pulses(signal), (elapsedMs) => ({ run: () => dispatcher.pulse(elapsedMs) }))] : [];
    const { committer } = this;
    const checkpoint = (): Checkpoint => dispatcher.checkpoint();
    await this.queue.run([...ticks, ...trades, ...clock], () =>
      committer.commit(committer.isCheckpointDue ? checkpoint : undefined),
    );
    committer.commit(checkpoint);
  }

  private async start(signal: AbortSignal): Promise<Dispatcher | undefined> {
    const { definition, rules, sources, fills = [], store, fit, history, isLive } = this.options;
    const { committer, counters, watch } = this;
    const recovery = store.recover();
    const past =
      recovery || !history
        ? undefined
        : {
            source: await history(),
            untilMs: isLive ? Date.now() : Number.POSITIVE_INFINITY,
            onRejections: counters.noteRejections.bind(counters),
          };
    const beginning = await (recovery ? recover(recovery, fit) : warmUp(definition, rules, fit, past, signal));
    if (signal.aborted) return undefined;
    if (recovery)
      this.options.log.info(`Went on from the stored state${history ? ", so the history was not read" : ""}`);
    const names = { ticks: sources.map(({ name }) => name), fills: fills.map(({ name }) => name) };
    const dispatcher = new Dispatcher(beginning, rules, { sources: names, committer, counters, watch, isLive });
    for (const sink of this.options.sinks) sink.resume?.([...dispatcher.engine.incidents.state.open.values()]);
    if (!recovery) committer.commit(() => dispatcher.checkpoint());
    this.dispatcher = dispatcher;
    await dispatcher.reconfigure(definition, rules, true);
    if (dispatcher.engine.evaluator.state.figures.size === 0) await dispatcher.instruct({ kind: "start" });
    committer.commit(() => dispatcher.checkpoint());
    return dispatcher;
  }

  private async request<T>(work: (dispatcher: Dispatcher) => Promise<T>): Promise<T> {
    const dispatcher = this.started();
    return this.queue.request(() => work(dispatcher));
  }

  private started(): Dispatcher {
    if (!this.dispatcher) throw new Refusal("unavailable", "The monitor is not running yet");
    return this.dispatcher;
  }
}
