// `npm run formats:sample` writes the sample of each format that has none yet, with the real monitor and real Kafka.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { clientFactory } from "../../connectors/kafka/client.js";
import { PartitionLog } from "../../connectors/kafka/partition-log.js";
import { METHODS } from "../../src/risk/methods.js";
import { FORMAT_VERSION } from "../../src/storage/stored-type.js";
import { BROKER_SETTINGS, call, newCluster } from "../cluster/rig.js";
import { keptLog } from "../connectors/webhook/receiver.js";
import { startLocalBroker } from "../integration/kafka/local-broker.js";
import { awaitGroupCoordinator } from "../integration/kafka/topics.js";
import { eventually, readJsonLines, startMonitor, tailwatch } from "../support/cli.js";
import { randomPrices, START_MS } from "../support/desk.js";
import { settledEvents, startFeed, ticksOf } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";
import { samplePath } from "./samples.js";

const BAR_MS = 60_000;
const ticks = ticksOf(randomPrices(["A", "B"], 130, 1, 0.001), START_MS, BAR_MS);
const endOf = (bars) => new Date(START_MS + bars * BAR_MS).toISOString();
const fill = { id: "F1", portfolio: "book", symbol: "A", quantity: 10, price: 100, time: START_MS + 103.5 * BAR_MS };

/** Fits are made before the sample is taken and none after, so that a better optimiser does not outdate it. */
const modelOf = (method, options = {}) => ({ method, window: 100, refitEvery: 1000, ...options });
const SAMPLED = { draws: 20, paths: 1000 };
const FEWER = { copula: { paths: 1000 }, "orthogonal-evt": { paths: 1000 }, "msf-sbekk": SAMPLED, "sv-garch": SAMPLED };
const desk = {
  bar: "1m",
  lateness: "0s",
  idleTimeout: "1h",
  retention: "36500d",
  horizons: [1, 4],
  portfolios: { book: { parent: "firm", positions: { A: 100, B: -50 } }, firm: {} },
  limits: [{ id: "tight", portfolio: "book", measure: "var", max: 5 }],
};

async function writeOnce(name, make) {
  const path = samplePath(name);
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path)) writeFileSync(path, gzipSync(JSON.stringify(await make()), { level: 9 }));
}

async function acknowledge(monitor) {
  const { id } = (await call(monitor, "incidents")).body.incidents.find(({ kind }) => kind === "limit");
  expect((await call(monitor, "incidents/acknowledge", { incident: id, by: "desk", comment: "Seen" })).status).toBe(
    200,
  );
}

test("SQLite", () =>
  writeOnce(`sqlite-${FORMAT_VERSION}`, async () => {
    const folder = scratchFolder();
    const models = {
      ...Object.fromEntries(Object.keys(METHODS).map((method) => [method, modelOf(method, FEWER[method])])),
      bekk: modelOf("spherical", { correlation: "diagonal-bekk" }),
      egarch: modelOf("fhs", { volatility: "egarch", mean: "arma" }),
    };
    const config = {
      ...desk,
      models,
      officialModel: "fhs",
      sinks: [{ type: "file", path: "events.jsonl" }],
      state: "state",
    };
    const events = () => settledEvents(readJsonLines(folder.path("events.jsonl")));
    const barsFrom = (from, to) => ticks.slice(2 * from, 2 * to + 1);
    const start = async () => {
      const feed = await startFeed();
      const monitor = await startMonitor(folder, { ...config, sources: [{ ...feed.source, name: "feed" }] });
      const play = async (from, to) => {
        await feed.send(barsFrom(from, to));
        await eventually(() => expect(events().at(-1)?.time).toBe(endOf(to)));
      };
      return { ...monitor, play };
    };
    const first = await start();
    await first.play(0, 106);
    await acknowledge(first);
    await first.stop();
    // What follows is in the journal alone.
    const monitor = await start();
    await monitor.play(106, 110);
    await call(monitor, "fills", { ...fill, time: undefined });
    await call(monitor, "limits/temporary", { limit: "tight", max: 6, expires: "1h", by: "desk", comment: "Order" });
    await call(monitor, "limits/temporary/T1/reject", { by: "risk", comment: "No" });
    await monitor.play(110, 114);
    const answers = {};
    for (const question of ["risk", "incidents?state=firing", "audit", "limits", "backtests?model=fhs"])
      answers[question] = (await call(monitor, question)).body;
    answers.limits = { temporary: answers.limits.temporary };
    expect((await tailwatch(["backup", monitor.file, folder.path("copy.db")])).code).toBe(0);
    await monitor.play(114, 120);
    await monitor.stop();
    return {
      version: FORMAT_VERSION,
      config,
      store: readFileSync(folder.path("copy.db")).toString("base64"),
      answers,
      lastBar: endOf(114),
      nextTicks: barsFrom(114, 120),
      nextEvents: events().filter(({ time }) => time > endOf(114)),
    };
  }));

test("Kafka", () =>
  writeOnce(`cluster-${FORMAT_VERSION}`, async () => {
    const broker = await startLocalBroker({ settings: BROKER_SETTINGS });
    onTestFinished(() => broker.remove());
    await awaitGroupCoordinator(broker.brokers);
    const config = { ...desk, idleTimeout: "2s", models: { main: modelOf("fhs") } };
    const cluster = await newCluster(broker.brokers, config, { shards: 1, partitions: 1 });
    expect((await cluster.setUp()).code).toBe(0);
    const play = async (from, to) => {
      await cluster.sendTicks(ticks.slice(2 * from, 2 * to + 2), () => 0);
      await eventually(async () => expect((await cluster.events()).at(-1)?.time).toBe(endOf(to)));
    };
    await cluster.sendFills([fill]);
    const [builder, first] = [await cluster.start("bars"), await cluster.start("risk")];
    await play(0, 106);
    await first.stop();
    const second = await cluster.start("risk");
    await play(107, 112);
    await acknowledge(second);
    await second.stop("SIGKILL");
    await builder.stop();

    const newClient = clientFactory({ brokers: broker.brokers }, keptLog());
    const dump = async (part) => {
      const log = new PartitionLog(newClient, `${cluster.config.cluster.name}.${part}`, 0);
      const all = [];
      for (let offset = 0, end = await log.offsetOf("end"); offset < end; ) {
        const { records, nextOffset } = await log.read(offset, 0);
        all.push(
          ...records.map(({ offset, key, value }) => ({ offset, key: `${key}`, value: value.toString("base64") })),
        );
        offset = nextOffset;
      }
      await log.close();
      return all;
    };
    return {
      version: FORMAT_VERSION,
      setup: await dump("setup"),
      journal: await dump("journal"),
      state: await dump("state"),
      tickState: await dump(`state.${cluster.config.sources[0].topic}`),
      fillState: await dump(`state.${cluster.config.fills[0].topic}`),
      events: await cluster.events(),
      openTicks: ticks.slice(2 * 112, 2 * 113),
      fill,
    };
  }));
