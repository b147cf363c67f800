import { SECOND_MS } from "../../src/market/time.js";
import type { MetricRegistry } from "./registry.js";

/** The config that the monitor started with counts as a success. */
export interface ReloadRecord {
  readonly wasLastSuccessful: boolean;
  readonly failures: number;
  readonly lastSuccessMs: number;
}

export function addReloadMetrics(registry: MetricRegistry, reloads: ReloadRecord): void {
  const add = registry.table(
    () => [reloads],
    () => ({}),
  );
  add(
    "config_last_reload_successful",
    "0 while the latest reload was refused, so that an older config is in force.",
    ({ wasLastSuccessful }) => Number(wasLastSuccessful),
  );
  add("config_reload_failures_total", "Reloads that were refused.", ({ failures }) => failures);
  add(
    "config_last_reload_success_timestamp_seconds",
    "When the config in force was loaded.",
    ({ lastSuccessMs }) => lastSuccessMs / SECOND_MS,
  );
}
