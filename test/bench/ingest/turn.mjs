import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { map } from "rxjs";
import { sourcesOf } from "../../../dist/connectors/configured/sources.js";
import { readJournal } from "../../../dist/connectors/sqlite/folder.js";
import { SqliteStore } from "../../../dist/connectors/sqlite/store.js";
import { settingsOf } from "../../../dist/src/config/load.js";
import { runFit } from "../../../dist/src/figures/refit.js";
import { Monitor } from "../../../dist/src/pipeline/monitor.js";
import { SYMBOLS } from "./ticks.mjs";

const PATIENCE_MS = 120_000;
/** It is still warming up when the ticks end. The cost of a bar's figures has rows of its own. */
const MODELS = { main: { method: "riskmetrics", window: 100 } };
const log = { debug() {}, info() {}, warn: console.error, error: console.error };

/**
 * A new monitor with one book of every symbol reads a source's ticks. It is timed on the wall clock, so that waiting for
 * the disk and the server counts, from its connection until its last bar is stored. Its bars are then read back.
 */
export async function monitorTurn(source, { count, closes }) {
  const positions = Object.fromEntries(SYMBOLS.map((symbol) => [symbol, 1]));
  const settings = settingsOf({
    bar: "1s",
    lateness: "0s",
    sources: [source],
    models: MODELS,
    portfolios: { all: { positions } },
  });
  const [feed] = (await sourcesOf(settings, log)).sources;
  const folder = mkdtempSync(join(tmpdir(), "tailwatch-bench-"));
  const store = new SqliteStore({ folder, retentionMs: settings.config.retention, sinks: [], log });
  const stop = new AbortController();
  const patience = setTimeout(() => stop.abort(), PATIENCE_MS);
  let [startMs, endMs] = [];
  const clock = ({ value, release }) => {
    if (value.kind === "connected") startMs = performance.now();
    return {
      value,
      // A batch is released once all that it gave is stored.
      release() {
        release();
        if (monitor.counters.ticks < count) return;
        endMs ??= performance.now();
        stop.abort();
      },
    };
  };
  const sources = [{ name: feed.name, open: (...args) => feed.open(...args).pipe(map(clock)) }];
  const fit = async (request) => runFit(request);
  const monitor = new Monitor({ ...settings, sources, sinks: [], store, fit, log, isLive: true });
  try {
    // Closed before it is read, as closing would wait for the reader.
    await monitor.run(stop.signal).finally(() => store.close());
    const stored = [...readJournal(folder).entries].flatMap(({ input }) => (input.bar ? [input.bar.prices] : []));
    assert.deepEqual(stored, closes, "the stored bars are not those that were sent");
    assert.equal(Math.max(...monitor.counters.rejected.values()), 0, "a tick was rejected");
    return { ms: endMs - startMs, answer: monitor.counters.ticks };
  } finally {
    clearTimeout(patience);
    rmSync(folder, { recursive: true });
  }
}

export function checkCounts(ours, theirs) {
  assert.equal(ours, theirs, `${ours} ticks were read against ${theirs}`);
}
