import type { ClusterConfig } from "../../src/config/cluster.js";
import type { KafkaConnectionConfig } from "../../src/config/connectors.js";
import type { Log } from "../../src/pipeline/ports.js";
import { clientFactory, type KafkaClient } from "../kafka/client.js";
import { explainFailure } from "../kafka/failure.js";

export type TopicNames = Readonly<Record<"setup" | "journal" | "state" | "events" | "audit" | "requests", string>> & {
  /** The bar builders' state, partitioned like the source that it comes from. */
  stateOf(source: string): string;
};

/** Where a cluster lives, and how to reach it. */
export interface Site extends ClusterConfig {
  readonly topics: TopicNames;
  readonly connection: KafkaConnectionConfig;
  readonly newClient: () => KafkaClient;
  readonly log: Log;
}

export function siteOf(config: ClusterConfig, connection: KafkaConnectionConfig, log: Log): Site {
  const named = (part: string): string => `${config.name}.${part}`;
  const topics: TopicNames = {
    setup: named("setup"),
    journal: named("journal"),
    state: named("state"),
    events: named("events"),
    audit: named("audit"),
    requests: named("requests"),
    stateOf: (source) => named(`state.${source}`),
  };
  return { ...config, topics, connection, newClient: clientFactory(connection, log), log };
}

export function describeFault({ connection }: Site, error: unknown): string {
  return `Kafka at ${connection.brokers.join(",")}: ${explainFailure(error)}`;
}
