import { setTimeout as sleep } from "node:timers/promises";
import type { Admin } from "kafkajs";
import type { KafkaConnectionConfig } from "../../src/config/connectors.js";
import type { Log } from "../../src/pipeline/ports.js";
import { clientFactory, REQUEST_TIMEOUT_MS } from "./client.js";
import { describeFailure } from "./failure.js";

const LEADER_CHECKS = 20;
const LEADER_CHECK_MS = 100;

/** Creates the topic if it is missing, with the cluster's default replication. One that exists is left as it is. */
export async function ensureTopic(config: KafkaConnectionConfig, partitions: number, log: Log): Promise<void> {
  const client = clientFactory(config, log)();
  try {
    const creation = createIfMissing(client.kafka.admin(), config.topic, partitions);
    if (await client.withDeadline(creation, 2 * REQUEST_TIMEOUT_MS))
      log.info(`Created Kafka topic ${config.topic} with ${partitions} partitions`);
  } catch (error) {
    throw new Error(describeFailure(error, config), { cause: error });
  } finally {
    await client.close();
  }
}

/** Zero if the topic does not exist. */
export async function partitionsOf(admin: Admin, topic: string): Promise<number> {
  try {
    return (await admin.fetchTopicMetadata({ topics: [topic] })).topics[0].partitions.length;
  } catch (error) {
    if (error instanceof Error && "type" in error && error.type === "UNKNOWN_TOPIC_OR_PARTITION") return 0;
    throw error;
  }
}

async function createIfMissing(admin: Admin, topic: string, numPartitions: number): Promise<boolean> {
  await admin.connect();
  // Asked first, because an account that may write to a topic often may not create one.
  if ((await partitionsOf(admin, topic)) > 0) return false;
  // kafkajs's own wait fails if the broker has yet to hear of the topic from the controller.
  const isNew = await admin.createTopics({ topics: [{ topic, numPartitions }], waitForLeaders: false });
  for (let check = 1; ; check++) {
    try {
      await admin.fetchTopicOffsets(topic);
      return isNew;
    } catch (error) {
      if (check === LEADER_CHECKS) throw error;
      await sleep(LEADER_CHECK_MS);
    }
  }
}
