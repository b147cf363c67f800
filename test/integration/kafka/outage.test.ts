import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { clientFactory } from "../../../connectors/kafka/client.js";
import { PartitionLog } from "../../../connectors/kafka/partition-log.js";
import { kafkaSink } from "../../../connectors/kafka/sink.js";
import { freePorts, startLocalBroker } from "./local-broker.js";
import { setQuotas } from "./quota.js";
import { awaitGroupCoordinator, createTopic, produce, readTopic } from "./topics.js";
import { eventually, range, recordingLog, tick, ticksFor, watchSource } from "./watch-source.js";

let broker = null;
let brokers = [];

beforeAll(async () => {
  // A quota then forgets within two seconds what the test before it has sent.
  broker = await startLocalBroker({ settings: { "quota.window.num": 2 } });
  brokers = broker.brokers;
  await awaitGroupCoordinator(brokers);
});

afterAll(() => broker?.remove());

test("a broker's crash is reported, and nothing is lost or doubled", async () => {
  const [topic, events] = [await createTopic(brokers, 3), await createTopic(brokers)];
  const bulky = range(1, 6001).map((price) => ({ partition: 0, value: tick(price).padEnd(1000) }));
  await produce(brokers, topic, [...bulky, ...ticksFor(1, [1, 2])]);
  const feed = watchSource({ brokers, topic }, [0]);
  const latest = watchSource({ brokers, topic, fromBeginning: false, groupId: "fixed" });
  const sink = kafkaSink({ brokers, topic: events }, () => "key", recordingLog());
  onTestFinished(() => sink.close());
  await feed.caughtUp(1, [1, 2]);
  await latest.caughtUp(1, []);
  await sink.write([{ n: 1 }]);

  await broker.stop();
  await feed.failsWith(/ECONNREFUSED/);
  await expect(sink.write([{ n: 2 }])).rejects.toThrow(/ECONNREFUSED/);
  await broker.start();
  await eventually(() => sink.write([{ n: 2 }]));
  await produce(brokers, topic, [...ticksFor(0, [6001]), ...ticksFor(1, [3])]);

  await feed.caughtUp(1, [1, 2, 3]);
  await latest.caughtUp(1, [3]);
  expect(feed.batches(0)).toHaveLength(1);
  feed.release();
  await feed.caughtUp(0, range(1, 6002));
  const sinceReconnect = feed.messages.slice(feed.messages.findLastIndex(({ kind }) => kind === "connected"));
  expect(sinceReconnect).toContainEqual(expect.objectContaining({ partition: 2, backlog: false }));
  expect((await readTopic(brokers, events)).map(({ value }) => value)).toEqual(['{"n":1}', '{"n":2}']);
});

test("a broker that stops answering is first a backlog and then an outage", async () => {
  const topic = await createTopic(brokers);
  await produce(brokers, topic, ticksFor(0, [1]));
  const feed = watchSource({ brokers, topic });
  await feed.caughtUp(0, [1]);
  const sink = kafkaSink({ brokers, topic: await createTopic(brokers) }, () => "key", recordingLog());
  onTestFinished(() => sink.close());
  await sink.write([{}]);

  broker.freeze();
  onTestFinished(broker.thaw);
  await Promise.all([feed.failsWith(/no answer|timed out/), expect(sink.write([{}])).rejects.toThrow(/no answer/)]);
  const lastBeforeOutage = feed.messages[feed.messages.findIndex(({ kind }) => kind === "disconnected") - 1];
  expect(lastBeforeOutage).toMatchObject({ kind: "batch", backlog: true });
  broker.thaw();
  await produce(brokers, topic, ticksFor(0, [2]));
  await feed.caughtUp(0, [1, 2]);
});

test("a quota that holds requests back for longer than their timeout is a backlog, and no outage", async () => {
  const [topic, events] = [await createTopic(brokers), await createTopic(brokers)];
  const feed = watchSource({ brokers, topic });
  await feed.caughtUp(0, []);
  const log = recordingLog();
  const sink = kafkaSink({ brokers, topic: events }, () => "key", log);
  const reader = new PartitionLog(clientFactory({ brokers }, log), topic, 0);
  const lift = () => setQuotas(brokers, { consumer_byte_rate: null, producer_byte_rate: null });
  onTestFinished(() => Promise.all([sink.close(), reader.close(), lift()]));
  await setQuotas(brokers, { consumer_byte_rate: 38_000, producer_byte_rate: 38_000 });
  // The broker takes a new quota up a moment after it has answered.
  await eventually(async () => {
    await sink.write([{ n: 0, note: "x".repeat(40_000) }]);
    expect(log.lines).toContainEqual(expect.stringMatching(/^warn: .*quota/));
  });

  // Half a megabyte is thirteen seconds' worth.
  await produce(
    brokers,
    topic,
    range(1, 501).map((price) => ({ value: tick(price).padEnd(1000) })),
  );
  await sink.write([{ n: 1, note: "x".repeat(500_000) }]);
  const heldBack = sink.write([{ n: 2 }]);
  for (const _ of range(0, 2))
    expect(await reader.readBatches(0, 100)).toMatchObject({ records: [], nextOffset: 0, hasBacklog: true });
  await eventually(() => expect(feed.batches(0).at(-1).backlog).toBe(true));
  expect(feed.prices(0)).toEqual([]);
  await lift();

  await heldBack;
  await feed.caughtUp(0, range(1, 501));
  await eventually(async () => expect(await reader.readBatches(0, 100)).toMatchObject({ nextOffset: 500 }));
  expect(feed.causes()).toEqual([]);
  expect(feed.log.lines).toContainEqual(expect.stringMatching(/^warn: .*quota.* for 1\d s/));
  const written = (await readTopic(brokers, events)).map(({ value }) => JSON.parse(value).n);
  expect(written.filter((n) => n > 0)).toEqual([1, 2]);
});

/** Runs the built connector in a process of its own. */
function startProcess(address, topic) {
  const script = fileURLToPath(new URL("stop-on-signal.mjs", import.meta.url));
  const child = spawn(process.execPath, [script, address, topic], { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (text) => {
    output += text;
  });
  const says = (word) => eventually(() => expect(output.split("\n")).toContain(word));
  return {
    says,
    async exitsByItself() {
      child.kill("SIGTERM");
      // Less than the request timeout, which is what a leaked socket or timer would wait for.
      await vi.waitFor(() => expect(child.exitCode).toBe(0), { timeout: 8000 });
      await says("stopped");
    },
  };
}

test("a stopped process exits by itself while the broker is up", async () => {
  const monitor = startProcess(brokers[0], await createTopic(brokers));
  await monitor.says("batch");
  await monitor.exitsByItself();
});

test("a stopped process exits by itself while the broker is down", async () => {
  const monitor = startProcess(`127.0.0.1:${await freePorts(1)}`, "ticks");
  await monitor.says("disconnected");
  await monitor.exitsByItself();
});

test("a stopped process exits by itself while the broker is silent", async () => {
  const topic = await createTopic(brokers);
  const reading = startProcess(brokers[0], topic);
  await reading.says("batch");
  broker.freeze();
  onTestFinished(broker.thaw);
  const connecting = startProcess(brokers[0], topic);
  await connecting.says("started");
  await Promise.all([reading.exitsByItself(), connecting.exitsByItself()]);
});
