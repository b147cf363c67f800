import { expect, onTestFinished, test } from "vitest";
import { startLocalBroker } from "./local-broker.js";
import { awaitGroupCoordinator, produce, withAdmin } from "./topics.js";
import { eventually, range, ticksFor, watchSource } from "./watch-source.js";

test("a partition whose leader dies is resumed on its replica", async () => {
  const first = await startLocalBroker();
  onTestFinished(first.remove);
  await awaitGroupCoordinator(first.brokers);
  const second = await startLocalBroker({ joining: first });
  onTestFinished(second.remove);
  const topic = "ticks";
  const replicaAssignment = [
    { partition: 0, replicas: [1, 2] },
    { partition: 1, replicas: [2, 1] },
  ];
  const leaders = () =>
    withAdmin(first.brokers, async (admin) => {
      const { topics } = await admin.fetchTopicMetadata({ topics: [topic] });
      return new Set(topics[0].partitions.map(({ leader }) => leader));
    });
  await withAdmin(first.brokers, (admin) =>
    admin.createTopics({ topics: [{ topic, replicaAssignment }], waitForLeaders: false }),
  );
  await eventually(async () => expect(await leaders()).toEqual(new Set([1, 2])));
  const produceToBoth = (prices) => produce(first.brokers, topic, [...ticksFor(0, prices), ...ticksFor(1, prices)]);

  await produceToBoth(range(1, 3001));
  const feed = watchSource({ brokers: [...second.brokers, ...first.brokers], topic });
  for (const partition of [0, 1]) await feed.caughtUp(partition, range(1, 3001));
  expect(feed.causes()).toEqual([]);

  await second.stop();
  await feed.failsWith(/./);
  await eventually(async () => expect(await leaders()).toEqual(new Set([1])));
  await produceToBoth(range(3001, 4001));
  for (const partition of [0, 1]) await feed.caughtUp(partition, range(1, 4001));
});
