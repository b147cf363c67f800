import { concat, defer, EMPTY, merge, type Observable, Subject } from "rxjs";
import type { Definition } from "../definition/definition.js";
import type { MonitorEvent } from "../engine/events.js";
import type { Command, Lapse } from "../engine/inputs.js";
import type { Queries } from "../engine/queries/queries.js";
import type { Admission } from "../engine/queries/reports.js";
import { Refusal } from "../errors.js";
import type { TickRules } from "../market/bars/bar-builder.js";
import type { TradeMessage } from "../portfolio/trade-codec.js";
import type { Trade } from "../portfolio/trades.js";
import type { EngineAccess, Instance } from "./access.js";
import { type Acknowledged, pulled } from "./acknowledged.js";
import { Counters, type DeadLetter } from "./counters.js";
import { LIVE_PATIENCE_MS, UNLIMITED_PATIENCE_MS } from "./delivery/deliver.js";
import { SinkWorker } from "./delivery/sink-worker.js";
import { StoreCommitter } from "./delivery/store-committer.js";
import { FeedWatch } from "./feeds/feed-watch.js";
import { maxLagOf } from "./feeds/lag.js";
import { Sources, traitsOf } from "./feeds/sources.js";
import { drain } from "./flow.js";
import { type Arrival, fillsFrom, pulses, ticksFrom } from "./input/arrivals.js";
import { Intake, type Taken } from "./input/intake.js";
import { type Request, Requests } from "./input/requests.js";
import { Sequencer } from "./input/sequencer.js";
import type { Submitted } from "./input/trade-inputs.js";
import { pipeline, type Stages } from "./pipeline.js";
import type { Sink, Source, Store } from "./ports.js";
import { beginAfresh, beginAgain, type Origins } from "./recovery/beginning.js";
import type { Beginning } from "./recovery/recover.js";
import { StartUp } from "./recovery/start-up.js";
import type { Step } from "./stepper.js";

export interface MonitorOptions extends Origins {
  readonly fills?: readonly Source<TradeMessage[]>[];
  readonly sinks: readonly Sink<MonitorEvent>[];
  readonly deadLetter?: Sink<DeadLetter>;
  readonly store: Store;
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
  private readonly startUp: StartUp;
  private stages: MonitorStages | undefined;
  private served: Queries | undefined;
  /** On the wall clock: when the pipeline last moved. */
  private takenMs: number | undefined;

  constructor(private readonly options: MonitorOptions) {
    const { sources, fills = [], store, sinks, deadLetter, log, isLive } = options;
    this.counters = new Counters(deadLetter, log);
    this.watch = new FeedWatch(new Sources(traitsOf(sources, fills)), () =>
      isLive && this.stages
        ? { engine: this.stages.stepper.engine.queries, rules: this.stages.intake.rules }
        : undefined,
    );
    this.startUp = new StartUp(log);
    this.eventWorkers = sinks.map((sink) => new SinkWorker(sink, store, log));
  }

  get engine(): Queries | undefined {
    return this.served;
  }

  get engines(): readonly Queries[] {
    return this.engine ? [this.engine] : [];
  }

  get isReady(): boolean {
    return this.whyNotReady === undefined;
  }

  get progress(): string | undefined {
    return this.startUp.progress;
  }

  /** A feed that is merely silent leaves it ready: whoever sends the first tick may be waiting for that. */
  get whyNotReady(): string | undefined {
    if (!this.requests.isOpen) return this.progress ?? "The monitor has stopped";
    const [absent] = [...this.watch.connections].filter(([, { state }]) => state !== "connected");
    if (absent) return `Source ${absent[0]} is ${absent[1].state}`;
    return (this.stall() ?? this.watch.lapses().find(({ source }) => source !== undefined))?.reason;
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
    return this.requests.query(() => query(this.served ?? this.started().stepper.engine.queries));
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
    const { options, startUp } = this;
    const { definition, rules } = options;
    const recovery = options.store.recover();
    const onTaken = ({ closed }: Taken): void => this.counters.noteRejections(closed.rejections);
    const beginning = await (recovery
      ? beginAgain(options, recovery, startUp, signal)
      : beginAfresh(options, startUp, onTaken, signal));
    if (signal.aborted) return;

    const stages = this.stagesOf(beginning);
    this.stages = stages;
    function* start(): ReturnType<Request["inputs"]> {
      yield* stages.sequencer.start(definition, rules);
      yield* stages.sequencer.resume(recovery && (beginning.missed ?? []));
    }
    const open = (): Observable<Acknowledged<Arrival>> => {
      this.served = stages.stepper.engine.queries.servedWith(() => this.lapses());
      startUp.end();
      return this.requests.alongside(this.openSources(stages.intake, signal));
    };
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
      withCheckpoint(start),
      defer(open),
      withCheckpoint(),
    );
    await drain(pipeline(arrivals$, stages));
  }

  private lapses(): Lapse[] {
    const stall = this.stall();
    const held = this.stages?.sequencer.isHoldingFills
      ? [{ reason: "Fills are waiting for the ticks to catch up" }]
      : [];
    return [...(stall ? [stall] : []), ...this.watch.lapses(), ...held];
  }

  /** A pipeline that waits for a fit, a sink or the disk reads no source, and cannot tell its engine so. */
  private stall(): Lapse | undefined {
    const { stages, takenMs } = this;
    if (!stages || takenMs === undefined) return undefined;
    const maxLagMs = maxLagOf(stages.intake.rules, stages.stepper.engine.queries.definition.barMs);
    return Date.now() - takenMs > maxLagMs
      ? { reason: "The monitor is held up, and is not reading its sources" }
      : undefined;
  }

  private stagesOf({ stepper, intake: saved }: Beginning): MonitorStages {
    const { rules, store, log, isLive } = this.options;
    const { counters, eventWorkers, watch } = this;
    const intake = new Intake(
      {
        definition: stepper.engine.queries.definition,
        rules,
        sources: watch.sources,
        isLive,
        onTaken: (taken) => {
          this.noteProgress();
          counters.noteTaken(taken);
        },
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
    this.watch.sources.startAt(Date.now());
    return merge(
      ...sources.map((source) => ticksFrom(source, signal, tickPartitions.positionsOf(source.name))),
      ...fills.map((source) => fillsFrom(source, signal, fillPartitions.positionsOf(source.name))),
      isLive ? pulses(signal, pulseMs) : EMPTY,
    );
  }

  private announce(step: Step): void {
    this.noteProgress();
    this.counters.noteInput(step.entry.input);
    this.counters.noteDuration(step);
    if (step.rejections) this.counters.noteRejections(step.rejections);
    for (const note of step.notes) this.options.log.info(note);
    this.steps$.next(step);
  }

  private noteProgress(): void {
    if (this.options.isLive) this.takenMs = Date.now();
  }

  private started(): Stages {
    if (!this.stages) throw new Refusal("unavailable", "The monitor is not running yet");
    return this.stages;
  }
}
