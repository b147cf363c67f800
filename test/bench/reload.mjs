// The longest turn of a live monitor's main thread, in CPU time, while it reloads a large config.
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
const PROBE = new URL("turn-probe.mjs", import.meta.url).href;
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
  const child = spawn(process.execPath, ["--import", PROBE, MAIN, "run", file], {
    stdio: ["ignore", "inherit", "pipe"],
  });
  let log = "";
  createInterface(child.stderr).on("line", (line) => {
    log += `${line.slice(0, 200)}\n`;
  });
  try {
    while (!/http:\/\/[\d.:]+/.test(log) && child.exitCode === null) await sleep(100);
    const [url] = log.match(/http:\/\/[\d.:]+/);
    while (!(await fetch(`${url}/readyz`, { headers: { connection: "close" } })).ok) await sleep(100);
    for (const [i, config] of CASES[name]().entries()) {
      writeFileSync(file, common + config);
      log = "";
      child.kill("SIGHUP");
      const untilMs = performance.now() + PATIENCE_MS;
      while (!/Reloaded|not reloaded/.test(log)) {
        if (performance.now() > untilMs) return console.log(`${name} ${i + 1}: no end within ${PATIENCE_MS} ms`);
        await sleep(100);
      }
      // Once this is answered, the last turn has been logged.
      await fetch(`${url}/healthz`, { headers: { connection: "close" } });
      await sleep(100);
      const longestMs = Math.max(0, ...[...log.matchAll(/^turn (\d+)/gm)].map(([, ms]) => Number(ms)));
      console.log(`${name} ${i + 1}: ${log.match(/Reloaded|not reloaded/)}, longest turn ${longestMs} ms`);
    }
  } finally {
    child.kill("SIGKILL");
    clearInterval(ticking);
    feed.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) await measure(name);
