import type { KafkaConnectionConfig } from "../../src/config/connectors.js";
import type { MonitorEvent } from "../../src/engine/events.js";
import type { Log, Sink } from "../../src/pipeline/ports.js";
import { chunkRecords } from "./chunks.js";
import { kafkaPublisher } from "./publisher.js";

export { type KafkaPublisher, kafkaPublisher } from "./publisher.js";
export { ensureTopic } from "./topic.js";

/** Keeps each book's events in one partition, and so in order. */
export function eventKey({ portfolio }: MonitorEvent): string {
  return portfolio ?? "tailwatch";
}

/** Writes each record as JSON. Records with the same key stay in order. */
export function kafkaSink<T extends object>(
  config: KafkaConnectionConfig,
  keyOf: (record: T) => string,
  log: Log,
): Sink<T> {
  const publisher = kafkaPublisher(config, log);
  // What the broker took of a write that then failed, so that retries do not repeat it without end.
  let acknowledged: readonly T[] = [];
  return {
    name: `kafka:${config.topic}`,
    async write(records): Promise<void> {
      let sentCount = acknowledged.every((record, i) => record === records[i]) ? acknowledged.length : 0;
      const unsent = records.slice(sentCount).map((record) => ({ key: keyOf(record), value: JSON.stringify(record) }));
      for (const chunk of chunkRecords(unsent)) {
        await publisher.send(chunk);
        sentCount += chunk.length;
        acknowledged = records.slice(0, sentCount);
      }
      acknowledged = [];
    },
    close: () => publisher.close(),
  };
}
