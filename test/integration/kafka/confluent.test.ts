// Confluent's Python client writes through the real broker. The registry's HTTP side is a stand-in.
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { call, newCluster, PATIENCE_MS } from "../../cluster/rig.js";
import { framed } from "../../connectors/confluent/topic.js";
import { eventually, readJsonLines, startMonitor } from "../../support/cli.js";
import { randomPrices, START_MS } from "../../support/desk.js";
import { settledEvents, ticksOf } from "../../support/feed.js";
import { byId } from "../../support/firm.js";
import { startRegistry } from "../../support/http-stand-in.js";
import { scratchFolder } from "../../support/scratch.js";
import { runPython } from "./python.js";
import { createTopic, produce, withAdmin } from "./topics.js";

const brokers = inject("kafkaBrokers");
const [BAR_MS, BARS] = [60_000, 60];
const FORMATS = ["avro", "protobuf", "json"];
const SYMBOLS = ["A", "B", "C"];
const DESK = {
  bar: "1m",
  idleTimeout: "1h",
  models: { main: { method: "riskmetrics", window: 30 } },
  portfolios: { book: { positions: { A: 100, B: -40, C: 70 } } },
  limits: [{ portfolio: "book", measure: "gross", max: 28_000 }],
};

const ticks = ticksOf(randomPrices(SYMBOLS, BARS + 1, 9, 0.001), START_MS + 30_123, BAR_MS).map((tick) => ({
  ...tick,
  price: Number(tick.price.toFixed(4)),
}));
// As doubles, neighbouring ids would be the same. Every other fill has no price.
const fills = ticks.map(({ symbol, price, time }, i) => ({
  id: `${2n ** 60n + BigInt(i)}`,
  portfolio: "book",
  symbol,
  quantity: i % 60 < 30 ? 3 : -2,
  ...(i % 2 === 0 && { price }),
  time: time + 1000 * (1 + (i % 3)),
}));

/** Each symbol has a topic of ticks and one of fills in its own format, and all share a pair in plain JSON. */
async function writeTopics() {
  const ofFormat = (format, i) => (message) => format === "plain" || message.symbol === SYMBOLS[i];
  const topics = await Promise.all(
    [...FORMATS, "plain"].flatMap((format, i) =>
      Object.entries({ ticks, fills }).map(async ([kind, all]) => ({
        topic: await createTopic(brokers),
        format,
        kind,
        messages: all.filter(ofFormat(format, i)),
      })),
    ),
  );
  await produce(brokers, topics[0].topic, [{ value: framed(999, [1]) }]);
  const job = scratchFolder().write("job.json", JSON.stringify({ brokers, topics }));
  return { topics, schemas: JSON.parse(await runPython(join(import.meta.dirname, "produce_records.py"), job)) };
}

const reachesLastBar = (instance) =>
  eventually(async () => {
    const time = new Date(START_MS + BARS * BAR_MS).toISOString();
    expect((await call(instance, "risk")).body.figures, instance.output.stderr).toMatchObject([{ time }]);
  }, PATIENCE_MS);

test("Avro, Protobuf and JSON Schema give the events of plain JSON, alone and in a cluster, through an outage", async () => {
  const { topics, schemas } = await writeTopics();
  const registry = await startRegistry(schemas);
  const feedsOf = (formats) => {
    const of = (wanted) =>
      topics
        .filter(({ kind, format }) => kind === wanted && formats.includes(format))
        .map(({ topic, format }) => ({
          type: "kafka",
          brokers,
          topic,
          ...(format !== "plain" && { format, schemaRegistry: { url: registry.url } }),
        }));
    return { sources: of("ticks"), fills: of("fills") };
  };
  const startAlone = async (formats) => {
    const folder = scratchFolder();
    const files = { sinks: [{ type: "file", path: "events.jsonl" }], deadLetter: { type: "file", path: "dead.jsonl" } };
    const monitor = await startMonitor(folder, { ...DESK, ...feedsOf(formats), ...files });
    const finish = async () => {
      await reachesLastBar(monitor);
      expect(await monitor.stop()).toBe(0);
      const [events, letters] = ["events.jsonl", "dead.jsonl"].map((name) => readJsonLines(folder.path(name)));
      return { events: byId(settledEvents(events)), letters };
    };
    return { ...monitor, finish };
  };
  // The shared broker allows no shorter session.
  const cluster = await newCluster(brokers, DESK, { shards: 1, partitions: 1, sessionMs: 6000 });
  Object.assign(cluster.config, feedsOf(FORMATS));

  registry.fault = () => [503, ""];
  const [plain, alone, setUp] = await Promise.all([startAlone(["plain"]), startAlone(FORMATS), cluster.setUp()]);
  expect(setUp).toMatchObject({ code: 0 });
  const member = await cluster.start("all");
  const { events: expected } = await plain.finish();
  expect(expected.filter(({ type }) => type === "risk").length).toBeGreaterThan(BARS / 3);
  expect(expected.filter(({ type }) => type === "alert").length).toBeGreaterThan(1);
  await alone.printed(/the schema registry at \S+ answered 503/);
  await member.printed(/Holding \S+ back.*the schema registry at \S+ answered 503/);
  registry.fault = undefined;

  const { events, letters } = await alone.finish();
  expect(events).toEqual(expected);
  expect(letters).toMatchObject([
    { reason: "malformed", raw: "0x00000003e701", cause: expect.stringContaining("999") },
  ]);
  await reachesLastBar(member);
  await eventually(async () => expect(byId(settledEvents(await cluster.events()))).toEqual(expected));
  expect(await member.metric('tailwatch_ticks_rejected_total{reason="malformed"')).toBe(1);

  // A topic that is made again, and grows past the old offset, is read from its start.
  expect(await member.stop()).toBe(0);
  const { topic } = cluster.config.sources.at(-1);
  await withAdmin(brokers, (admin) => admin.deleteTopics({ topics: [topic] }));
  await createTopic(brokers, 1, topic);
  await produce(brokers, topic, new Array(BARS + 5).fill({ value: "unreadable" }));
  const heir = await cluster.start("bars");
  await heir.printed(/as the topic was made again; reading from 0/);
  await eventually(async () =>
    expect(await heir.metric('tailwatch_ticks_rejected_total{reason="malformed"')).toBe(BARS + 5),
  );
});
