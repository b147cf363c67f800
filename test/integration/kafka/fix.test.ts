import { expect, inject, test } from "vitest";
import { call, newCluster, PATIENCE_MS } from "../../cluster/rig.js";
import { eventually, startMonitor } from "../../support/cli.js";
import { report } from "../../support/fix.js";
import { produce } from "./topics.js";

const brokers = inject("kafkaBrokers");

test("a topic of FIX gives one process and a cluster the same position", async () => {
  const base = { bar: "1m", portfolios: { tech: { positions: { AAPL: 1 } } } };
  const cluster = await newCluster(brokers, base, { shards: 1, partitions: 1, sessionMs: 10_000 });
  const [source] = cluster.config.fills;
  Object.assign(source, { format: "fix", fix: { accounts: { A1: "tech" } } });
  const fill = (changes) => report({ 1: "A1", ...changes });
  const records = [
    fill({}) + fill({ 17: "E2", 32: 40 }),
    fill({ 43: "Y" }),
    fill({ 17: "E3", 19: "E2", 150: "G", 32: 30 }),
    fill({ 17: "E4", 19: "E1", 150: "H" }),
    fill({ 17: "E5", 54: 5, 32: 7 }),
  ];
  await produce(
    brokers,
    source.topic,
    records.map((value) => ({ value })),
  );
  const ticks = [30, 31, 32, 33].map((minute) => ({ symbol: "AAPL", price: 211, time: `2025-05-12T13:${minute}:30Z` }));
  await cluster.sendTicks(ticks, () => 0);
  expect(await cluster.setUp()).toMatchObject({ code: 0 });
  const alone = { ...cluster.config, cluster: undefined };
  for (const instance of await Promise.all([startMonitor(cluster.folder, alone), cluster.start("all")])) {
    await eventually(async () => {
      const { body } = await call(instance, "portfolios");
      expect(body.portfolios[0].positions).toMatchObject([{ symbol: "AAPL", quantity: 1 + 30 - 7 }]);
    }, PATIENCE_MS);
  }
});
