import { expect, onTestFinished, vi } from "vitest";
import { kafkaSource } from "../../../connectors/kafka/source.js";
import { kafkaSource as sourceSchema } from "../../../src/config/connectors.js";

import { fieldCodec } from "../../../src/market/scan/tick-scanner.js";

export const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);

export const tick = (price) => JSON.stringify({ symbol: "AAA", price, time: "2026-01-05T14:30:00Z" });

export const ticksFor = (partition, prices) => prices.map((price) => ({ partition, value: tick(price) }));

export const eventually = (check) => vi.waitFor(check, { timeout: 45_000, interval: 25 });

export function recordingLog() {
  const lines = [];
  const at = (level) => (message) => lines.push(`${level}: ${message}`);
  return { lines, debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
}

/** Opens a source for one test and records what it says. Messages are released at once, except where `held`. */
export function watchSource(settings, held = [], resumeAt = new Map()) {
  const log = recordingLog();
  const config = sourceSchema.parse({ type: "kafka", ...settings });
  const source = kafkaSource({ ...config, name: "feed" }, fieldCodec(config.fields, config.maxMessageBytes), log);
  const abort = new AbortController();
  const messages = [];
  const holding = new Set(held);
  const releases = [];
  const completion = source.open(abort.signal, resumeAt).forEach(({ value, release }) => {
    messages.push(value);
    if (holding.has(value.partition)) releases.push(release);
    else release();
  });
  const stop = () => {
    abort.abort();
    return completion;
  };
  onTestFinished(stop);

  const ofKind = (kind) => messages.filter((message) => message.kind === kind);
  const batches = (partition) => ofKind("batch").filter((message) => message.partition === partition);
  const prices = (partition) => batches(partition).flatMap(({ batch }) => batch.bids);
  const causes = () => ofKind("disconnected").map(({ cause }) => cause);
  return {
    log,
    messages,
    ofKind,
    batches,
    prices,
    causes,
    gaps: () => ofKind("connected").map(({ hasGap }) => hasGap ?? false),
    /** What a store would keep. */
    positions: () => new Map(ofKind("batch").map(({ partition, position }) => [partition, position])),
    stop,
    release() {
      holding.clear();
      for (const release of releases.splice(0)) release();
    },
    /** Waits until the partition has given exactly these prices and has no backlog. */
    async caughtUp(partition, expected) {
      await eventually(() => {
        expect(prices(partition).length, causes().join("\n")).toBeGreaterThanOrEqual(expected.length);
        expect(batches(partition).at(-1)?.backlog).toBe(false);
      });
      expect(prices(partition)).toEqual(expected);
    },
    failsWith: (pattern) => eventually(() => expect(causes()).toContainEqual(expect.stringMatching(pattern))),
  };
}
