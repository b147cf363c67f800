import type { Refuse } from "./define.js";
import type { Config } from "./schema.js";

/** Whatever one machine keeps to itself cannot be handed to another. */
export function checkCluster(config: Config, refuse: Refuse): void {
  if (!config.cluster) return;
  if (config.state !== undefined) refuse(["state"], "cannot go with cluster, which keeps its state in Kafka");
  for (const [i, { type }] of config.sinks.entries())
    if (type === "file")
      refuse(["sinks", i, "type"], `cannot be file in a cluster: read the topic ${config.cluster.name}.events`);
  const topics = new Set<string>();
  let brokers: string | undefined;
  for (const key of ["sources", "fills"] as const) {
    for (const [i, source] of config[key].entries()) {
      if (source.type !== "kafka") {
        refuse([key, i, "type"], "must be kafka in a cluster, whose bar builders share partitions");
        continue;
      }
      const connection = JSON.stringify([source.brokers, source.tls, source.sasl]);
      brokers ??= connection;
      if (connection !== brokers)
        refuse([key, i, "brokers"], "must be the same for all sources of a cluster, and so must tls and sasl");
      if (source.groupId !== undefined) refuse([key, i, "groupId"], "is set by cluster.name in a cluster");
      if ("portfolios" in source && source.portfolios)
        refuse([key, i, "portfolios"], "cannot go with cluster, where a fault of any topic concerns every book");
      if (topics.has(source.topic)) refuse([key, i, "topic"], "is read twice");
      topics.add(source.topic);
    }
  }
}
