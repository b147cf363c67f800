import { Command } from "commander";
import { lastValueFrom, toArray } from "rxjs";
import { type LoadedConfig, loadConfig } from "../../connectors/configured/config-file.js";
import { historyOf } from "../../connectors/configured/files.js";
import { same } from "../../src/definition/same.js";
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
  const [{ clusterOf }, { prepareTopics }, { checkSuccession, publishSetup, setupInForce }] = await Promise.all([
    import("../wiring/cluster.js"),
    import("../../connectors/cluster/prepare.js"),
    import("../../connectors/cluster/setup.js"),
  ]);
  const { site, setup, readings, fromNowOn } = clusterOf(loaded, log);
  const topics = await prepareTopics(site, {
    sources: [...readings.keys()],
    retentionMs: loaded.config.retention,
    mayChange: !check,
    beforeMending: async () => checkSuccession(await setupInForce(site), setup),
  });
  if (check && !same((await setupInForce(site))?.setup, setup))
    throw new InputError("is not the config that is in force", { file });
  const isPublished = !check && (await publishSetup(site, { setup, fromNowOn, history: () => barsOfHistory(loaded) }));
  const isNew = isPublished || topics.some(({ state }) => state === "mended");
  if (json) return printJson({ topics, config: isNew ? "published" : "in force" });
  for (const { topic, partitions, state, changes = [] } of topics)
    printLine(
      [`${topic}: ${state}, ${partitions} ${partitions === 1 ? "partition" : "partitions"}`, ...changes].join("; "),
    );
  printLine(`${file} is ${isNew ? "now" : "already"} in force`);
}

async function barsOfHistory(loaded: LoadedConfig): Promise<Bar[]> {
  const source = await historyOf(loaded, (note) => createLog(true).warn(note))?.();
  return source ? lastValueFrom(pastBarsOf(source, Date.now(), loaded).pipe(released(), toArray())) : [];
}
