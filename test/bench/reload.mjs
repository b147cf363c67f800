// The longest time for which a live monitor does not answer, while it reloads a large config and for a while after.
// Usage: node test/bench/reload.mjs [CASE...], with TAILWATCH set to another build's main.js to measure that.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocketServer } from "ws";

const MAIN = process.env.TAILWATCH ?? "dist/cli/main.js";
const PATIENCE_MS = 120_000;
const HELD = 50;

const lines = (count, lineOf) => Array.from({ length: count }, (_, i) => `  ${lineOf(i)}\n`).join("");
const positions = (count, from = 0) => Array.from({ length: count }, (_, i) => `S${(from + i) % HELD}: ${i + 1}`);
const books = (count, size) =>
  `portfolios:\n${lines(count, (i) => `b${i}: { positions: { ${positions(size, i).join(", ")} } }`)}`;
const limits = (count, book) =>
  `limits:\n${lines(count, (i) => `- { id: l${i}, portfolio: ${book}${i}, measure: var, max: 1e9 }`)}`;
const instruments = (terms) => `instruments:\n${lines(100_000, (i) => `I${i}: { ${terms} }`)}`;
const SMALL = books(1, HELD);

/** The configs that each case loads, one after another. */
const CASES = {
  instruments: () => [SMALL, SMALL + limits(1, "b")].map((rest) => rest + instruments("multiplier: 10")),
  positions: () => [books(2000, HELD), books(2000, HELD) + limits(1, "b")],
  limits: () => [books(5000, 2) + limits(5000, "b"), SMALL],
  refused: () => [
    SMALL + instruments("multiplyer: 10"),
    `portfolios:\n  b0:\n    positions:\n${lines(100_000, (i) => `    S${i}: 1`)}`,
    books(5000, 2) + limits(5000, "c"),
  ],
};

async function measure(name) {
  const folder = mkdtempSync(join(tmpdir(), "tailwatch-"));
  const feed = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(feed, "listening");
  const ticksAt = (time) =>
    Array.from({ length: HELD }, (_, i) => ({ symbol: `S${i}`, time, price: 100 + Math.sin(time * (i + 1)) / 10 }));
  const ticking = setInterval(() => {
    for (const client of feed.clients) client.send(JSON.stringify(ticksAt(Date.now())));
  }, 200);
  const past = Array.from({ length: 300 }, (_, t) => ticksAt(Date.now() - 1000 * (301 - t))).flat();
  const rows = past.map(({ time, symbol, price }) => `${new Date(time).toISOString()},${symbol},${price}\n`);
  writeFileSync(join(folder, "history.csv"), `time,symbol,price\n${rows.join("")}`);
  const file = join(folder, "tailwatch.yaml");
  const common = `bar: 1s\nstate: state\nhistory: history.csv\nserver: { port: 0 }\nmodels: { main: { window: 250 } }
sources: [{ type: websocket, url: "ws://127.0.0.1:${feed.address().port}" }]\n`;
  writeFileSync(file, common + SMALL);
  const child = spawn(process.execPath, [MAIN, "run", file], { stdio: ["ignore", "inherit", "pipe"] });
  let log = "";
  createInterface(child.stderr).on("line", (line) => {
    log += line.slice(0, 200);
  });
  try {
    while (!/http:\/\/[\d.:]+/.test(log) && child.exitCode === null) await sleep(100);
    const [url] = log.match(/http:\/\/[\d.:]+/);
    while (!(await fetch(`${url}/readyz`)).ok) await sleep(100);
    for (const [i, config] of CASES[name]().entries()) {
      writeFileSync(file, common + config);
      log = "";
      child.kill("SIGHUP");
      const startMs = performance.now();
      const isOver = () => /Reloaded|not reloaded/.test(log) || performance.now() - startMs > PATIENCE_MS;
      const stallMs = await longestStallMs(url, isOver);
      const tookMs = Math.round(performance.now() - startMs);
      console.log(`${name} ${i + 1}: ${log.match(/Reloaded|not reloaded/)} after ${tookMs} ms, stall ${stallMs} ms`);
      if (stallMs >= PATIENCE_MS) return;
    }
    // Long enough for a checkpoint.
    const untilMs = performance.now() + 36_000;
    if (name === "instruments")
      console.log(`${name}, afterwards: stall ${await longestStallMs(url, () => performance.now() > untilMs)} ms`);
  } finally {
    child.kill("SIGKILL");
    clearInterval(ticking);
    feed.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function longestStallMs(url, isOver) {
  let longestMs = 0;
  while (!isOver()) {
    const askedMs = performance.now();
    await fetch(`${url}/healthz`, { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => undefined);
    longestMs = Math.max(longestMs, performance.now() - askedMs);
    await sleep(10);
  }
  return Math.round(longestMs);
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) await measure(name);
