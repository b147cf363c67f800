import { fileURLToPath } from "node:url";
import kafkajs from "kafkajs";
import { beforeAll, expect, inject, onTestFinished, test, vi } from "vitest";
import { CODECS } from "../../../connectors/kafka/codecs.js";
import { kafkaPublisher } from "../../../connectors/kafka/sink.js";
import { runJava } from "./java.js";
import { createTopic, readTopic } from "./topics.js";
import { range, recordingLog, watchSource } from "./watch-source.js";

const brokers = inject("kafkaBrokers");
const RUNS = {
  // Each batch spans many of the codec's blocks.
  gzip: "gzip:20000",
  snappy: "snappy:20000",
  lz4: "lz4:20000",
  zstd: "zstd:20000",
  longest: "zstd:160000",
  keyed: "none:200",
};
const topics = {};

beforeAll(async () => {
  for (const name of Object.keys(RUNS)) topics[name] = await createTopic(brokers, name === "keyed" ? 5 : 1);
  const runs = Object.entries(RUNS).map(([name, run]) => `${topics[name]}:${run}`);
  await runJava(fileURLToPath(new URL("ProduceTicks.java", import.meta.url)), brokers.join(), ...runs);
});

test.each([
  ["gzip", kafkajs.CompressionTypes.GZIP],
  ["snappy", kafkajs.CompressionTypes.Snappy],
  ["lz4", kafkajs.CompressionTypes.LZ4],
  ["zstd", kafkajs.CompressionTypes.ZSTD],
])("reads the Java producer's %s", async (name, type) => {
  const codec = vi.spyOn(CODECS.get(type), "decompress");
  onTestFinished(() => codec.mockRestore());
  await watchSource({ brokers, topic: topics[name] }).caughtUp(0, range(1, 20_001));
  expect(codec).toHaveBeenCalled();
});

test("reads a batch so long that it would overflow kafkajs's own decoder", async () => {
  const feed = watchSource({ brokers, topic: topics.longest });
  await feed.caughtUp(0, range(1, 160_001));
  expect(feed.batches(0).filter(({ batch }) => batch.length > 0)).toHaveLength(1);
});

test("a key goes to the partition that the Java producer picks", async () => {
  const fromJava = await readTopic(brokers, topics.keyed);
  const topic = await createTopic(brokers, 5);
  const publisher = kafkaPublisher({ brokers, topic }, recordingLog());
  onTestFinished(() => publisher.close());
  await publisher.send(fromJava.map(({ key, value }) => ({ key, value })));
  expect(fromJava).toHaveLength(200);
  expect(await readTopic(brokers, topic)).toEqual(fromJava);
});
