import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { toPrices } from "../floor.mjs";
import { simulateReturns } from "../market.mjs";

const MAIN = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));
const USAGE = new URL("usage-at-exit.mjs", import.meta.url).href;
const SYMBOLS = ["A", "B", "C", "D", "E"];
const [START_MS, BAR_MS] = [Date.UTC(2020, 0, 1), 60_000];
const WINDOW = 250;

const CONFIG = {
  bar: "1m",
  offMarketMove: 1,
  models: { main: { window: WINDOW, refitEvery: WINDOW, seasonality: false } },
  portfolios: { book: { positions: Object.fromEntries(SYMBOLS.map((symbol) => [symbol, 100])) } },
  limits: [{ portfolio: "book", measure: "var", max: 1000 }],
};

/** The CPU time and peak memory of the whole `replay` command, with its events written out. */
export function replayCost({ bars, ticksAPrice = 1 }) {
  const folder = mkdtempSync(join(tmpdir(), "tailwatch-bench-"));
  const [config, ticks, events] = ["config.yaml", "ticks.csv", "events.jsonl"].map((name) => join(folder, name));
  try {
    writeFileSync(config, JSON.stringify(CONFIG));
    writeFileSync(ticks, "time,symbol,price\n");
    for (const [bar, prices] of toPrices(simulateReturns(SYMBOLS.length, WINDOW + bars)).entries()) {
      const linesAt = (tick) =>
        SYMBOLS.map((symbol, i) => `${START_MS + bar * BAR_MS + tick},${symbol},${prices[i].toPrecision(7)}\n`);
      appendFileSync(ticks, Array.from({ length: ticksAPrice }, (_, tick) => linesAt(tick).join("")).join(""));
    }
    const command = ["--import", USAGE, MAIN, "replay", config, ticks, "--events", events, "--json"];
    const { output } = spawnSync(process.execPath, command, { stdio: ["ignore", "pipe", "ignore", "pipe"] });
    assert.equal(JSON.parse(output[1]).backtests[0].observations, bars);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
    return { ms: (userCPUTime + systemCPUTime) / 1000, peakMb: Math.round((maxRSS * 1024) / 1e6) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
