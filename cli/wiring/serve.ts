import type { LoadedConfig } from "../../connectors/configured/config-file.js";
import { historyOf } from "../../connectors/configured/files.js";
import { deadLetterOf, sinksOf } from "../../connectors/configured/sinks.js";
import { sourcesOf } from "../../connectors/configured/sources.js";
import { startServer } from "../../connectors/http/server.js";
import { metricsOf } from "../../connectors/prometheus/metrics.js";
import type { MetricRegistry } from "../../connectors/prometheus/registry.js";
import { lockFolder } from "../../connectors/sqlite/folder.js";
import { SqliteStore } from "../../connectors/sqlite/store.js";
import { MemoryStore } from "../../src/pipeline/delivery/memory-store.js";
import { refitPool } from "../../src/pipeline/fits/refit-pool.js";
import { Monitor, type MonitorOptions } from "../../src/pipeline/monitor.js";
import type { Log } from "../../src/pipeline/ports.js";

export interface Serving {
  readonly log: Log;
  readonly signal: AbortSignal;
  /** In place of the config's. */
  readonly history?: MonitorOptions["history"];
  /** Called before the monitor runs. */
  onListening?(monitor: Monitor, url: string, metrics: MetricRegistry): void;
}

/** The live monitor with everything that its config names, until the signal stops it. */
export async function serve(
  loaded: LoadedConfig,
  { log, signal, history = historyOf(loaded, (note) => log.warn(note)), onListening }: Serving,
): Promise<void> {
  const { config, definition, rules } = loaded;
  const closers: (() => unknown)[] = [];
  try {
    const folder = config.state === undefined ? undefined : loaded.resolve(config.state);
    // First of all, so that a second monitor is refused before it has touched any file of the first.
    if (folder !== undefined) closers.push(lockFolder(folder));
    const sources = await sourcesOf(loaded, log);
    const sinks = await sinksOf(loaded, log);
    const store =
      folder === undefined
        ? new MemoryStore(sinks, undefined, { maxBytes: config.maxOutbox, log })
        : new SqliteStore({
            folder,
            retentionMs: config.retention,
            maxOutboxBytes: config.maxOutbox,
            keepsReserve: true,
            sinks,
            log,
          });
    closers.push(() => store.close());
    const pool = refitPool(log);
    closers.push(pool.close);
    const monitor = new Monitor({
      definition,
      rules,
      ...sources,
      history,
      sinks,
      deadLetter: await deadLetterOf(loaded, log),
      store,
      fit: pool.fit,
      log,
      isLive: true,
    });
    const metrics = metricsOf(monitor, config.server.positionMetrics);
    const server = await startServer(config.server, monitor, metrics, log, loaded.resolve);
    closers.push(server.close);
    onListening?.(monitor, server.url, metrics);
    const undelivered = await monitor.run(signal);
    if (undelivered > 0)
      log.warn(`${undelivered} records were not delivered${store.isDurable ? ", and will be at the next start" : ""}`);
  } finally {
    for (const close of closers.reverse()) await close();
  }
}
