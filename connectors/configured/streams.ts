import {
  concat,
  concatMap,
  defer,
  EMPTY,
  endWith,
  finalize,
  type MonoTypeOperatorFunction,
  mergeMap,
  type Observable,
  pairwise,
  tap,
} from "rxjs";
import type { Settings } from "../../src/config/load.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import { InputError } from "../../src/errors.js";
import { type BarOptions, type MarkedBar, rejectionListener } from "../../src/library/operators.js";
import type { Bar } from "../../src/market/bars/bar.js";
import { remembered } from "../../src/math/remembered.js";
import type { Acknowledged } from "../../src/pipeline/acknowledged.js";
import { onceCaughtUp, UNLIMITED_PATIENCE_MS } from "../../src/pipeline/delivery/deliver.js";
import { MemoryStore } from "../../src/pipeline/delivery/memory-store.js";
import { SinkWorker } from "../../src/pipeline/delivery/sink-worker.js";
import { mapEach, released, shareEventLoop } from "../../src/pipeline/flow.js";
import { barsOf, pastBarsOf } from "../../src/pipeline/input/bars.js";
import type { Taken } from "../../src/pipeline/input/intake.js";
import type { Log, Sink } from "../../src/pipeline/ports.js";
import { type LoadedConfig, loadConfig } from "./config-file.js";
import { historyOf } from "./files.js";
import { sinksOf } from "./sinks.js";
import { sourcesOf } from "./sources.js";

export interface ConnectorOptions {
  /** By default warnings and errors, such as a source that is down, are process warnings. */
  readonly log?: Log;
}

const warn = (message: string): void => process.emitWarning(message);
const DEFAULT_LOG: Log = { debug: () => undefined, info: () => undefined, warn, error: warn };

/** A plain observable cannot tell its source to wait, so `fromSources` finds the workers of `toSinks` by their settings. */
const workersBySettings = new WeakMap<Settings, Set<SinkWorker<MonitorEvent>>>();
const workersOf = (settings: Settings): Set<SinkWorker<MonitorEvent>> =>
  remembered(workersBySettings, settings, () => new Set());

/**
 * A YAML config, with the files of positions that it names.
 * @throws InputError naming every fault.
 */
export function readSettings(path: string): Promise<Settings> {
  return loadConfig(path);
}

/** The paths of a config that was written in code are relative to the working folder. */
const located = (settings: Settings): LoadedConfig => ({ resolve: (path) => path, ...settings });

/**
 * The bars of the config's `history` and then of its `sources`. It completes only if they are all files.
 *
 * A Kafka source leaves your own kafkajs clients alone, but for one case: compressed records from a broker older than
 * 2.3, or in a format older than 0.11, make it add the codecs that kafkajs's shared `CompressionCodecs` lacks.
 */
export function fromSources(settings: Settings, options: ConnectorOptions & BarOptions = {}): Observable<Bar> {
  const { log = DEFAULT_LOG } = options;
  const loaded = located(settings);
  return defer(async () => {
    if (settings.config.fills.length > 0) throw new InputError("fills: only the run command takes them");
    const [history, { sources }] = [
      await historyOf(loaded, (note) => log.warn(note))?.(),
      await sourcesOf(loaded, log),
    ];
    if (!history && sources.length === 0) throw new InputError("The config has neither history nor sources");
    const { definition, rules } = settings;
    const tellOfRejections = rejectionListener(options);
    const onTaken = (taken: Taken): void => {
      const { arrival } = taken;
      if (arrival.kind === "ticks" && arrival.message.kind === "disconnected")
        log.warn(`Source ${arrival.message.source} is down: ${arrival.message.cause}`);
      tellOfRejections(taken);
    };
    const atSinksPace = (bars$: Observable<Acknowledged<Bar>>): Observable<Bar> =>
      bars$.pipe(
        shareEventLoop(),
        mapEach((bar) => onceCaughtUp(workersOf(settings), UNLIMITED_PATIENCE_MS, bar)),
        released(),
      );
    let afterMs = Number.NEGATIVE_INFINITY;
    const past$ = (history ? pastBarsOf(history, Date.now(), { definition, rules, onTaken }) : EMPTY).pipe(
      atSinksPace,
      tap(({ endMs }) => {
        afterMs = endMs;
      }),
      markedAsHistory,
    );
    return concat(
      past$,
      defer(() => barsOf(sources, { definition, rules, onTaken, afterMs, isLive: true })).pipe(atSinksPace),
    );
  }).pipe(mergeMap((bars$) => bars$));
}

/** Each bar waits for the next, so that the last is known for what it is. */
function markedAsHistory(bars$: Observable<Bar>): Observable<MarkedBar> {
  return bars$.pipe(
    endWith(undefined),
    pairwise(),
    concatMap(([bar, next]): MarkedBar[] => (bar ? [{ ...bar, history: next ? "earlier" : "last" }] : [])),
  );
}

/**
 * Passes events on, and delivers them to the config's `sinks` with retries. It completes once they have them all.
 * A sink that works loses none: `fromSources` with the same settings waits for it, and any other source's events queue.
 */
export function toSinks(settings: Settings, options: ConnectorOptions = {}): MonoTypeOperatorFunction<MonitorEvent> {
  const { log = DEFAULT_LOG } = options;
  const deliverTo = (
    sinks: readonly Sink<MonitorEvent>[],
    events$: Observable<MonitorEvent>,
  ): Observable<MonitorEvent> => {
    const outbox = new MemoryStore(
      sinks,
      (sink) => workers.some((worker) => worker.sink === sink && worker.isFailing),
      { maxBytes: settings.config.maxOutbox, log },
    );
    const workers: SinkWorker<MonitorEvent>[] = sinks.map((sink) => new SinkWorker(sink, outbox, log));
    for (const worker of workers) workersOf(settings).add(worker);
    let closing: Promise<number[]> | undefined;
    const close = (): Promise<number[]> => {
      for (const worker of workers) workersOf(settings).delete(worker);
      closing ??= Promise.all(workers.map((worker) => worker.close(UNLIMITED_PATIENCE_MS)));
      return closing;
    };
    const post = (event: MonitorEvent): void => {
      outbox.add([event]);
      for (const worker of workers) worker.wake();
    };
    const delivered$ = defer(close).pipe(
      concatMap((left) => {
        const short = workers.filter(({ backlog }, i) => left[i] + backlog.dropped > 0);
        if (short.length > 0)
          throw new Error(`Not every event reached ${short.map(({ sink }) => sink.name).join(", ")}`);
        return [];
      }),
    );
    return concat(events$.pipe(tap(post)), delivered$).pipe(finalize(close));
  };
  return (events$) => defer(() => sinksOf(located(settings), log)).pipe(mergeMap((sinks) => deliverTo(sinks, events$)));
}
