import { createRequire } from "node:module";
import type { Broker } from "kafkajs";
import { splitBatches } from "../record-batch.js";
import type { Exchange } from "./connections.js";

/** The parts of kafkajs's own workings that are used. Its version is pinned. */
interface Decoder {
  readInt16(): number;
  readInt32(): number;
  readInt64(): { toString(): string };
  readString(): string;
  readBytes(): Buffer | null;
  readArray<T>(read: () => T): T[];
  readArrayAsync<T>(read: () => Promise<T>): Promise<T[]>;
  offset: number;
}

type Lookup = (...api: unknown[]) => (options: unknown) => Exchange;

const requireUntyped = createRequire(import.meta.url);
const Decoder: new (bytes: Buffer) => Decoder = requireUntyped("kafkajs/src/protocol/decoder.js");
const decodeEachRecord: (decoder: Decoder) => Promise<unknown[]> = requireUntyped(
  "kafkajs/src/protocol/requests/fetch/v4/decodeMessages.js",
);

/** What kafkajs speaks to every broker since Kafka 2.3. With an older one it reads the records itself. */
const FETCH_VERSION = 11;
const adapted = new WeakSet<Lookup>();

/**
 * Makes the broker's fetches give a `RecordBatch` in place of its records, which cost kafkajs more to build than all
 * else that is done with a tick. A new connection undoes it, so call it before each fetch.
 */
export function fetchWholeBatches(broker: Broker): void {
  const inner = broker as Broker & { lookupRequest: Lookup };
  const lookup = inner.lookupRequest;
  if (adapted.has(lookup)) return;
  inner.lookupRequest =
    (...api) =>
    (options) => {
      const exchange = lookup(...api)(options);
      const isFetch = exchange.request.apiName === "Fetch" && exchange.request.apiVersion === FETCH_VERSION;
      return isFetch ? { ...exchange, response: { ...exchange.response, decode: decodeFetch } } : exchange;
    };
  adapted.add(inner.lookupRequest);
}

/** The fields are read in the order in which they are written here. */
async function decodeFetch(bytes: Buffer): Promise<unknown> {
  const decoder = new Decoder(bytes);
  const long = (): string => decoder.readInt64().toString();
  const partition = async (): Promise<unknown> => ({
    partition: decoder.readInt32(),
    errorCode: decoder.readInt16(),
    highWatermark: long(),
    lastStableOffset: long(),
    lastStartOffset: long(),
    abortedTransactions: decoder.readArray(() => ({ producerId: long(), firstOffset: long() })),
    preferredReadReplica: decoder.readInt32(),
    messages: await messagesAt(decoder),
  });
  return {
    throttleTime: 0,
    clientSideThrottleTime: decoder.readInt32(),
    errorCode: decoder.readInt16(),
    sessionId: decoder.readInt32(),
    responses: await decoder.readArrayAsync(async () => ({
      topicName: decoder.readString(),
      partitions: await decoder.readArrayAsync(partition),
    })),
  };
}

async function messagesAt(decoder: Decoder): Promise<unknown[]> {
  const { offset } = decoder;
  const batches = await splitBatches(decoder.readBytes() ?? Buffer.alloc(0));
  if (batches) return batches;
  decoder.offset = offset;
  return decodeEachRecord(decoder);
}
