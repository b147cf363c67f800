import { fillTopicCodec, tickTopicCodec } from "../../../connectors/configured/topic-codecs.js";
import { fillSource, kafkaSource } from "../../../src/config/connectors.js";
import { recordingLog } from "../../integration/kafka/watch-source.js";

export function framed(id, ...parts) {
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(id, 1);
  return Buffer.concat([prefix, ...parts.map((part) => Buffer.from(part))]);
}

/** Reads records as a source with these settings would. A record is a value, or `{ value, header }`. */
function topicOf(schema, makeCodec, settings) {
  const log = recordingLog();
  const config = schema.parse({ type: "kafka", brokers: ["127.0.0.1:1"], topic: "feed", ...settings });
  const codec = makeCodec(config, { resolve: (path) => path }, log);
  const read = async (...given) => {
    const records = given.map((record) => (Buffer.isBuffer(record) ? { value: record } : record));
    await codec.lookupFor?.((visit) => {
      for (const { value, header } of records) visit(value, header);
    })?.();
    const batch = codec.emptyBatch();
    for (const { value, header } of records) codec.decode(value, batch, header);
    return batch;
  };
  return { read, log };
}

export const tickTopic = (settings) => topicOf(kafkaSource, tickTopicCodec, settings);
export const fillTopic = (settings) => topicOf(fillSource, fillTopicCodec, settings);
export const asJson = (message) => Buffer.from(JSON.stringify(message));
