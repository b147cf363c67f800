import { randomUUID } from "node:crypto";
import { expect, inject, onTestFinished, test } from "vitest";
import { ensureTopic, kafkaPublisher, kafkaSink } from "../../../connectors/kafka/sink.js";
import { createTopic, readTopic, withAdmin } from "./topics.js";
import { range, recordingLog } from "./watch-source.js";

const brokers = inject("kafkaBrokers");

function openSink(topic) {
  const sink = kafkaSink({ brokers, topic }, ({ book }) => book, recordingLog());
  onTestFinished(() => sink.close());
  return sink;
}

const readValues = async (topic) => (await readTopic(brokers, topic)).map(({ value }) => JSON.parse(value));

test("each key's records land in one partition, in order", async () => {
  const topic = await createTopic(brokers, 3);
  const records = range(0, 12_000).map((n) => ({ book: `book ${n % 30}`, n }));
  const sink = openSink(topic);
  await sink.write(records.slice(0, 11_000));
  await sink.write(records.slice(11_000));
  const read = await readTopic(brokers, topic);
  expect(new Set(read.map(({ partition }) => partition)).size).toBe(3);
  for (const book of range(0, 30).map((n) => `book ${n}`)) {
    const ofBook = read.filter(({ key }) => key === book);
    expect(new Set(ofBook.map(({ partition }) => partition)).size).toBe(1);
    expect(ofBook.map(({ value }) => JSON.parse(value))).toEqual(records.filter((record) => record.book === book));
  }
});

test("a write far over the broker's batch limit arrives whole", async () => {
  const topic = await createTopic(brokers);
  const records = range(0, 60).map((n) => ({ book: "a", n, note: "€".repeat(30_000) }));
  await openSink(topic).write(records);
  expect(await readValues(topic)).toEqual(records);
});

test("retries of a write that fails part way do not repeat what was taken", async () => {
  const topic = await createTopic(brokers);
  const records = [{ book: "a" }, { book: "b", note: "x".repeat(2 << 20) }];
  const sink = openSink(topic);
  await expect(sink.write(records)).rejects.toThrow("raise its max.message.bytes");
  await expect(sink.write([...records])).rejects.toThrow("raise its max.message.bytes");
  await sink.write([{ book: "c" }]);
  expect(await readValues(topic)).toEqual([{ book: "a" }, { book: "c" }]);
});

test("a missing topic rejects the write, which succeeds after ensureTopic", async () => {
  const topic = `events-${randomUUID()}`;
  const sink = openSink(topic);
  await expect(sink.write([{ book: "a" }])).rejects.toThrow("the topic does not exist");
  await ensureTopic({ brokers, topic }, 4, recordingLog());
  await sink.write([{ book: "a" }]);
  await ensureTopic({ brokers, topic }, 2, recordingLog());
  expect(await withAdmin(brokers, (admin) => admin.fetchTopicOffsets(topic))).toHaveLength(4);
  expect(await readValues(topic)).toEqual([{ book: "a" }]);
});

test("the publisher sends text as it is, and nothing once closed", async () => {
  const topic = await createTopic(brokers);
  const publisher = kafkaPublisher({ brokers, topic }, recordingLog());
  await publisher.send([{ key: "k", value: "not JSON" }]);
  await publisher.close();
  await expect(publisher.send([{ key: "k", value: "late" }])).rejects.toThrow("closed");
  expect(await readTopic(brokers, topic)).toEqual([{ partition: 0, key: "k", value: "not JSON" }]);
});
