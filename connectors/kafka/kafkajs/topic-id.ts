import { createRequire } from "node:module";
import type { Broker, Cluster } from "kafkajs";
import type { Exchange } from "./connections.js";

/** The parts of kafkajs's own workings that are used. Its version is pinned. */
interface InnerBroker extends Broker {
  readonly versions: Readonly<Record<number, { readonly maxVersion: number }>>;
  readonly connectionPool: { send(exchange: Exchange): Promise<unknown> };
}

interface Encoder {
  readonly buffer: Buffer;
  writeBuffer(bytes: Buffer): Encoder;
  writeUVarIntString(text: string): Encoder;
}

interface Decoder {
  forward(bytes: number): void;
  readBytes(count: number): Buffer;
  readUVarInt(): number;
}

const requireUntyped = createRequire(import.meta.url);
const Encoder: new () => Encoder = requireUntyped("kafkajs/src/protocol/encoder.js");
const Decoder: new (bytes: Buffer) => Decoder = requireUntyped("kafkajs/src/protocol/decoder.js");

/** The first version that has topic ids, which kafkajs does not speak. */
const METADATA = { apiKey: 3, apiName: "Metadata with ids", apiVersion: 10 };
const ID_BYTES = 16;

/** What tells a topic from an earlier one of the same name. Undefined before Kafka 2.8. */
export async function fetchTopicId(cluster: Cluster, topic: string): Promise<string | undefined> {
  await cluster.addTargetTopic(topic);
  const [nodeId] = Object.keys(cluster.findLeaderForPartitions(topic, [0]));
  const { versions, connectionPool } = (await cluster.findBroker({ nodeId })) as InnerBroker;
  if (versions[METADATA.apiKey].maxVersion < METADATA.apiVersion) return undefined;
  const id = (await connectionPool.send({
    request: { ...METADATA, encode: async () => requestFor(topic) },
    response: { decode: async (bytes) => idIn(new Decoder(bytes)), parse: async (decoded) => decoded },
  })) as Buffer;
  return id.some((byte) => byte !== 0) ? id.toString("base64url") : undefined;
}

/** A length is written as one more than it is. The last zeros are three flags, with no tagged field on either side. */
function requestFor(topic: string): Encoder {
  const [noTags, oneTopic] = [0, 2];
  return new Encoder()
    .writeBuffer(Buffer.concat([Buffer.of(noTags, oneTopic), Buffer.alloc(ID_BYTES)]))
    .writeUVarIntString(topic)
    .writeBuffer(Buffer.alloc(5));
}

function idIn(decoder: Decoder): Buffer {
  const skipText = (): void => decoder.forward(Math.max(0, decoder.readUVarInt() - 1));
  const skipTags = (): void => {
    for (let tags = decoder.readUVarInt(); tags > 0; tags--) {
      decoder.readUVarInt();
      decoder.forward(decoder.readUVarInt());
    }
  };
  skipTags();
  // The throttle time, and each broker's id, host, port and rack.
  decoder.forward(4);
  for (let brokers = decoder.readUVarInt() - 1; brokers > 0; brokers--) {
    decoder.forward(4);
    skipText();
    decoder.forward(4);
    skipText();
    skipTags();
  }
  // The cluster's id, the controller's, the count of topics, and this one's error code and name.
  skipText();
  decoder.forward(4 + 1 + 2);
  skipText();
  return decoder.readBytes(ID_BYTES);
}
