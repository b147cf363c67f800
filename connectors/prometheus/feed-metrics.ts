import { SECOND_MS } from "../../src/market/time.js";
import type { Instance } from "../../src/pipeline/access.js";
import type { MetricRegistry } from "./registry.js";

export function addFeedMetrics(registry: MetricRegistry, instance: Instance): void {
  registry.series(
    "feed_stale",
    "1 while an outage, silence or lag makes every figure stale. Without an engine: 1 if not ready, and else absent.",
    [],
    (put) => {
      const { engines, isReady } = instance;
      if (engines.length > 0) put({}, Number(engines.some(({ outage }) => outage !== undefined)));
      else if (!isReady) put({}, 1);
    },
  );
  registry.series("feed_replay", "1 while the feed is taken for a recording, whose lag is not judged.", [], (put) => {
    const clock = instance.watch?.clock;
    if (clock) put({}, Number(clock === "replay"));
  });
  registry.series("source_connected", "1 while a source is connected.", ["source"], (put) => {
    for (const [source, { state }] of instance.watch?.connections ?? []) put({ source }, Number(state === "connected"));
  });
  registry.series(
    "source_lag_seconds",
    "How far a live source is behind the wall clock. Absent until it has shown an event time.",
    ["source"],
    (put) => {
      for (const [source, lagMs] of instance.watch?.lagsMs ?? []) put({ source }, lagMs / SECOND_MS);
    },
  );
  registry.series("source_behind", "1 while a source's lag or backlog makes figures stale.", ["source"], (put) => {
    const { watch } = instance;
    const behind = new Set(watch?.lapses().map(({ source }) => source));
    for (const [source, { state }] of watch?.connections ?? [])
      put({ source }, Number(state === "connected" && behind.has(source)));
  });
}
