import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import kafkajs from "kafkajs";

const PATIENT = { retries: 30, initialRetryTime: 100, maxRetryTime: 1000 };
const RECORDS_PER_SEND = 500;

/** Plain kafkajs, so that the tests do not check the connector against itself. */
function plainClient(brokers, retry = PATIENT) {
  return new kafkajs.Kafka({ brokers, retry, connectionTimeout: 10_000, logLevel: kafkajs.logLevel.NOTHING });
}

async function until(description, holds) {
  const deadlineMs = Date.now() + 60_000;
  while (!(await holds())) {
    if (Date.now() > deadlineMs) throw new Error(`Gave up waiting until ${description}.`);
    await sleep(50);
  }
}

async function whileConnected(client, work) {
  try {
    await client.connect();
    return await work(client);
  } finally {
    await client.disconnect();
  }
}

export function withAdmin(brokers, work, retry = PATIENT) {
  return whileConnected(plainClient(brokers, retry).admin(), work);
}

export function withProducer(brokers, work, options = {}) {
  const createPartitioner = kafkajs.Partitioners.DefaultPartitioner;
  return whileConnected(plainClient(brokers).producer({ createPartitioner, ...options }), work);
}

/** A new cluster has no coordinator until the first group asks for one. */
export function awaitGroupCoordinator(brokers) {
  return withAdmin(brokers, (admin) =>
    until("there is a coordinator", () => admin.describeGroups(["first"]).catch(() => false)),
  );
}

/** Returns the name of the topic, which is new unless one is given. */
export async function createTopic(brokers, partitions = 1, topic = `test-${randomUUID()}`) {
  await withAdmin(brokers, async (admin) => {
    await admin.createTopics({ topics: [{ topic, numPartitions: partitions }], waitForLeaders: false });
    await until(`${topic} has leaders`, () => admin.fetchTopicOffsets(topic).catch(() => false));
  });
  return topic;
}

/** Each record is `{ value, key?, partition? }`. */
export function produce(brokers, topic, records) {
  return withProducer(brokers, async (producer) => {
    for (let start = 0; start < records.length; start += RECORDS_PER_SEND)
      await producer.send({ topic, messages: records.slice(start, start + RECORDS_PER_SEND) });
  });
}

/** For the first partition. The admin's own call takes five seconds to leave the group. */
export async function commitOffset(brokers, groupId, topic, offset) {
  await whileConnected(
    plainClient(brokers).consumer({ groupId, maxWaitTimeInMs: 50, retry: PATIENT }),
    async (member) => {
      await member.subscribe({ topic });
      await member.run({ autoCommit: false, eachMessage: async () => undefined });
      await member.commitOffsets([{ topic, partition: 0, offset: `${offset}` }]);
    },
  );
  const [{ partitions }] = await withAdmin(brokers, (admin) => admin.fetchOffsets({ groupId, topics: [topic] }));
  if (partitions[0].offset !== `${offset}`) throw new Error(`Group ${groupId} did not commit.`);
}

/** Deletes the first partition's records before an offset, or all that it has, as retention would. */
export function expire(brokers, topic, offset = -1) {
  return withAdmin(brokers, async (admin) => {
    // Loads the metadata that the next call takes for granted.
    await admin.fetchTopicOffsets(topic);
    await admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: `${offset}` }] });
  });
}

/** All that the topic holds now, as `{ partition, key, value }` with text for bytes, by partition and then offset. */
export async function readTopic(brokers, topic) {
  const bounds = await withAdmin(brokers, (admin) => admin.fetchTopicOffsets(topic));
  const unread = new Map(bounds.filter(({ low, high }) => low !== high).map((b) => [b.partition, Number(b.high)]));
  const records = [];
  const consumer = plainClient(brokers).consumer({ groupId: randomUUID(), maxWaitTimeInMs: 50, retry: PATIENT });
  consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload: { partition, lastOffset } }) => {
    if (Number(lastOffset) + 1 >= unread.get(partition)) unread.delete(partition);
  });
  await whileConnected(consumer, async () => {
    await consumer.subscribe({ topic, fromBeginning: true });
    await consumer.run({
      autoCommit: false,
      eachMessage: async ({ partition, message: { key, value } }) => {
        records.push({ partition, key: key?.toString(), value: value?.toString() });
      },
    });
    await until(`${topic} is read`, () => unread.size === 0);
  });
  return records.sort((a, b) => a.partition - b.partition);
}
