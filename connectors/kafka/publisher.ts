import kafkajs, { type Producer } from "kafkajs";
import type { KafkaConnectionConfig } from "../../src/config/connectors.js";
import type { Log } from "../../src/pipeline/ports.js";
import { chunkRecords, type KafkaRecord } from "./chunks.js";
import { clientFactory, type KafkaClient, REQUEST_TIMEOUT_MS } from "./client.js";
import { describeFailure } from "./failure.js";

export interface KafkaPublisher {
  /** Resolves once every in-sync replica has the records. Await each call before the next, to keep their order. */
  send(records: readonly KafkaRecord[]): Promise<void>;
  /** A send that is under way, or comes later, rejects. */
  close(): Promise<void>;
}

interface Link {
  readonly client: KafkaClient;
  readonly producer: Producer;
  readonly connected: Promise<void>;
}

const ALL_REPLICAS = -1;

/** Connects on the first send, and afresh after one that fails. */
export function kafkaPublisher(config: KafkaConnectionConfig, log: Log): KafkaPublisher {
  const newClient = clientFactory(config, log);
  let link: Link | undefined;
  let isClosed = false;

  const sendChunk = async (messages: KafkaRecord[]): Promise<void> => {
    if (isClosed) throw new Error("the publisher is closed");
    link ??= connect(newClient());
    const { client, producer, connected } = link;
    const record = { topic: config.topic, messages, acks: ALL_REPLICAS, timeout: REQUEST_TIMEOUT_MS };
    await client.withDeadline(connected.then(() => producer.send(record)));
  };
  // Cut without a goodbye, so that a request that has been given up on is not retried behind later ones.
  const disconnect = async (): Promise<void> => {
    const client = link?.client;
    link = undefined;
    await client?.close();
  };

  return {
    async send(records): Promise<void> {
      try {
        for (const chunk of chunkRecords(records)) await sendChunk(chunk);
      } catch (error) {
        await disconnect();
        throw new Error(describeFailure(error, config), { cause: error });
      }
    },
    close(): Promise<void> {
      isClosed = true;
      return disconnect();
    },
  };
}

function connect(client: KafkaClient): Link {
  const producer = client.kafka.producer({
    // Sends a key where the Java client would.
    createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
    allowAutoTopicCreation: false,
  });
  return { client, producer, connected: producer.connect() };
}
