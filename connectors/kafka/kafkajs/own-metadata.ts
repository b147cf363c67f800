import type { Connection } from "./connections.js";

interface Metadata {
  readonly topicMetadata: readonly {
    readonly topic: string;
    readonly partitionMetadata: readonly { readonly partitionId: number; readonly leader: number }[];
  }[];
}

/** As the length of a request's list of topics, which is its first field. */
const ALL_TOPICS = -1;
const NO_LEADER = -1;

/**
 * Before a client has named a topic, as at a producer's first transaction and in most of an admin's calls, kafkajs asks
 * about all topics, and fails if any of them lacks a leader. It needs only the brokers, so this asks about none.
 * `listTopics` therefore finds nothing.
 */
export function askOnlyAboutOwnTopics(connection: Connection): void {
  const send = connection.send.bind(connection);
  connection.send = (exchange) => {
    const { request, response } = exchange;
    if (request.apiName !== "Metadata") return send(exchange);
    const encode = async (): Promise<{ readonly buffer: Buffer }> => {
      const encoder = await request.encode();
      if (encoder.buffer.readInt32BE(0) === ALL_TOPICS) encoder.buffer.writeInt32BE(0, 0);
      return encoder;
    };
    const parse = (decoded: unknown): Promise<unknown> =>
      response.parse(decoded).catch((error: unknown) => {
        if (error instanceof Error && "type" in error && error.type === "LEADER_NOT_AVAILABLE")
          error.message = nameLeaderless(decoded as Metadata) ?? error.message;
        throw error;
      });
    return send({ ...exchange, request: { ...request, encode }, response: { ...response, parse } });
  };
}

function nameLeaderless({ topicMetadata }: Metadata): string | undefined {
  for (const { topic, partitionMetadata } of topicMetadata) {
    const found = partitionMetadata.find(({ leader }) => leader === NO_LEADER);
    if (found) return `partition ${found.partitionId} of ${topic} has no leader; start a broker that holds it`;
  }
  return undefined;
}
