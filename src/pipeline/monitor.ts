import { concat, defer, EMPTY, merge, type Observable, Subject } from "rxjs";
import type { Definition } from "../definition/definition.js";
import type { MonitorEvent } from "../engine/events.js";
import type { Command } from "../engine/inputs.js";
import type { Queries } from "../engine/queries/queries.js";
import type { Admission } from "../engine/queries/reports.js";
import { Refusal } from "../errors.js";
import { startingAfter, type TickRules } from "../market/bars/bar-builder.js";
import type { TradeMessage } from "../portfolio/trade-codec.js";
import type { Trade } from "../portfolio/trades.js";
import type { EngineAccess, Instance } from "./access.js";
import { type Acknowledged, pulled } from "./acknowledged.js";
import { Counters, type DeadLetter } from "./counters.js";
import { LIVE_PATIENCE_MS, UNLIMITED_PATIENCE_MS } from "./delivery/deliver.js";
import { SinkWorker } from "./delivery/sink-worker.js";
import { StoreCommitter } from "./delivery/store-committer.js";
import { drain } from "./flow.js";
import { type Arrival, fillsFrom, pulses, ticksFrom } from "./input/arrivals.js";
import { pastBarsOf } from "./input/bars.js";
import { FeedWatch } from "./input/feed-watch.js";
import { Intake, type Taken } from "./input/intake.js";
import { type Request, Requests } from "./input/requests.js";
import { Sequencer } from "./input/sequencer.js";
import type { Submitted } from "./input/trade-inputs.js";
import { pipeline, type Stages } from "./pipeline.js";
import type { Fitter, Log, Sink, Source, Store } from "./ports.js";
import { type Beginning, recover } from "./recovery/recover.js";
import { warmUp } from "./recovery/warm-up.js";
import type { Step } from "./stepper.js";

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
  /** How often a live monitor looks at the wall clock. */
  readonly pulseMs?: number;
}

interface MonitorStages extends Stages {
  readonly committer: StoreCommitter;
}

/** Runs the pipeline for `run` and `replay`: recovers or warms up, builds the stages, and takes the API's requests. */
export class Monitor implements EngineAccess, Instance {
  readonly counters: Counters;
  readonly watch: FeedWatch;
  readonly steps$ = new Subject<Step>();
  private readonly eventWorkers: readonly SinkWorker<MonitorEvent>[];
  private readonly requests = new Requests();
  private stages: MonitorStages | undefined;

  constructor(private readonly options: MonitorOptions) {
    const { sources, fills = [], store, sinks, deadLetter, log } = options;
    this.counters = new Counters(deadLetter, log);
    this.watch = new FeedWatch(namesOf([...sources, ...fills]), Date.now());
    this.eventWorkers = sinks.map((sink) => new SinkWorker(sink, store, log));
  }

  get engine(): Queries | undefined {
    return this.stages?.stepper.engine.queries;
  }

  get engines(): readonly Queries[] {
    return this.engine ? [this.engine] : [];
  }

  get isReady(): boolean {
    return this.requests.isOpen && this.watch.allConnected;
  }

