import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { eventually, readJsonLines, replay, startMonitor } from "../support/cli.js";
import { randomPrices, START_MS, select } from "../support/desk.js";
import { asCsv, settledEvents, ticksOf } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";
import { startWebhook } from "../support/webhook.js";
import { startLocalBroker } from "./kafka/local-broker.js";
import { createTopic, produce } from "./kafka/topics.js";

const KILLS = 50;
const BARS_A_ROUND = 40;
const BARS = (KILLS + 1) * BARS_A_ROUND;
const BAR_MS = 60_000;
const SYMBOLS = ["A", "B", "C"];

const config = {
  bar: "1m",
  // The test, not the market, decides when ticks come, so no partition may be taken for idle.
  idleTimeout: "1h",
  models: { main: { window: 100, refitEvery: 10, refitDelay: 4 }, simple: { method: "riskmetrics", window: 100 } },
  horizons: [1, 5],
  portfolios: {
    x: { parent: "firm", positions: { A: 100, B: -50 } },
    y: { parent: "firm", positions: { C: 80 } },
    firm: {},
  },
  limits: [
    { portfolio: "firm", measure: "var", max: 42, warnAt: 0.8 },
    { portfolio: "x", measure: "es", max: 32 },
  ],
};

test(`${KILLS} kills, a broker restart and a webhook outage lose no event and double none`, {
  timeout: 600_000,
}, async () => {
  const random = new Random(50);
  const ticks = ticksOf(randomPrices(SYMBOLS, BARS + 2, 9, 0.001), START_MS + 30_000, BAR_MS);
  const fills = Array.from({ length: BARS / 4 + 2 }, (_, i) => ({
    id: i,
    portfolio: "x",
    symbol: SYMBOLS[i % 3],
    quantity: i % 2 ? 9 : -9,
    time: START_MS + (4 * i + 0.7) * BAR_MS,
  }));
  const folder = scratchFolder();
  const fillsFile = folder.write("fills.jsonl", fills.map((fill) => `${JSON.stringify(fill)}\n`).join(""));
  const undisturbed = await replay(
    folder,
    config,
    [folder.write("ticks.csv", asCsv(ticks.slice(0, 3 * (BARS + 1))))],
    ["--fills", fillsFile],
  );
  const expected = settledEvents(undisturbed.events);
  expect(undisturbed.summary.breaches).toBeGreaterThan(10);

  const broker = await startLocalBroker();
  onTestFinished(() => broker.remove());
  const { brokers } = broker;
  const [tickTopic, fillTopic] = [await createTopic(brokers, 3), await createTopic(brokers, 1)];
  const hook = await startWebhook();
  const live = {
    ...config,
    sources: [{ type: "kafka", brokers, topic: tickTopic }],
    fills: [{ type: "kafka", brokers, topic: fillTopic }],
    sinks: [{ type: "file", path: "events.jsonl" }, hook.sink],
    state: "state",
  };
  const start = () => startMonitor(folder, live, { env: { ...process.env, TAILWATCH_LOG: "debug" } });
  const publish = async (round) => {
    const isDue = ({ time }) => Math.min(KILLS, Math.floor((time - START_MS) / BAR_MS / BARS_A_ROUND)) === round;
    await produce(
      brokers,
      fillTopic,
      fills.filter(isDue).map((fill) => ({ value: JSON.stringify(fill) })),
    );
    await produce(
      brokers,
      tickTopic,
      ticks.filter(isDue).map((tick) => ({ partition: SYMBOLS.indexOf(tick.symbol), value: JSON.stringify(tick) })),
    );
  };

  const hits = { refit: 0, checkpoint: 0, delivery: 0, anywhere: 0 };
  for (let round = 0; round < KILLS; round++) {
    hook.isDown = round >= 30 && round < 36;
    const [monitor] = await Promise.all([start(), publish(round)]);
    if (round === 20) {
      await broker.stop();
      await eventually(async () => expect(await monitor.metric("tailwatch_ready")).toBe(0));
      await broker.start();
      await eventually(async () => expect(await monitor.metric("tailwatch_ready")).toBe(1));
    }
    const logged = (text) =>
      new Promise((resolve) => monitor.child.stderr.on("data", (chunk) => String(chunk).includes(text) && resolve()));
    const moments = {
      refit: () => logged("Fitting"),
      // A clean stop writes one, so the kill falls into that.
      checkpoint: () =>
        sleep(300 + 600 * random.uniform()).then(() => monitor.child.kill("SIGTERM") && logged("Writing a checkpoint")),
      delivery: () =>
        new Promise((resolve) => {
          hook.onRequest = () => sleep(resolve() ?? 20);
        }),
      anywhere: () => sleep(1500 * random.uniform()),
    };
    const kind = Object.keys(moments)[round % 4];
    if (await Promise.race([moments[kind]().then(() => true), sleep(3000, false)])) hits[kind]++;
    if (kind === "refit") await sleep(20 * random.uniform());
    await monitor.stop("SIGKILL");
    hook.onRequest = () => undefined;
  }
  process.stdout.write(`Kills by moment: ${JSON.stringify(hits)}\n`);
  for (const count of Object.values(hits)) expect(count).toBeGreaterThanOrEqual(3);

  await publish(KILLS);
  const monitor = await start();
  const written = () => readJsonLines(folder.path("events.jsonl"));
  await eventually(() => expect(settledEvents(written()).at(-1)).toEqual(expected.at(-1)));
  // The webhook is served by this thread, which reading the file at every poll would keep busy.
  const lastAlert = select(written(), { type: "alert" }).at(-1);
  await eventually(() => expect([...hook.received.values()].at(-1)).toEqual(lastAlert));
  expect(await monitor.stop()).toBe(0);
  expect([...hook.received.values()]).toEqual(select(written(), { type: "alert" }));
  expect(settledEvents(written())).toEqual(expected);
  expect(new Set(written().map(({ id }) => id)).size).toBe(written().length);
});
