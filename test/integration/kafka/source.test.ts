import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, inject, test } from "vitest";
import { commitOffset, createTopic, expire, produce, withAdmin, withProducer } from "./topics.js";
import { eventually, range, tick, ticksFor, watchSource } from "./watch-source.js";

const brokers = inject("kafkaBrokers");

/** A kilobyte each, so that a thousand fill a fetch. */
const bulkyTicksFor = (partition, prices) => prices.map((price) => ({ partition, value: tick(price).padEnd(1000) }));

test("each partition comes in order, with a backlog until its end", async () => {
  const topic = await createTopic(brokers, 3);
  await produce(brokers, topic, [...bulkyTicksFor(0, range(1, 5001)), ...ticksFor(1, [7, 8])]);
  const feed = watchSource({ brokers, topic });
  await feed.caughtUp(0, range(1, 5001));
  await feed.caughtUp(1, [7, 8]);
  await feed.caughtUp(2, []);
  expect(feed.messages[0]).toEqual({ kind: "connected", source: "feed", partitions: [0, 1, 2] });
  const beforeTheEnd = feed.batches(0).slice(
    0,
    feed.batches(0).findIndex(({ batch }) => batch.bids.includes(5000)),
  );
  expect(beforeTheEnd.length).toBeGreaterThan(3);
  expect(beforeTheEnd.filter(({ backlog }) => !backlog)).toEqual([]);

  await produce(brokers, topic, ticksFor(2, [9]));
  await feed.caughtUp(2, [9]);
  expect(feed.causes()).toEqual([]);
});

test("bad records are rejected, tombstones are ignored, and the rest flow", async () => {
  const topic = await createTopic(brokers);
  const good = (p) => JSON.stringify({ s: "AAA", p, time: "2026-01-05T14:30:00Z" });
  const values = [good(1), "{", "", Buffer.from([0xff, 0]), null, good(2).padEnd(300), good("x"), good(3), null];
  await produce(
    brokers,
    topic,
    values.map((value) => ({ value })),
  );
  const feed = watchSource({ brokers, topic, maxMessageBytes: 256, fields: { symbol: "s", price: "p" } });
  await feed.caughtUp(0, [1, 3]);
  const reasons = feed.batches(0).flatMap(({ batch }) => batch.rejections.map(({ reason }) => reason));
  expect(reasons).toEqual(["malformed", "malformed", "malformed", "oversized", "bad_price"]);
  expect(feed.causes()).toEqual([]);
});

test("a held partition stops neither the others nor the heartbeats", async () => {
  const topic = await createTopic(brokers, 2);
  await produce(brokers, topic, bulkyTicksFor(0, range(1, 8001)));
  const feed = watchSource({ brokers, topic }, [0]);
  await feed.caughtUp(1, []);
  // Longer than the group's session timeout.
  await sleep(12_000);
  await produce(brokers, topic, bulkyTicksFor(1, range(1, 4001)));
  await feed.caughtUp(1, range(1, 4001));
  expect(feed.batches(0)).toHaveLength(1);
  feed.release();
  await feed.caughtUp(0, range(1, 8001));
  expect(feed.causes()).toEqual([]);
  expect(feed.log.lines).toEqual([]);
});

const inTransaction = (work) =>
  withProducer(brokers, async (producer) => work(await producer.transaction()), { transactionalId: randomUUID() });

test("aborted records never arrive, and a partition that ends in markers catches up", async () => {
  const topic = await createTopic(brokers, 2);
  const send = (transaction, partition, price, key = null) =>
    transaction.send({ topic, messages: [{ partition, key, value: tick(price) }] });
  await inTransaction(async (outer) => {
    await send(outer, 0, 901);
    await send(outer, 0, 902, Buffer.alloc(4));
    await inTransaction(async (inner) => {
      await send(inner, 0, 903);
      await send(inner, 1, 904);
      await inner.abort();
    });
    await send(outer, 0, 905);
    await outer.abort();
  });
  await inTransaction(async (transaction) => {
    await send(transaction, 0, 1);
    await transaction.commit();
  });
  const feed = watchSource({ brokers, topic });
  await feed.caughtUp(0, [1]);
  await feed.caughtUp(1, []);
});

test("records that wait behind an open transaction are a backlog", async () => {
  const topic = await createTopic(brokers);
  const feed = watchSource({ brokers, topic });
  await feed.caughtUp(0, []);
  await inTransaction(async (transaction) => {
    await transaction.send({ topic, messages: ticksFor(0, [1]) });
    await produce(brokers, topic, ticksFor(0, [2]));
    await eventually(() => expect(feed.batches(0).at(-1).backlog).toBe(true));
    expect(feed.prices(0)).toEqual([]);
    await transaction.commit();
  });
  await feed.caughtUp(0, [1, 2]);
});

