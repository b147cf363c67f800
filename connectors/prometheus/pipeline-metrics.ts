import { SECOND_MS } from "../../src/market/time.js";
import type { Instance, SinkStatus } from "../../src/pipeline/access.js";
import type { MetricRegistry } from "./registry.js";

const BAR_BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

const seconds = (ms: number | undefined): number | undefined => (ms === undefined ? undefined : ms / SECOND_MS);

export function addPipelineMetrics(registry: MetricRegistry, instance: Instance): void {
  const { counters } = instance;
  const totals = { waits: 0, waitedMs: 0 };
  instance.steps$.subscribe(({ waitedMs }) => {
    totals.waits += Number(waitedMs > 0);
    totals.waitedMs += waitedMs;
  });
  const observeBar = registry.histogram(
    "bar_duration_seconds",
    "The time from a bar's close to its events.",
    BAR_BUCKETS,
  );
  counters.barDurationsMs$.subscribe((durationMs) => observeBar(durationMs / SECOND_MS));

  const single = (name: string, help: string, read: () => number | undefined): void =>
    registry.series(name, help, [], (put) => put({}, read()));
  single("ready", "1 once start-up is over and while every source is connected.", () => Number(instance.isReady));
  single("ticks_total", "Ticks read, whether or not they were then used.", () => counters.ticks);
  single("bars_total", "Bars closed.", () => counters.bars);
  single("last_bar_timestamp_seconds", "The end of the latest bar, in event time.", () =>
    seconds(Math.min(...instance.engines.flatMap(({ lastBar }) => lastBar?.endMs ?? []))),
  );
  single("last_tick_timestamp_seconds", "The event time of the latest tick that was used.", () =>
    seconds(instance.watch?.latestTick?.timeMs),
  );
  single("refit_waits_total", "Bars that had to wait for a fit.", () => totals.waits);
  single("refit_wait_seconds_total", "Time spent waiting for fits.", () => seconds(totals.waitedMs));
  single("fills_total", "Fills and position snapshots accepted.", () => counters.fills);
  single(
    "fills_refused_total",
    "Fills and position snapshots from streams that were refused.",
    () => counters.refusedFills,
  );
  registry.series("ticks_rejected_total", "Ticks and messages that were not used.", ["reason"], (put) => {
    for (const [reason, count] of counters.rejected) put({ reason }, count);
  });
  registry.series(
    "model_fit_timestamp_seconds",
    "The bar on which a model's parameters took effect.",
    ["model"],
    (put) => {
      for (const { model, fittedMs } of instance.engines[0]?.fits() ?? []) put({ model }, seconds(fittedMs));
    },
  );

  const ofSinks = (name: string, help: string, read: (sinkWorker: SinkStatus) => number): void =>
    registry.series(name, help, ["sink"], (put) => {
      for (const sinkWorker of instance.sinkWorkers) put({ sink: sinkWorker.sink.name }, read(sinkWorker));
    });
  ofSinks("sink_up", "0 while a sink's deliveries are failing.", ({ fault }) => Number(fault === undefined));
  ofSinks("sink_backlog", "Records that wait for a sink.", ({ backlog }) => backlog.waiting);
  ofSinks("sink_delivered_total", "Records that a sink has taken.", ({ delivered }) => delivered);
  ofSinks("sink_failures_total", "Deliveries that failed and were tried again.", ({ failures }) => failures);
  ofSinks(
    "sink_dropped_total",
    "Records that a sink lost because the outbox could hold no more.",
    ({ backlog }) => backlog.dropped,
  );
}
