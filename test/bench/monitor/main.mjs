// npm run bench:floor -- [--bars N] [--warm-up N] [--method M] [--assets N] [--books N] [--json]
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { startRig } from "./rig.mjs";
import { BAR_MS, Setup } from "./setup.mjs";

const MESSAGES_A_BAR = 10;
/** Neither is a multiple of the bar, so that they fall on every part of it. */
const [SCRAPE_EVERY_MS, WHAT_IF_EVERY_MS] = [4930, 1370];
const MAX_TAIL_RATIO = 3;
const MAX_MEMORY_MB = 1000;

// The warm-up fills the backtests' windows, which are most of the state.
const DEFAULTS = { bars: "300", "warm-up": "250", method: "fhs", assets: "500", books: "1000" };
const texts = Object.entries(DEFAULTS).map(([name, value]) => [name, { type: "string", default: value }]);
const { values } = parseArgs({ options: { ...Object.fromEntries(texts), json: { type: "boolean" } } });
const [bars, warmUp, assets, books] = ["bars", "warm-up", "assets", "books"].map((name) => Number(values[name]));

const setup = new Setup({ method: values.method, assets, books, bars: warmUp + bars });
const rig = await startRig(setup);
try {
  console.error(`Fitting, and then ${warmUp} bars as fast as they are taken`);
  await rig.send(setup.ticks(0, 0));
  for (let bar = 0; bar < warmUp; bar++) {
    await rig.send(setup.ticks(bar + 1, 0));
    await rig.alertOf(bar);
  }
  console.error(`${bars} bars in real time`);
  const report = await measure();
  if (values.json) console.log(JSON.stringify(report));
  else console.log(report);
  process.exitCode = Object.values(report.holds).every(Boolean) ? 0 : 1;
} finally {
  await rig.close();
}

async function measure() {
  const [before, usedBefore] = [await rig.ask("/metrics"), await rig.usage()];
  const stop = new AbortController();
  const whatIf = (turn) => {
    const [portfolio, { positions }] = setup.books[turn % books];
    return rig.ask("/api/v1/what-if", { portfolio, trades: [{ symbol: Object.keys(positions)[0], quantity: 500 }] });
  };
  const [sentMs, scrapes, whatIfs] = await Promise.all([
    play().finally(() => stop.abort()),
    repeat(() => rig.ask("/metrics"), SCRAPE_EVERY_MS, stop.signal),
    repeat(whatIf, WHAT_IF_EVERY_MS, stop.signal),
  ]);
  const [after, used] = [await rig.ask("/metrics"), await rig.usage()];
  assert.equal(after.text.match(/^tailwatch_var_high\{/gm)?.length, 2 * (books + 1), "some books have no band");
  const growthOf = (name) => metricIn(after, name) - metricIn(before, name);
  const cpuMs = (usage) => (usage.userCPUTime + usage.systemCPUTime) / 1000;
  const delaysOf = (arrivals) => percentiles([...sentMs].map(([endMs, atMs]) => arrivals.get(endMs) - atMs));
  const limitAlertMs = delaysOf(rig.probeAlerts);
  const peakMemoryMb = Math.round((used.maxRSS * 1024) / 1e6);
  return {
    firstAlertMs: delaysOf(rig.firstAlerts),
    limitAlertMs,
    whatIfMs: percentiles(whatIfs),
    scrapeMs: percentiles(scrapes),
    engineMsABar: Math.round((1000 * growthOf("bar_duration_seconds_sum")) / bars),
    cpuMsABar: Math.round((cpuMs(used) - cpuMs(usedBefore)) / bars),
    barsThatWaitedForAFit: growthOf("refit_waits_total"),
    peakMemoryMb,
    holds: {
      keepsUp: limitAlertMs.p99 < BAR_MS,
      tail: limitAlertMs.p99 <= MAX_TAIL_RATIO * limitAlertMs.p50,
      memory: peakMemoryMb < MAX_MEMORY_MB,
    },
  };
}

/** Sends on schedule whatever the monitor does. Resolves to when each bar's closing tick went, by the bar's end. */
async function play() {
  const sentMs = new Map();
  const startMs = performance.now();
  for (let step = 1; step <= bars * MESSAGES_A_BAR; step++) {
    const [bar, part] = [warmUp + Math.floor(step / MESSAGES_A_BAR), step % MESSAGES_A_BAR];
    const message = setup.ticks(bar, part / MESSAGES_A_BAR);
    await sleep(Math.max(0, startMs + (step * BAR_MS) / MESSAGES_A_BAR - performance.now()));
    if (part === 0) sentMs.set(setup.startOf(bar), performance.now());
    await rig.send(message);
  }
  await rig.alertOf(warmUp + bars - 1);
  return sentMs;
}

async function repeat(ask, everyMs, signal) {
  const times = [];
  for (const startMs = performance.now(); !signal.aborted; ) {
    times.push((await ask(times.length)).ms);
    await sleep(Math.max(0, startMs + times.length * everyMs - performance.now()));
  }
  return times;
}

function metricIn({ text }, name) {
  return Number(new RegExp(`^tailwatch_${name} (.+)$`, "m").exec(text)[1]);
}

function percentiles(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => Math.round(sorted[Math.ceil(share * sorted.length) - 1]);
  return { p50: at(0.5), p99: at(0.99), max: at(1) };
}
