import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import kafkajs from "kafkajs";
import { runnerImport } from "vite";
import { simulateTicks } from "../ingest/ticks.mjs";
import { checkCounts, monitorTurn } from "../ingest/turn.mjs";

const PARTITIONS = 4;
/** About a hundred to a partition, which fills a batch much as the Java producer's defaults do. */
const RECORDS_PER_SEND = 100 * PARTITIONS;

/** Ticks that wait in a topic of Apache Kafka, keyed by symbol, through to stored bars. */
export const row = {
  target: 0.8,
  async prepare({ quick }) {
    const [{ startLocalBroker }, topics] = await Promise.all(["local-broker", "topics"].map(testHelper));
    const broker = await startLocalBroker();
    const { brokers } = broker;
    const [topic] = await Promise.all([topics.createTopic(brokers, PARTITIONS), topics.awaitGroupCoordinator(brokers)]);
    const records = [];
    const feed = simulateTicks(quick ? 2 : 12, (key, value) => records.push({ key, value }));
    await topics.withProducer(brokers, async (producer) => {
      while (records.length > 0) await producer.send({ topic, messages: records.splice(0, RECORDS_PER_SEND) });
    });
    return {
      warmUps: 1,
      rounds: quick ? 3 : 11,
      ours: () => monitorTurn({ type: "kafka", brokers, topic, fromBeginning: true }, feed),
      peers: { kafkajs: () => parseOnly(brokers, topic, feed.count) },
      check: checkCounts,
      close: () => broker.remove(),
    };
  },
};

/** The integration tests' helpers are TypeScript, which Node.js 20 cannot load by itself. */
async function testHelper(name) {
  return (await runnerImport(fileURLToPath(new URL(`../../integration/kafka/${name}.ts`, import.meta.url)))).module;
}

async function parseOnly(brokers, topic, count) {
  const kafka = new kafkajs.Kafka({ brokers, logLevel: kafkajs.logLevel.NOTHING });
  const consumer = kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 });
  let [startMs, parsed] = [0, 0];
  consumer.on(consumer.events.GROUP_JOIN, () => {
    startMs = performance.now();
  });
  await consumer.connect();
  await consumer.subscribe({ topic, fromBeginning: true });
  const ms = await new Promise((resolve, reject) => {
    consumer.on(consumer.events.CRASH, ({ payload }) => reject(payload.error));
    const eachBatch = async ({ batch }) => {
      for (const { value } of batch.messages) if (JSON.parse(value.toString()).price > 0) parsed++;
      if (parsed >= count) resolve(performance.now() - startMs);
    };
    consumer.run({ autoCommit: false, eachBatch }).catch(reject);
  });
  await consumer.disconnect();
  return { ms, answer: parsed };
}
