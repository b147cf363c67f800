import { setImmediate as nextTurn } from "node:timers/promises";
import { loadConfigInThread } from "../../connectors/configured/config-thread.js";
import type { Reloadable } from "../../connectors/configured/packed-config.js";
import type { ReloadRecord } from "../../connectors/prometheus/reload-metrics.js";
import type { Definition } from "../../src/definition/definition.js";
import { catalogueOf, setUpMarket } from "../../src/definition/market-setup.js";
import { messageOf } from "../../src/errors.js";
import type { Monitor } from "../../src/pipeline/monitor.js";
import type { Log } from "../../src/pipeline/ports.js";
import { Pass } from "../../src/schema/schema.js";
import { definition as storedDefinition } from "../../src/storage/state/definition.js";

/** What each gives is remembered, so a large config's is made bit by bit, and not within the reload's own step. */
const PREPARATIONS: readonly ((definition: Definition) => unknown)[] = [
  catalogueOf,
  setUpMarket,
  (definition) => storedDefinition.write(definition, new Pass()),
];

export interface Reloading {
  readonly file: string;
  /** That with which the monitor started. */
  readonly wiring: Reloadable["wiring"];
  readonly monitor: Pick<Monitor, "reload">;
  readonly log: Log;
  readonly signal: AbortSignal;
}

/** Reloads a running monitor's config, one reload at a time. */
export class Reloads implements ReloadRecord {
  wasLastSuccessful = true;
  failures = 0;
  lastSuccessMs = Date.now();
  private latest = Promise.resolve();
  private isQueued = false;

  constructor(private readonly options: Reloading) {}

  /** All that are asked for during a reload are served by one more. */
  request(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    this.latest = this.latest.then(() => {
      this.isQueued = false;
      return this.options.signal.aborted ? undefined : this.reload();
    });
  }

  private async reload(): Promise<void> {
    const { file, wiring: running, monitor, log, signal } = this.options;
    log.info("Reading the config again");
    try {
      const { definition, rules, warnings, wiring } = await loadConfigInThread(file, signal);
      for (const prepare of PREPARATIONS) {
        await nextTurn();
        prepare(definition);
      }
      await nextTurn();
      await monitor.reload(definition, rules);
      [this.wasLastSuccessful, this.lastSuccessMs] = [true, Date.now()];
      for (const warning of warnings) log.warn(warning);
      const ignored = [...wiring.keys()].filter((key) => wiring.get(key) !== running.get(key));
      if (ignored.length > 0) log.warn(`Changes to ${ignored.join(", ")} take effect at the next start`);
      log.info("Reloaded the config");
    } catch (error) {
      if (signal.aborted) return;
      this.wasLastSuccessful = false;
      this.failures++;
      log.error(`The config was not reloaded, and the old one stays in force:\n${messageOf(error)}`);
    }
  }
}