test("a producer that always has a transaction open is a backlog only until each commit", async () => {
  const topic = await createTopic(brokers);
  const feed = watchSource({ brokers, topic });
  await feed.caughtUp(0, []);
  await inTransaction(async (earlier) => {
    await earlier.send({ topic, messages: ticksFor(0, [1]) });
    await eventually(() => expect(feed.batches(0).at(-1).backlog).toBe(true));
    await inTransaction(async (later) => {
      await later.send({ topic, messages: ticksFor(0, [2]) });
      await earlier.commit();
      await eventually(() => expect(feed.prices(0)).toEqual([1]));
      expect(feed.batches(0).find(({ batch }) => batch.length > 0).backlog).toBe(false);
      await eventually(() => expect(feed.batches(0).at(-1).backlog).toBe(true));
      await later.commit();
    });
  });
  await feed.caughtUp(0, [1, 2]);
});

test("a stored position that is no longer in the topic is a gap, and one that is still there is none", async () => {
  const topic = await createTopic(brokers);
  await produce(brokers, topic, ticksFor(0, [1, 2]));
  const read = async (resumeAt, prices, hasGap) => {
    const feed = watchSource({ brokers, topic, fromBeginning: resumeAt.size === 0 }, [], resumeAt);
    await feed.caughtUp(0, prices);
    await feed.stop();
    expect(feed.gaps()).toEqual([hasGap]);
    return feed.positions();
  };
  const stored = await read(new Map(), [1, 2], false);
  await produce(brokers, topic, ticksFor(0, [3, 4]));
  await expire(brokers, topic, 2);
  // The second is as the last release stored it.
  await Promise.all([read(stored, [3, 4], false), read(new Map([[0, "2"]]), [3, 4], false)]);
  await expire(brokers, topic, 3);
  await read(stored, [4], true);

  // Made anew, and grown past the position.
  await withAdmin(brokers, (admin) => admin.deleteTopics({ topics: [topic] }));
  await createTopic(brokers, 1, topic);
  await produce(brokers, topic, ticksFor(0, [5, 6, 7]));
  await read(await read(stored, [5, 6, 7], true), [], false);
});

test.each([
  [true, [1, 2, 3, 4]],
  [false, [4]],
])("fromBeginning %s overrides what the group has committed", async (fromBeginning, expected) => {
  const [topic, groupId] = [await createTopic(brokers), randomUUID()];
  await produce(brokers, topic, ticksFor(0, [1, 2, 3]));
  await commitOffset(brokers, groupId, topic, 1);
  const feed = watchSource({ brokers, topic, groupId, fromBeginning });
  await feed.caughtUp(0, expected.slice(0, -1));
  await produce(brokers, topic, ticksFor(0, [4]));
  await feed.caughtUp(0, expected);
});

test("an added partition is read from its start", async () => {
  const topic = await createTopic(brokers);
  const feed = watchSource({ brokers, topic, fromBeginning: false });
  await feed.caughtUp(0, []);
  await produce(brokers, topic, ticksFor(0, [1]));
  await withAdmin(brokers, async (admin) => {
    await admin.createPartitions({ topicPartitions: [{ topic, count: 2 }] });
    await eventually(async () => expect(await admin.fetchTopicOffsets(topic)).toHaveLength(2));
  });
  await produce(brokers, topic, [...ticksFor(0, [2]), ...ticksFor(1, [3])]);
  await feed.caughtUp(1, [3]);
  await feed.caughtUp(0, [1, 2]);
  expect(feed.ofKind("connected").map(({ partitions }) => partitions)).toEqual([[0], [0, 1]]);
  expect(feed.gaps()).toEqual([false, false]);
});

test("records deleted before they were read are reported", async () => {
  const topic = await createTopic(brokers, 2);
  await produce(brokers, topic, bulkyTicksFor(0, range(0, 8000)));
  const feed = watchSource({ brokers, topic }, [0]);
  await eventually(() => expect(feed.prices(0)).not.toEqual([]));
  await expire(brokers, topic, 7000);
  feed.release();
  await eventually(() => expect(feed.prices(0).at(-1)).toBe(7999));
  // This also shows that reading ahead of a held batch is bounded.
  const readCount = feed.prices(0).length - 1000;
  expect(readCount).toBeLessThanOrEqual(3000);
  expect(feed.prices(0)).toEqual([...range(0, readCount), ...range(7000, 8000)]);
  expect(feed.log.lines).toContainEqual(expect.stringMatching(`^error: .*offsets ${readCount} to 6999 were deleted`));
  expect(feed.gaps()).toEqual([false, true]);
});
