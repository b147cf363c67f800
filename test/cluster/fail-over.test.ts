import { once } from "node:events";
import { get } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { startLocalBroker } from "../integration/kafka/local-broker.js";
import { awaitGroupCoordinator } from "../integration/kafka/topics.js";
import { eventually, replay } from "../support/cli.js";
import { randomPrices, START_MS, select } from "../support/desk.js";
import { asCsv, settledEvents, ticksOf } from "../support/feed.js";
import { byId, FIRM, FIRM_SYMBOLS } from "../support/firm.js";
import { startWebhook } from "../support/webhook.js";
import { BROKER_SETTINGS, call, newCluster, PATIENCE_MS, partsOf, SESSION_TIMEOUT_MS } from "./rig.js";

const BAR_MS = 60_000;
const BARS = 400;
const SHARDS = 6;

// The test, not the market, decides when ticks come, so no partition may be taken for idle.
const config = { ...FIRM, idleTimeout: "1h" };
const ticks = ticksOf(randomPrices(FIRM_SYMBOLS, BARS + 1, 9, 0.001), START_MS + 30_000, BAR_MS);
const fills = Array.from({ length: BARS + 1 }, (_, i) => ({
  id: i,
  portfolio: `book${i % 6}`,
  symbol: FIRM_SYMBOLS[i % 4],
  quantity: i % 24 < 12 ? 9 : -9,
  time: START_MS + (i + 0.7) * BAR_MS,
}));
const isBefore = (bar) => (message) => message.time < START_MS + bar * BAR_MS;

test("two bar builders and three risk workers say what one replay says, once, through every kind of failure", async () => {
  const broker = await startLocalBroker({ settings: BROKER_SETTINGS });
  onTestFinished(() => broker.remove());
  await awaitGroupCoordinator(broker.brokers);
  const hook = await startWebhook();
  const cluster = await newCluster(
    broker.brokers,
    { ...config, sinks: [hook.sink] },
    { shards: SHARDS, partitions: 4 },
  );
  const { folder } = cluster;
  const fillsFile = folder.write(
    "fills.jsonl",
    fills
      .filter(isBefore(BARS))
      .map((fill) => `${JSON.stringify(fill)}\n`)
      .join(""),
  );
  const undisturbed = await replay(
    folder,
    config,
    [folder.write("ticks.csv", asCsv(ticks.filter(isBefore(BARS))))],
    ["--fills", fillsFile],
  );
  expect(undisturbed.summary.breaches).toBeGreaterThan(5);
  expect(await cluster.setUp()).toMatchObject({ code: 0 });

  const builders = await Promise.all([cluster.start("bars"), cluster.start("bars")]);
  const workers = await Promise.all([cluster.start("risk"), cluster.start("risk"), cluster.start("risk")]);
  onTestFinished(({ task }) => {
    if (task.result?.state === "fail")
      for (const { output } of [...builders, ...workers])
        process.stderr.write(output.stderr.replace(/^.*"\d{4}-.*Z [a-zA-Z].*\n/gm, ""));
  });

  let sent = 0;
  const send = async (bars) => {
    const isDue = (message) => !isBefore(sent)(message) && isBefore(sent + bars)(message);
    await cluster.sendFills(fills.filter(isDue));
    await cluster.sendTicks(ticks.filter(isDue), ({ symbol }) => FIRM_SYMBOLS.indexOf(symbol));
    sent += bars;
  };
  /** Until every book's figures are those of the last bar that can have closed. */
  const caughtUp = (instance = builders[0]) =>
    eventually(async () => {
      const { body } = await call(instance, "risk");
      const times = new Set(body.figures?.map(({ time }) => Date.parse(time)));
      expect(times, JSON.stringify(body.error)).toEqual(new Set([START_MS + (sent - 1) * BAR_MS]));
      await sleep(50);
    }, PATIENCE_MS);
  const sharedOut = (instances, role, count) =>
    eventually(async () => {
      const parts = await Promise.all(instances.map((instance) => partsOf(instance, role)));
      expect(parts.flat().length).toBe(count);
      expect(new Set(parts.flat()).size).toBe(count);
      for (const own of parts) expect(own.length).toBeGreaterThan(0);
    }, PATIENCE_MS);
  const seconds = {};
  /** The blow falls while the cluster is in the middle of some bars, and more follow it. */
  const survive = async (name, blow, observer) => {
    await send(20);
    await sleep(150);
    const startMs = performance.now();
    await blow();
    await send(10);
    await caughtUp(observer);
    seconds[name] = Number(((performance.now() - startMs) / 1000).toFixed(1));
  };

  await sharedOut(workers, "risk", SHARDS);
  await sharedOut(builders, "bars", 5);
  await send(120);
  await caughtUp();
  await survive("nothing", () => undefined);

  await survive("worker killed", () => workers.shift().stop("SIGKILL"));
  await survive("worker added", async () => {
    workers.push(await cluster.start("risk"));
    await sharedOut(workers, "risk", SHARDS);
  });
  await survive("worker frozen", () => workers[0].child.kill("SIGSTOP"));
  await sharedOut(workers.slice(1), "risk", SHARDS);
  await survive("worker resumed", async () => {
    // The scrape waits in its socket, so it is read before the worker can have heard from its group.
    const scrape = get(`${workers[0].url}/metrics`, { agent: false });
    await once(scrape, "finish");
    workers[0].child.kill("SIGCONT");
    const metrics = await text((await once(scrape, "response"))[0]);
    expect(metrics).toContain("tailwatch_cluster_shards");
    expect(metrics).not.toContain("tailwatch_var{");
    await sharedOut(workers, "risk", SHARDS);
  });

  await survive("builder frozen", () => builders[1].child.kill("SIGSTOP"));
  builders[1].child.kill("SIGCONT");
  await sharedOut(builders, "bars", 5);
  await survive("builder killed", () => builders.pop().stop("SIGKILL"));
  builders.push(await cluster.start("bars"));
  await survive("broker restarted", () => broker.restart());
  await sharedOut(workers, "risk", SHARDS);
  await survive("worker stopped", async () => expect(await workers.pop().stop()).toBe(0));
  process.stdout.write(
    `Seconds until caught up, with sessions of ${SESSION_TIMEOUT_MS} ms: ${JSON.stringify(seconds)}\n`,
  );

  await send(BARS + 1 - sent);
  await caughtUp();
  // The API shows a bar a moment before its events are committed.
  const events = await eventually(async () => {
    const committed = await cluster.events();
    expect(settledEvents(committed).length).toBeGreaterThanOrEqual(settledEvents(undisturbed.events).length);
    return committed;
  }, PATIENCE_MS);
  expect(byId(settledEvents(events))).toEqual(byId(settledEvents(undisturbed.events)));
  expect(new Set(events.map(({ id }) => id)).size).toBe(events.length);
  const ofFirm = (all) => select(settledEvents(all), { portfolio: "firm" });
  expect(ofFirm(events)).toEqual(ofFirm(undisturbed.events));
  await eventually(
    () => expect([...hook.received.values()]).toEqual(expect.arrayContaining(select(events, { type: "alert" }))),
    PATIENCE_MS,
  );

  const books = Object.keys(FIRM.portfolios).length;
  // A stall may set off another round of sharing out at any time.
  await eventually(async () => {
    const scrapes = await Promise.all([...builders, ...workers].map(({ metrics }) => metrics()));
    const series = scrapes.flatMap((scrape) => scrape.match(/^tailwatch_var\{.*\}/gm) ?? []);
    expect([series.length, new Set(series).size]).toEqual([4 * books, 4 * books]);
  }, PATIENCE_MS);
});
