import { Command } from "commander";
import { lastValueFrom, toArray } from "rxjs";
import { type LoadedConfig, loadConfig } from "../../connectors/configured/config-file.js";
import { historyOf } from "../../connectors/configured/files.js";
import { InputError } from "../../src/errors.js";
import type { Bar } from "../../src/market/bars/bar.js";
import { released } from "../../src/pipeline/flow.js";
import { pastBarsOf } from "../../src/pipeline/input/bars.js";
import { jsonOption } from "../input/options.js";
import { createLog } from "../output/log.js";
import { printJson, printLine } from "../output/print.js";

export function clusterCommand(): Command {
  return new Command("cluster")
    .description("create a cluster's topics, and put the config's books, limits and models in force on it")
    .argument("<config>", "YAML file")
    .option("--check", "only say how the topics and the config stand")
    .addOption(jsonOption())
    .action(cluster);
}

async function cluster(file: string, { check, json }: { check?: boolean; json?: boolean }): Promise<void> {
  const log = createLog(true);
  const loaded = await loadConfig(file);
  const [{ clusterOf }, { reviewTopics }, { isInForce, publishSetup }] = await Promise.all([
    import("../wiring/cluster.js"),
    import("../../connectors/cluster/topics.js"),
    import("../../connectors/cluster/setup.js"),
  ]);
  const { site, setup, readings, fromNowOn } = clusterOf(loaded, log);
  const topics = await reviewTopics(site, [...readings.keys()], loaded.config.retention, !check);
  const faults = topics.flatMap(({ topic, fault }) => (fault ? [`${topic} ${fault}`] : []));
  if (faults.length > 0) throw new InputError(faults.join("\n"));
  if (check && !(await isInForce(site, setup))) throw new InputError("is not the config that is in force", { file });
  const isNew = !check && (await publishSetup(site, { setup, fromNowOn, history: () => barsOfHistory(loaded) }));
  if (json) return printJson({ topics, config: isNew ? "published" : "in force" });
  for (const { topic, partitions, state } of topics)
    printLine(`${topic}: ${state}, ${partitions} ${partitions === 1 ? "partition" : "partitions"}`);
  printLine(`${file} is ${isNew ? "now" : "already"} in force`);
}

async function barsOfHistory(loaded: LoadedConfig): Promise<Bar[]> {
  const source = await historyOf(loaded)?.();
  return source ? lastValueFrom(pastBarsOf(source, Date.now(), loaded).pipe(released(), toArray())) : [];
}
