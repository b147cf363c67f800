// What each process of a real cluster spends, in CPU time, as risk workers are added. See docs/scaling.md.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";
import { stringify } from "yaml";
import { Random } from "../../dist/src/math/sampling/random.js";
import { simulateReturns } from "./market.mjs";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const [ASSETS, BOOKS, DESKS, POSITIONS, WINDOW] = [500, 1000, 20, 50, 1000];
const [WARM_UP_BARS, TIMED_BARS, TICKS_A_PRICE] = [10, 40, 500];
const [START_MS, BAR_MS] = [Date.UTC(2024, 0, 1), 60_000];

const helper = async (name) =>
  (await runnerImport(fileURLToPath(new URL(`../integration/kafka/${name}.ts`, import.meta.url)))).module;
const [{ startLocalBroker }, { awaitGroupCoordinator, createTopic, produce }] = await Promise.all(
  ["local-broker", "topics"].map(helper),
);

const symbols = Array.from({ length: ASSETS }, (_, i) => `S${i}`);
const prices = simulateReturns(ASSETS, WINDOW + 300).map((returns) => {
  let price = 100;
  return Array.from(returns, (move) => {
    price *= Math.exp(move);
    return Number(price.toFixed(4));
  });
});
const random = new Random(2);
const portfolios = Object.fromEntries([
  ...Array.from({ length: DESKS }, (_, i) => [`desk-${i}`, { parent: "firm" }]),
  ...Array.from({ length: BOOKS }, (_, i) => {
    const positions = Array.from({ length: POSITIONS }, () => [
      symbols[random.index(ASSETS)],
      random.index(1000) - 300,
    ]);
    return [`book-${i}`, { parent: `desk-${i % DESKS}`, positions: Object.fromEntries(positions) }];
  }),
  ["firm", {}],
]);

const folder = mkdtempSync(join(tmpdir(), "tailwatch-bench-"));
const rows = Array.from(
  { length: WINDOW + 1 },
  (_, t) => `${new Date(START_MS + t * BAR_MS).toISOString()},${prices.map((series) => series[t])}`,
);
writeFileSync(join(folder, "history.csv"), `time,${symbols}\n${rows.join("\n")}\n`);

async function until(holds) {
  for (const deadlineMs = Date.now() + 600_000; !(await holds()); await sleep(500))
    if (Date.now() > deadlineMs) throw new Error(`Gave up waiting for ${holds}`);
}

const children = [];
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
});

async function start(file, role) {
  const child = spawn(process.execPath, [MAIN, "run", file, "--role", role], { stdio: ["ignore", "ignore", "pipe"] });
  children.push(child);
  let url = null;
  child.stderr.on("data", (text) => {
    url ??= /Listening on (http:[^\s"]+)/.exec(text)?.[1];
  });
  await until(() => url);
  const scrape = async () => (await fetch(`${url}/metrics`)).text();
  return {
    api: (path) => fetch(`${url}/api/v1/${path}`),
    count: async (start) => (await scrape()).split("\n").filter((line) => line.startsWith(start)).length,
    cpuMs: async () => 1000 * Number(/^tailwatch_process_cpu_seconds_total (.+)$/m.exec(await scrape())[1]),
    stop: () => child.kill("SIGKILL") && once(child, "exit"),
  };
}

async function measure(brokers, shards, workerCounts) {
  const topic = await createTopic(brokers, 1);
  const file = join(folder, "tailwatch.yaml");
  writeFileSync(
    file,
    stringify({
      bar: "1m",
      lateness: "0s",
      idleTimeout: "1h",
      staleAfter: "1d",
      offMarketMove: 1,
      history: "history.csv",
      confidence: [0.99, 0.975],
      models: { main: { window: WINDOW, seasonality: false, refitEvery: 10 * WINDOW } },
      portfolios,
      sources: [{ type: "kafka", brokers, topic }],
      cluster: { name: `of-${shards}`, shards, sessionTimeout: "30s" },
      server: { port: 0 },
    }),
  );
  execFileSync(process.execPath, [MAIN, "cluster", file]);
  const builder = await start(file, "bars");
  const workers = [];
  let sent = WINDOW + 1;
  const run = async (bars, ticksAPrice = 1) => {
    for (const last = sent + bars; sent < last; sent++) {
      const ticks = symbols.map((symbol, i) => ({
        value: JSON.stringify({ symbol, price: prices[i][sent], time: START_MS + sent * BAR_MS }),
      }));
      await produce(brokers, topic, new Array(ticksAPrice).fill(ticks).flat());
    }
    const time = new Date(START_MS + (sent - 1) * BAR_MS).toISOString();
    await until(async () => (await (await builder.api("risk?portfolio=firm")).json()).figures?.[0]?.time === time);
    // Each shard catches up with the journal before it answers.
    await until(async () => (await builder.api("limits")).ok);
  };
  const spent = async (processes, work) => {
    const before = await Promise.all(processes.map(({ cpuMs }) => cpuMs()));
    await work();
    return Promise.all(processes.map(async ({ cpuMs }, i) => (await cpuMs()) - before[i]));
  };
  const counts = (start) => Promise.all(workers.map(({ count }) => count(start)));

  const results = [];
  for (const count of workerCounts) {
    while (workers.length < count) workers.push(await start(file, "risk"));
    await until(async () => (await counts("tailwatch_cluster_lag_seconds{")).every((held) => held === shards / count));
    await run(WARM_UP_BARS);
    const perBar = (await spent(workers, () => run(TIMED_BARS))).map((ms) => Math.round(ms / TIMED_BARS));
    const mostBooks = Math.max(...(await counts("tailwatch_portfolio_value{")));
    results.push({
      shards,
      workers: count,
      mostBooks,
      busiestMsPerBar: Math.max(...perBar),
      allMsPerBar: perBar.reduce((a, b) => a + b),
    });
  }
  if (shards === 1) {
    const [ms] = await spent([builder], () => run(4, TICKS_A_PRICE));
    console.log(
      `A bar builder takes ${Math.round((4 * TICKS_A_PRICE * ASSETS) / ms)} thousand ticks for each second of CPU time`,
    );
  }
  await Promise.all([builder, ...workers].map(({ stop }) => stop()));
  return results;
}

const broker = await startLocalBroker();
try {
  await awaitGroupCoordinator(broker.brokers);
  console.table([...(await measure(broker.brokers, 1, [1])), ...(await measure(broker.brokers, 6, [1, 2, 3, 6]))]);
} finally {
  await broker.remove();
  rmSync(folder, { recursive: true });
}
