import { Command, Option } from "commander";
import { loadConfig } from "../../connectors/configured/config-file.js";
import { wiringOf } from "../../connectors/configured/packed-config.js";
import { addReloadMetrics } from "../../connectors/prometheus/reload-metrics.js";
import { CLUSTER_ROLES, type ClusterRole } from "../../src/config/cluster.js";
import { calendarWarnings } from "../../src/definition/market-setup.js";
import { InputError } from "../../src/errors.js";
import type { Instance } from "../../src/pipeline/access.js";
import type { Log } from "../../src/pipeline/ports.js";
import { createLog } from "../output/log.js";
import { Reloads } from "../wiring/reloads.js";
import { stopSignal } from "../wiring/signals.js";

export function runCommand(): Command {
  return new Command("run")
    .description("run the live monitor; SIGHUP reloads its config")
    .argument("<config>", "YAML file")
    .addOption(new Option("--role <role>", "in a cluster, the work to take on (default: all)").choices(CLUSTER_ROLES))
    .action(run);
}

async function run(file: string, { role }: { role?: ClusterRole }): Promise<void> {
  const log = createLog();
  const signal = stopSignal();
  let reload = (): void => log.warn("Still starting, so the config was not reloaded");
  process.on("SIGHUP", () => reload());
  const loaded = await loadConfig(file);
  if (loaded.config.sources.length === 0)
    throw new InputError("sources: run needs at least one source of ticks", { file, line: 1 });
  for (const warning of [...loaded.warnings, ...calendarWarnings(loaded.definition, Date.now())]) log.warn(warning);
  if (loaded.config.cluster) {
    reload = () => log.warn(`A cluster takes a new config from: tailwatch cluster ${file}`);
    const { joinCluster } = await import("../wiring/cluster.js");
    return joinCluster(loaded, role ?? "all", log, signal, (member) => logAlerts(member, log));
  }
  if (role) throw new InputError("--role needs a cluster section in the config", { file });
  const { serve } = await import("../wiring/serve.js");
  await serve(loaded, {
    log,
    signal,
    onListening(monitor, _, metrics) {
      logAlerts(monitor, log);
      const reloads = new Reloads({ file, wiring: wiringOf(loaded.config), monitor, log, signal });
      addReloadMetrics(metrics, reloads);
      reload = () => reloads.request();
    },
  });
}

function logAlerts({ steps$ }: Instance, log: Log): void {
  steps$.subscribe(({ events }) => {
    for (const event of events) {
      if (event.type === "alert")
        log[event.state === "resolved" ? "info" : event.severity === "critical" ? "error" : "warn"](
          `${event.time} ${event.message}`,
        );
    }
  });
}
