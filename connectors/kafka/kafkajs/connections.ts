import type { Cluster, Kafka } from "kafkajs";

/** The parts of kafkajs's own workings that are used. Its version is pinned. */
export interface Connection {
  readonly requestQueue: {
    readonly pending: readonly unknown[];
    maybeThrottle(forMs?: number | null): void;
    scheduleCheckPendingRequests(): void;
  };
  /** From `process.hrtime`. */
  readonly authenticatedAt: [number, number] | null;
  isAuthenticated(): boolean;
  send(exchange: Exchange): Promise<unknown>;
}

export interface Exchange {
  readonly request: {
    readonly apiKey: number;
    readonly apiName: string;
    readonly apiVersion: number;
    encode(): Promise<{ readonly buffer: Buffer }>;
  };
  readonly response: { decode(bytes: Buffer): Promise<unknown>; parse(decoded: unknown): Promise<unknown> };
}

interface InnerCluster extends Cluster {
  readonly connectionPoolBuilder: {
    build(destination?: unknown): Promise<{ readonly pool: readonly Connection[] }>;
  };
}

interface ClusterOptions {
  readonly metadataMaxAge: number;
  readonly allowAutoTopicCreation: boolean;
  readonly isolationLevel: number;
}

export type ClusterFactory = (options: ClusterOptions) => Cluster;

/**
 * Calls `adapt` with each new connection of this client's producers, consumers and admins. Only the client's own objects
 * are changed, as kafkajs's prototypes are shared with every other client in the process.
 * @returns The client's maker of clusters, the layer beneath those three.
 */
export function adaptConnections(kafka: Kafka, adapt: (connection: Connection) => void): ClusterFactory {
  const key = Object.getOwnPropertySymbols(kafka).find(({ description }) => description?.endsWith(":createCluster"));
  if (!key) throw new Error("This version of kafkajs is not the one that Tailwatch needs");
  const createPlain: (options: ClusterOptions) => InnerCluster = Reflect.get(kafka, key);
  const createAdapted: ClusterFactory = (options) => {
    const cluster = createPlain(options);
    const builder = cluster.connectionPoolBuilder;
    const { build } = builder;
    builder.build = async (destination) => {
      const connections = await build(destination);
      for (const connection of connections.pool) adapt(connection);
      return connections;
    };
    return cluster;
  };
  Reflect.set(kafka, key, createAdapted);
  return createAdapted;
}
