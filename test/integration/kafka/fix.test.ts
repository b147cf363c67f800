import { expect, inject, test } from "vitest";
import { loadConfig } from "../../../connectors/configured/config-file.js";
import { sourcesOf } from "../../../connectors/configured/sources.js";
import { call, newCluster, PATIENCE_MS } from "../../cluster/rig.js";
import { eventually } from "../../support/cli.js";
import { report, tradesIn } from "../../support/fix.js";
import { produce } from "./topics.js";

const brokers = inject("kafkaBrokers");

test("a topic of FIX gives a cluster its position, and one process's source its trades", async () => {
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
  const instance = await cluster.start("all");
  await eventually(async () => {
    const { body } = await call(instance, "portfolios");
    expect(body.portfolios[0].positions).toMatchObject([{ symbol: "AAPL", quantity: 1 + 30 - 7 }]);
  }, PATIENCE_MS);

  const { fills } = await sourcesOf(await loadConfig(cluster.fileOf({ cluster: undefined })), console);
  const [stopping, trades] = [new AbortController(), []];
  await fills[0].open(stopping.signal).forEach(({ value: { batch = [] }, release }) => {
    if (trades.push(...batch.map(({ trade }) => trade)) >= 6) stopping.abort();
    release();
  });
  expect(trades).toEqual(tradesIn(records, source.fix));
});
