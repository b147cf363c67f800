import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Random } from "../../src/math/sampling/random.js";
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
const MOMENTS = ["refit", "checkpoint", "delivery", "anywhere"];
const BROKER_RESTART_ROUND = 23;

const roundOf = (timeMs) => Math.min(KILLS, Math.floor((timeMs - START_MS) / BAR_MS / BARS_A_ROUND));
const isWebhookDown = (round) => round >= 30 && round < 36;
const readiness = (monitor, value) =>
  eventually(async () => expect(await monitor.metric("tailwatch_ready")).toBe(value));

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
  const start = (env = {}) => startMonitor(folder, live, { env: { ...process.env, TAILWATCH_LOG: "debug", ...env } });
  const publish = async (round) => {
    const isDue = ({ time }) => roundOf(time) === round;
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

  // Each waits for its moment for as long as it takes, so that a slow machine kills at the same points as a fast one.
  const kills = {
    async refit(round) {
      const monitor = await start();
      await readiness(monitor, 1);
      const fitting = new Promise((resolve) =>
        monitor.child.stderr.on("data", (chunk) => String(chunk).includes("Fitting") && resolve()),
      );
      await Promise.all([publish(round), fitting.then(() => killAfter(20, monitor))]);
    },
    async checkpoint(round) {
      const death = {
        NODE_OPTIONS: `--import=${new URL("die-in-checkpoint.mjs", import.meta.url)}`,
        CHECKPOINT_WRITES_BEFORE_DEATH: 1 + random.index(2),
      };
      const [monitor] = await Promise.all([start(death), publish(round)]);
      await readiness(monitor, 1);
      await sleep(600 * random.uniform());
      // A clean stop writes one.
      await monitor.stop("SIGTERM");
      expect(monitor.child.signalCode).toBe("SIGKILL");
    },
    async delivery(round) {
      const monitor = await start();
      await readiness(monitor, 1);
      const killed = new Promise((resolve) => {
        hook.onRequest = () => monitor.stop("SIGKILL").then(resolve);
      });
      await Promise.all([publish(round), killed]);
      hook.onRequest = () => undefined;
    },
    async anywhere(round) {
      const [monitor] = await Promise.all([start(), publish(round)]);
      await killAfter(1500, monitor);
    },
    async brokerRestart(round) {
      const [monitor] = await Promise.all([start(), publish(round)]);
      await broker.stop();
      await readiness(monitor, 0);
      await broker.start();
      await readiness(monitor, 1);
      await killAfter(1500, monitor);
    },
  };
  const killAfter = (mostMs, monitor) => sleep(mostMs * random.uniform()).then(() => monitor.stop("SIGKILL"));
  const alertsMs = select(expected, { type: "alert" }).map(({ time }) => Date.parse(time));
  // A round's last bars wait for the next round's first fill, so their alerts are not counted on.
  const alerts = (round) => alertsMs.some((ms) => roundOf(ms - BAR_MS) === round && roundOf(ms + 5 * BAR_MS) === round);
  const plan = Array.from({ length: KILLS }, (_, round) => {
    const kind = MOMENTS[round % MOMENTS.length];
    if (round === BROKER_RESTART_ROUND) return "brokerRestart";
    if (kind === "refit" && round * BARS_A_ROUND < config.models.main.window) return "anywhere";
    return kind === "delivery" && (isWebhookDown(round) || !alerts(round)) ? "anywhere" : kind;
  });
  for (const kind of MOMENTS) expect(plan.filter((planned) => planned === kind).length).toBeGreaterThanOrEqual(8);
  for (const [round, kind] of plan.entries()) {
    hook.isDown = isWebhookDown(round);
    await kills[kind](round);
  }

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