  get sinkWorkers(): readonly SinkWorker<object>[] {
    const { sinkWorker } = this.counters;
    return sinkWorker ? [...this.eventWorkers, sinkWorker] : this.eventWorkers;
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
      this.requests.close();
      const patienceMs = this.options.isLive ? undefined : UNLIMITED_PATIENCE_MS;
      for (const left of await Promise.all(this.sinkWorkers.map((worker) => worker.close(patienceMs))))
        undelivered += left;
      this.steps$.complete();
    }
    return undelivered;
  }

  ask<T>(query: (engine: Queries) => T): Promise<T> {
    return this.requests.query(() => query(this.started().stepper.engine.queries));
  }

  command(command: Command): Promise<void> {
    return this.requests.send(() => this.started().sequencer.command(command));
  }

  submitTrades(trades: readonly (Trade | string)[], submitted?: Submitted): Promise<Admission> {
    return this.requests.send(() => this.started().sequencer.trades(trades, submitted));
  }

  reload(definition: Definition, rules: TickRules): Promise<void> {
    return this.requests.send(() => this.started().sequencer.reload(definition, rules));
  }

  private async follow(signal: AbortSignal): Promise<void> {
    const { definition, rules, store, fit, history, log } = this.options;
    const recovery = store.recover();
    const beginning = await (recovery ? recover(recovery, fit) : this.beginAfresh(signal));
    if (signal.aborted) return;
    if (recovery) log.info(`Went on from the stored state${history ? ", so the history was not read" : ""}`);

    const stages = this.stagesOf(beginning);
    this.stages = stages;
    for (const worker of this.eventWorkers) {
      worker.sink.resume?.(stages.stepper.engine.queries.openIncidents());
      worker.wake();
    }
    const withCheckpoint = (inputs: Request["inputs"] = () => []): Observable<Acknowledged<Arrival>> => {
      function* thenCheckpoint(): ReturnType<Request["inputs"]> {
        yield* inputs();
        stages.committer.requireCheckpoint();
      }
      return pulled([{ kind: "request", inputs: thenCheckpoint }]);
    };
    const arrivals$ = concat(
      // A journal needs a checkpoint before its first entry.
      recovery ? EMPTY : withCheckpoint(),
      withCheckpoint(() => stages.sequencer.start(definition, rules)),
      defer(() => this.requests.alongside(this.openSources(stages.intake, signal))),
      withCheckpoint(),
    );
    await drain(pipeline(arrivals$, stages));
  }

  private async beginAfresh(signal: AbortSignal): Promise<Beginning> {
    const { definition, rules, fit, history, isLive } = this.options;
    const onTaken = ({ closed }: Taken): void => this.counters.noteRejections(closed.rejections);
    const source = await history?.();
    const untilMs = isLive ? Date.now() : Number.POSITIVE_INFINITY;
    const history$ = source ? pastBarsOf(source, untilMs, { definition, rules, onTaken, signal }) : EMPTY;
    const stepper = await warmUp(definition, history$, fit, signal);
    return { stepper, intake: { builder: startingAfter(stepper.lastBarMs) } };
  }

  private stagesOf({ stepper, intake: saved }: Beginning): MonitorStages {
    const { rules, sources, fills = [], store, log, isLive } = this.options;
    const { counters, eventWorkers, watch } = this;
    const intake = new Intake(
      {
        definition: stepper.engine.queries.definition,
        rules,
        sources: { ticks: namesOf(sources), fills: namesOf(fills) },
        isLive,
        onTaken: (taken) => counters.noteTaken(taken),
      },
      saved,
    );
    const committer = new StoreCommitter({
      store,
      log,
      checkpoint: () => ({ engine: stepper.engine.save(), intake: intake.save(), lastBarMs: stepper.lastBarMs }),
      areAlertsOnTheirWay: () => eventWorkers.some(({ sink, isDelivering }) => sink.alertsOnly && isDelivering),
      announce: (step) => this.announce(step),
    });
    return {
      intake,
      sequencer: new Sequencer(stepper, intake, watch, isLive),
      stepper,
      committer,
      sinkWorkers: eventWorkers,
      sinkPatienceMs: isLive ? LIVE_PATIENCE_MS : UNLIMITED_PATIENCE_MS,
    };
  }

  private openSources(
    { tickPartitions, fillPartitions }: Intake,
    signal: AbortSignal,
  ): Observable<Acknowledged<Arrival>> {
    const { sources, fills = [], isLive, pulseMs } = this.options;
    return merge(
      ...sources.map((source) => ticksFrom(source, signal, tickPartitions.positionsOf(source.name))),
      ...fills.map((source) => fillsFrom(source, signal, fillPartitions.positionsOf(source.name))),
      isLive ? pulses(signal, pulseMs) : EMPTY,
    );
  }

  private announce(step: Step): void {
    this.counters.noteInput(step.entry.input);
    this.counters.noteDuration(step);
    for (const note of step.notes) this.options.log.info(note);
    this.steps$.next(step);
  }

  private started(): Stages {
    if (!this.stages) throw new Refusal("unavailable", "The monitor is not running yet");
    return this.stages;
  }
}

function namesOf(sources: readonly { readonly name: string }[]): string[] {
  return sources.map(({ name }) => name);
}
