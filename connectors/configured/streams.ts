import {
  concat,
  concatMap,
  defer,
  endWith,
  finalize,
  interval,
  type MonoTypeOperatorFunction,
  map,
  merge,
  mergeMap,
  type Observable,
  pairwise,
  takeWhile,
  tap,
} from "rxjs";
import type { Settings } from "../../src/config/load.js";
import { setUpMarket } from "../../src/definition/market-setup.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import { InputError } from "../../src/errors.js";
import { type BarOptions, type MarkedBar, reaper } from "../../src/library/operators.js";
import type { Bar } from "../../src/market/bars/bar.js";
import { BarBuilder, type ClosedBars, startingAfter } from "../../src/market/bars/bar-builder.js";
import type { FeedMessage } from "../../src/market/feed.js";
import type { Acknowledged } from "../../src/pipeline/acknowledged.js";
import { MemoryStore } from "../../src/pipeline/delivery/memory-store.js";
import { SinkWorker } from "../../src/pipeline/delivery/sink-worker.js";
import type { Log, Source } from "../../src/pipeline/ports.js";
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
const PULSE_MS = 100;
const CLOSING_PATIENCE_MS = 3000;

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
    const [history, { sources }] = [await historyOf(loaded)?.(), await sourcesOf(loaded, log)];
    if (!history && sources.length === 0) throw new InputError("The config has neither history nor sources");
    const reap = reaper(options);
    let lastMs = Number.NEGATIVE_INFINITY;
    const barsOf = (some: readonly Source[]): Observable<Bar> =>
      defer(() => harvestsOf(settings, some, lastMs, log)).pipe(concatMap(reap));
    const past$ = barsOf(history ? [history] : []).pipe(
      // A bar that is still running is left to the live ticks.
      takeWhile(({ endMs }) => endMs <= Date.now()),
      tap(({ endMs }) => {
        lastMs = endMs;
      }),
      markedAsHistory,
    );
    return concat(past$, barsOf(sources));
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

function harvestsOf(
  { definition, rules }: Settings,
  sources: readonly Source[],
  afterMs: number,
  log: Log,
): Observable<ClosedBars> {
  const names = sources.map(({ name }) => name);
  const builder = new BarBuilder({ ...rules, ...setUpMarket(definition) }, names, startingAfter(afterMs));
  let open = sources.length;
  const held = new Set<Acknowledged<FeedMessage>>();
  const messages$ = merge(...sources.map((source) => source.open().pipe(finalize(() => open--)))).pipe(
    map((parcel) => {
      const { value: message } = parcel;
      if (message.kind === "disconnected") log.warn(`Source ${message.source} is down: ${message.cause}`);
      held.add(parcel);
      return builder.accept(message, Date.now());
    }),
  );
  const pulses$ = interval(PULSE_MS).pipe(
    takeWhile(() => open > 0),
    map(() => builder.wait(PULSE_MS, Date.now())),
  );
  return merge(messages$, pulses$).pipe(
    tap(() => {
      for (const parcel of held) {
        if (parcel.value.kind === "batch" && builder.isTooFarAhead(parcel.value)) continue;
        held.delete(parcel);
        parcel.release();
      }
    }),
  );
}

/** Passes events on, and delivers them to the config's `sinks` with retries. It completes once they have them all. */
export function toSinks(settings: Settings, options: ConnectorOptions = {}): MonoTypeOperatorFunction<MonitorEvent> {
  const { log = DEFAULT_LOG } = options;
  return (events$) =>
    defer(() => sinksOf(located(settings), log)).pipe(
      mergeMap((sinks) => {
        const store = new MemoryStore(sinks);
        const sinkWorkers = sinks.map((sink) => new SinkWorker(sink, store, log));
        let closing: Promise<number[]> | undefined;
        const close = (): Promise<number[]> => {
          closing ??= Promise.all(sinkWorkers.map((sinkWorker) => sinkWorker.close(CLOSING_PATIENCE_MS)));
          return closing;
        };
        const deliver = (event: MonitorEvent): void => {
          store.add([event]);
          for (const sinkWorker of sinkWorkers) sinkWorker.wake();
        };
        const delivered$ = defer(close).pipe(
          concatMap((left) => {
            const lost = sinkWorkers.filter(({ backlog }, i) => left[i] + backlog.dropped > 0);
            if (lost.length > 0)
              throw new Error(`Not every event reached ${lost.map(({ sink }) => sink.name).join(", ")}`);
            return [];
          }),
        );
        return concat(events$.pipe(tap(deliver)), delivered$).pipe(finalize(close));
      }),
    );
}
