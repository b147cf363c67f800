import { randomUUID } from "node:crypto";
import kafkajs from "kafkajs";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { CODECS } from "../../../connectors/kafka/codecs.js";
import { freePorts } from "./local-broker.js";
import { createTopic, produce, withAdmin, withProducer } from "./topics.js";
import { eventually, ticksFor, watchSource } from "./watch-source.js";

const brokers = inject("kafkaBrokers");

test("a missing topic is reported, and read once it exists", async () => {
  const topic = `late-${randomUUID()}`;
  const feed = watchSource({ brokers, topic });
  await feed.failsWith(`${topic} .*the topic does not exist`);
  expect(feed.ofKind("connected")).toEqual([]);
  await createTopic(brokers, 1, topic);
  await produce(brokers, topic, ticksFor(0, [1]));
  await feed.caughtUp(0, [1]);
});

test("a topic that is deleted and made again is read from its start", async () => {
  const topic = await createTopic(brokers, 2);
  await produce(brokers, topic, ticksFor(0, [1, 2, 3]));
  const feed = watchSource({ brokers, topic });
  await feed.caughtUp(0, [1, 2, 3]);
  await withAdmin(brokers, (admin) => admin.deleteTopics({ topics: [topic] }));
  await feed.failsWith("the topic does not exist");
  await createTopic(brokers, 1, topic);
  await produce(brokers, topic, ticksFor(0, [4]));
  await feed.caughtUp(0, [1, 2, 3, 4]);
  expect(feed.ofKind("connected").at(-1).partitions).toEqual([0]);
  expect(feed.gaps().filter(Boolean)).toHaveLength(1);
});

test("a dead first address is passed over", async () => {
  const topic = await createTopic(brokers);
  const [deadPort] = await freePorts(1);
  const feed = watchSource({ brokers: [`127.0.0.1:${deadPort}`, ...brokers], topic });
  await feed.caughtUp(0, []);
  expect(feed.causes()).toEqual([]);
});

test("a consumer that dies while the process lives is reported and rebuilt", async () => {
  const topic = await createTopic(brokers);
  await produce(brokers, topic, ticksFor(0, [1]));
  const feed = watchSource({ brokers, topic });
  await feed.caughtUp(0, [1]);

  // A TypeError is among the faults after which kafkajs never fetches again.
  const { CompressionTypes: types } = kafkajs;
  const gzip = CODECS.get(types.GZIP);
  const decompress = vi.spyOn(gzip, "decompress").mockRejectedValueOnce(new TypeError("the codec broke"));
  onTestFinished(() => decompress.mockRestore());
  await withProducer(brokers, (producer) =>
    producer.send({ topic, compression: types.GZIP, messages: ticksFor(0, [2, 3]) }),
  );
  await feed.caughtUp(0, [1, 2, 3]);
  expect(feed.causes()).toEqual([expect.stringContaining("the codec broke")]);
  expect(feed.ofKind("connected")).toHaveLength(2);
});

test("monitors without a groupId each read everything", async () => {
  const topic = await createTopic(brokers, 2);
  await produce(brokers, topic, [...ticksFor(0, [1]), ...ticksFor(1, [2])]);
  for (const feed of [watchSource({ brokers, topic }), watchSource({ brokers, topic })]) {
    await feed.caughtUp(0, [1]);
    await feed.caughtUp(1, [2]);
    expect(feed.causes()).toEqual([]);
  }
});

/** Partitions are dealt in order of member id, so the monitor gets the first. */
async function joinGroup(groupId, topic) {
  const client = new kafkajs.Kafka({ brokers, clientId: "zz", logLevel: kafkajs.logLevel.NOTHING });
  const member = client.consumer({ groupId, heartbeatInterval: 200, maxWaitTimeInMs: 50 });
  onTestFinished(() => member.disconnect());
  await member.subscribe({ topic });
  await member.run({ eachMessage: async () => undefined });
  return member;
}

test("a group that is shared is reported until the other member leaves", async () => {
  const [topic, groupId] = [await createTopic(brokers, 2), randomUUID()];
  await produce(brokers, topic, [...ticksFor(0, [1]), ...ticksFor(1, [2])]);
  const feed = watchSource({ brokers, topic, groupId });
  await feed.caughtUp(0, [1]);
  const rival = await joinGroup(groupId, topic);
  await feed.failsWith(`group ${groupId} gave partitions 1 to another member`);
  await produce(brokers, topic, [...ticksFor(0, [3]), ...ticksFor(1, [4])]);
  await rival.disconnect();
  await feed.caughtUp(0, [1, 3]);
  await feed.caughtUp(1, [2, 4]);
});

test("a rebalance that leaves the assignment whole repeats nothing", async () => {
  const [topic, groupId] = [await createTopic(brokers), randomUUID()];
  await produce(brokers, topic, ticksFor(0, [1, 2]));
  const feed = watchSource({ brokers, topic, groupId });
  await feed.caughtUp(0, [1, 2]);
  await joinGroup(groupId, topic);
  await eventually(() => expect(feed.log.lines.join()).toContain("rebalancing"));
  await produce(brokers, topic, ticksFor(0, [3]));
  await feed.caughtUp(0, [1, 2, 3]);
  expect(feed.causes()).toEqual([]);
});
