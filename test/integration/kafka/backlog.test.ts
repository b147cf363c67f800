import { randomUUID } from "node:crypto";
import { expect, inject, test } from "vitest";
import { call, readiness } from "../../cluster/rig.js";
import { eventually, startMonitor } from "../../support/cli.js";
import { randomPrices, select } from "../../support/desk.js";
import { ticksOf } from "../../support/feed.js";
import { scratchFolder } from "../../support/scratch.js";
import { startWebhook } from "../../support/webhook.js";
import { startLiveTicks } from "./live-ticks.js";
import { createTopic, produce, withProducer } from "./topics.js";

const brokers = inject("kafkaBrokers");
const BAR_MS = 10_000;
const [READ_BARS, UNREAD_BARS] = [60, 360];

test("nothing is ok behind an hour of backlog, in which a limit was breached, and all is again once it is read", async () => {
  const [topic, hook] = [await createTopic(brokers), await startWebhook()];
  // The price triples in the last hour.
  const rows = randomPrices(["A"], READ_BARS + UNREAD_BARS, 4, 0.002).map(({ A }, t) => ({
    A: A * 3 ** (Math.max(0, t - READ_BARS) / UNREAD_BARS),
  }));
  const ticks = ticksOf(rows, Date.now() - rows.length * BAR_MS, BAR_MS);
  const records = ticks.map((tick) => ({ value: JSON.stringify(tick) }));
  await produce(brokers, topic, records.slice(0, READ_BARS));
  const config = {
    bar: "10s",
    models: { main: { method: "riskmetrics", window: 30 } },
    portfolios: { tight: { positions: { A: 1 } }, roomy: { positions: { A: 1 } } },
    limits: [
      { id: "tight", portfolio: "tight", measure: "gross", max: 150 },
      { id: "roomy", portfolio: "roomy", measure: "gross", max: 10_000 },
    ],
    sources: [{ type: "kafka", name: "prices", brokers, topic }],
    sinks: [hook.sink],
    server: { maxComputationsPerSecond: 10_000 },
  };
  const served = async (monitor) => ({
    statuses: (await call(monitor, "risk")).body.figures.map(({ status }) => status),
    levels: Object.fromEntries((await call(monitor, "limits")).body.limits.map(({ id, level }) => [id, level])),
    fits: (await call(monitor, "what-if", { trades: [{ portfolio: "roomy", symbol: "A", quantity: 1 }] })).body.fits,
    readiness: await readiness(monitor),
    isBehind: await monitor.metric('tailwatch_source_behind{source="prices"'),
  });
  const alerts = () => select([...hook.received.values()], { type: "alert", kind: "data" });

  // An open transaction keeps the monitor from the last hour for as long as the test likes, however fast it reads.
  const monitor = await withProducer(
    brokers,
    async (producer) => {
      const transaction = await producer.transaction();
      await transaction.send({ topic, messages: [{ value: null }] });
      await produce(brokers, topic, records.slice(READ_BARS));
      const started = await startMonitor(scratchFolder(), config);
      await eventually(async () => {
        expect(alerts()).toContainEqual(
          expect.objectContaining({ severity: "critical", message: expect.stringMatching(/prices .*backlog of 6\dm/) }),
        );
        expect((await call(started, "risk")).body.figures[0].var).toBeGreaterThan(0);
      });
      expect(await served(started)).toEqual({
        statuses: ["stale", "stale"],
        levels: { tight: "unknown", roomy: "unknown" },
        fits: false,
        readiness: 503,
        isBehind: 1,
      });
      expect(await started.metrics()).not.toMatch(/^tailwatch_risk_status\{.*"ok".* 1$/m);
      await transaction.abort();
      return started;
    },
    { transactionalId: randomUUID(), transactionTimeout: 300_000 },
  );

  startLiveTicks(brokers, topic, { price: ticks.at(-1).price });
  await eventually(async () => {
    expect(await served(monitor)).toEqual({
      statuses: ["ok", "ok"],
      levels: { tight: "critical", roomy: "ok" },
      fits: true,
      readiness: 200,
      isBehind: 0,
    });
    expect(alerts().at(-1)).toMatchObject({ state: "resolved" });
  });
});
