// Two brokers, of which one dies.
import { expect, onTestFinished, test } from "vitest";
import { ensureTopic, kafkaSink } from "../../../connectors/kafka/sink.js";
import { BROKER_SETTINGS, call, newCluster, PATIENCE_MS, readiness } from "../../cluster/rig.js";
import { eventually as within } from "../../support/cli.js";
import { randomPrices, START_MS } from "../../support/desk.js";
import { ticksOf } from "../../support/feed.js";
import { startLocalBroker } from "./local-broker.js";
import { awaitGroupCoordinator, expire, produce, readTopic, withAdmin } from "./topics.js";
import { eventually, range, recordingLog, ticksFor, watchSource } from "./watch-source.js";

const BAR_MS = 60_000;
const DESK = {
  bar: "1m",
  idleTimeout: "1s",
  models: { main: { method: "riskmetrics", window: 30 } },
  portfolios: { book: { positions: { A: 1 } } },
};

test("a source moves to its replica, and somebody else's leaderless partition stops nothing", async () => {
  const first = await startLocalBroker({ settings: BROKER_SETTINGS });
  onTestFinished(first.remove);
  const { brokers } = first;
  await awaitGroupCoordinator(brokers);
  // While there is one broker, so that all of the cluster's topics lie on it.
  const cluster = await newCluster(brokers, DESK, { shards: 1, partitions: 1 });
  expect(await cluster.setUp()).toMatchObject({ code: 0 });
  const [second, elder] = await Promise.all([startLocalBroker({ joining: first }), cluster.start("all")]);
  onTestFinished(second.remove);

  const topic = "ticks";
  const placed = (name, ...replicaSets) => ({
    topic: name,
    replicaAssignment: replicaSets.map((replicas, partition) => ({ partition, replicas })),
  });
  const leaders = () =>
    withAdmin(brokers, async (admin) => {
      const { topics } = await admin.fetchTopicMetadata({ topics: [topic] });
      return new Set(topics[0].partitions.map(({ leader }) => leader));
    });
  await withAdmin(brokers, (admin) =>
    admin.createTopics({ topics: [placed(topic, [1, 2], [2, 1]), placed("theirs", [1], [2])], waitForLeaders: false }),
  );
  await eventually(async () => expect(await leaders()).toEqual(new Set([1, 2])));
  const produceToBoth = (prices) => produce(brokers, topic, [...ticksFor(0, prices), ...ticksFor(1, prices)]);
  const ticks = ticksOf(randomPrices(["A"], 40, 4, 0.001), START_MS + 30_000, BAR_MS);
  const servesBar = (instance, bar) =>
    within(async () => {
      const { body } = await call(instance, "risk");
      const time = new Date(START_MS + bar * BAR_MS).toISOString();
      expect(body.figures, instance.output.stderr).toMatchObject([{ time }]);
      expect(await readiness(instance)).toBe(200);
    }, PATIENCE_MS);

  await produceToBoth(range(1, 3001));
  await cluster.sendTicks(ticks.slice(0, 20), () => 0);
  const feed = watchSource({ brokers: [...second.brokers, ...brokers], topic });
  for (const partition of [0, 1]) await feed.caughtUp(partition, range(1, 3001));
  expect(feed.causes()).toEqual([]);

  await second.stop();
  await feed.failsWith(/./);
  await eventually(async () => expect(await leaders()).toEqual(new Set([1])));
  await expect(withAdmin(brokers, (admin) => admin.listTopics(), { retries: 0 })).rejects.toThrow("no leader");
  await elder.stop("SIGKILL");
  const [heir, checked] = await Promise.all([cluster.start("all"), cluster.setUp({}, ["--check"])]);
  expect(checked).toMatchObject({ code: 0 });
  await produceToBoth(range(3001, 4001));
  for (const partition of [0, 1]) await feed.caughtUp(partition, range(1, 4001));

  await ensureTopic({ brokers, topic: "events" }, 1, recordingLog());
  const sink = kafkaSink({ brokers, topic: "events" }, () => "key", recordingLog());
  onTestFinished(() => sink.close());
  await sink.write([{}]);
  expect(await readTopic(brokers, "events")).toHaveLength(1);
  await watchSource({ brokers, topic: "theirs" }).failsWith("partition 1 of theirs has no leader");

  await cluster.sendTicks(ticks.slice(20), () => 0);
  await servesBar(heir, 39);
  expect(await cluster.setUp({ confidence: 0.95 })).toMatchObject({ code: 0 });

  // A shard cannot be restored once the journal has expired beyond its checkpoint.
  await heir.stop("SIGKILL");
  expect(await cluster.setUp()).toMatchObject({ code: 0 });
  await expire(brokers, `${cluster.config.cluster.name}.journal`);
  const stuck = await cluster.start("risk");
  await within(
    () => expect(stuck.output.stderr.match(/the journal has expired/g)?.length).toBeGreaterThan(1),
    PATIENCE_MS,
  );
  expect(await readiness(stuck)).toBe(503);
});
