// A program that uses the library may have kafkajs clients and codecs of its own.
import kafkajs from "kafkajs";
import RequestQueue from "kafkajs/src/network/requestQueue/index.js";
import snappy from "kafkajs-snappy";
import { afterEach, expect, inject, onTestFinished, test, vi } from "vitest";
import { clientFactory } from "../../../connectors/kafka/client.js";
import { PartitionLog } from "../../../connectors/kafka/partition-log.js";
import { kafkaPublisher } from "../../../connectors/kafka/sink.js";
import { createTopic, readTopic, withProducer } from "./topics.js";
import { recordingLog, tick, ticksFor, watchSource } from "./watch-source.js";

const brokers = inject("kafkaBrokers");
const { CompressionCodecs: codecs, CompressionTypes: types } = kafkajs;
const AS_SHIPPED = { ...codecs };

afterEach(() => Object.assign(codecs, AS_SHIPPED));

const sendSnappy = (topic, prices) =>
  withProducer(brokers, (producer) =>
    producer.send({ topic, compression: types.Snappy, messages: ticksFor(0, prices) }),
  );

test("a source neither replaces a user's codec nor uses it, and adds none", async () => {
  const users = { ...snappy(), decompress: vi.fn(snappy().decompress) };
  codecs[types.Snappy] = () => users;
  const before = { ...codecs };
  const topic = await createTopic(brokers);
  await sendSnappy(topic, [1, 2]);

  await watchSource({ brokers, topic }).caughtUp(0, [1, 2]);
  expect(codecs).toEqual(before);
  expect(users.decompress).not.toHaveBeenCalled();
  expect((await readTopic(brokers, topic)).map(({ value }) => value)).toEqual([tick(1), tick(2)]);
  expect(users.decompress).toHaveBeenCalled();
});

test("only a user's connections poll their empty queues", async () => {
  const topic = await createTopic(brokers);
  const polling = new Set();
  const schedule = RequestQueue.prototype.scheduleCheckPendingRequests;
  RequestQueue.prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length === 0) polling.add(this.clientId);
    schedule.call(this);
  };
  onTestFinished(() => {
    RequestQueue.prototype.scheduleCheckPendingRequests = schedule;
  });

  const publisher = kafkaPublisher({ brokers, topic }, recordingLog());
  onTestFinished(() => publisher.close());
  await publisher.send([{ key: "AAA", value: tick(1) }]);
  await watchSource({ brokers, topic }).caughtUp(0, [1]);
  await readTopic(brokers, topic);
  expect([...polling]).toEqual(["kafkajs"]);
});

test("a fetch that kafkajs decodes gets the codec that it lacks, and the user's stay", async () => {
  const topic = await createTopic(brokers);
  codecs[types.Snappy] = snappy;
  await sendSnappy(topic, [1, 2]);
  const usersLz4 = () => ({});
  Object.assign(codecs, AS_SHIPPED, { [types.LZ4]: usersLz4 });

  const log = new PartitionLog(clientFactory({ brokers }, recordingLog()), topic, 0);
  onTestFinished(() => log.close());
  const { records } = await log.read(0, 100);
  expect(records.map(({ value }) => `${value}`)).toEqual([tick(1), tick(2)]);
  expect(codecs[types.LZ4]).toBe(usersLz4);
  expect(codecs[types.GZIP]).toBe(AS_SHIPPED[types.GZIP]);
});
