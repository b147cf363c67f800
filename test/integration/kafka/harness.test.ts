import { expect, inject, test, vi } from "vitest";
import { runJava } from "./java.js";
import { createTopic, produce, readTopic } from "./topics.js";

test("the shared broker returns what it was sent", async () => {
  const brokers = inject("kafkaBrokers");
  const topic = await createTopic(brokers, 3);
  const records = [0, 0, 2].map((partition, i) => ({ partition, key: `key ${i}`, value: `value ${i}` }));
  await produce(brokers, topic, records);
  expect(await readTopic(brokers, topic)).toEqual(records);
});

test("a missing tool fails the run and is named", async ({ onTestFinished }) => {
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv("PATH", "/nonexistent");
  await expect(runJava("-version")).rejects.toThrow(/^The Kafka tests need .*: (java|mvn) is not on the PATH/);
});
