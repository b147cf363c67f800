import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { onTestFinished, vi } from "vitest";
import { metricsOf } from "../../../../connectors/prometheus/metrics.js";
import { SqliteStore } from "../../../../connectors/sqlite/store.js";
import { settingsOf } from "../../../../src/config/load.js";
import { runFit } from "../../../../src/figures/refit.js";
import { TickBatch } from "../../../../src/market/ticks.js";
import { acknowledged } from "../../../../src/pipeline/acknowledged.js";
import { Monitor } from "../../../../src/pipeline/monitor.js";
import { tradeCodec } from "../../../../src/portfolio/trade-codec.js";
import { select } from "../../../support/desk.js";
import { scratchFolder } from "../../../support/scratch.js";

const clock = vi.hoisted(() => ({ pulse: undefined }));

// The test moves the clock, and tells the pipeline of each second.
vi.mock("../../../../src/pipeline/input/arrivals.js", async (original) => {
  const { acknowledged } = await import("../../../../src/pipeline/acknowledged.js");
  const pulses = (signal) =>
    acknowledged((emit, stopping) => {
      clock.pulse = emit;
      return new Promise((resolve) => stopping.addEventListener("abort", resolve));
    }, signal);
  return { ...(await original()), pulses };
});

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
export const NOON = Date.UTC(2024, 0, 10, 12);

export const CONFIG = {
  bar: "1m",
  confidence: 0.95,
  models: { main: { method: "riskmetrics", window: 60, seasonality: false } },
  portfolios: { firm: {}, a: { parent: "firm", positions: { A: 100 } }, b: { parent: "firm", positions: { B: 100 } } },
  limits: [
    { id: "a-loss", portfolio: "a", measure: "dayLoss", max: 500 },
    { id: "b-gross", portfolio: "b", measure: "gross", max: 1e6 },
  ],
};

/** A price that differs from one ten seconds to the next, within 0.1% of its level. */
export const wobble = (timeMs) => 1 + 0.001 * Math.sin((Math.floor((timeMs - NOON) / (10 * SECOND)) % 9973) ** 2);

/** A source that sends what the test gives it. One that is not lossy stands for a topic. */
class Line {
  constructor(name, traits) {
    Object.assign(this, { name, ...traits });
  }

  open(signal) {
    return acknowledged(async (emit, stopping) => {
      this.emit = (message) => emit({ source: this.name, ...message });
      await once(stopping, "abort");
    }, signal);
  }

  async connect(more = {}) {
    await this.emit({ kind: "connected", partitions: [0], ...more });
    if (!more.backlog) await this.send(this.isOfFills ? [] : new TickBatch());
  }

  drop() {
    return this.emit({ kind: "disconnected", cause: "reset" });
  }

  send(batch, backlog = false) {
    return this.emit({ kind: "batch", partition: 0, batch, backlog });
  }

  trade(...messages) {
    const batch = [];
    for (const message of messages) tradeCodec().decode(Buffer.from(JSON.stringify(message)), batch);
    return this.send(batch);
  }
}

export const socket = (name, symbols = ["A", "B"]) => new Line(name, { isLossy: true, symbols });
export const topic = (name, symbols = ["A", "B"]) => new Line(name, { symbols });
export const fillSocket = (name, portfolios) => new Line(name, { isLossy: true, isOfFills: true, portfolios });
export const fillTopic = (name) => new Line(name, { isOfFills: true });

/** A live monitor on a real store, under a clock that only the test moves. */
export class LiveDesk {
  events = [];
  logged = [];
  priceAt = (_symbol, timeMs) => 100 * wobble(timeMs);

  constructor({ sources = [socket("feed")], fills = [], nowMs = NOON, ...config } = {}) {
    vi.useFakeTimers({ toFake: ["Date"], now: nowMs });
    Object.assign(this, {
      sources,
      fills,
      settings: settingsOf({ ...CONFIG, ...config }),
      folder: scratchFolder().path(""),
    });
    onTestFinished(async () => {
      await this.stop();
      vi.useRealTimers();
    });
  }

  /** Ticks for every ten seconds in the span. */
  ticks(symbols, fromMs, untilMs, stepMs = 10 * SECOND) {
    const batch = new TickBatch();
    for (let timeMs = fromMs; timeMs < untilMs; timeMs += stepMs)
      for (const symbol of symbols) batch.addTrade(symbol, timeMs, this.priceAt(symbol, timeMs));
    return batch;
  }

  /** @param history From when and until when it has prices, or null for none. */
  async start(history = [Date.now() - 2 * HOUR, Date.now()], { connects = true, symbols = ["A", "B"] } = {}) {
    const note = (line) => this.logged.push(line);
    const log = { debug() {}, info: note, warn: note, error: note };
    const { sources, fills, folder, settings } = this;
    const open = () =>
      acknowledged(async (emit) => {
        this.onHistory?.();
        const batch = this.ticks(symbols, history[0] + 50 * SECOND, history[1], MINUTE);
        await emit({ kind: "connected", source: "history", partitions: [0] });
        await emit({ kind: "batch", source: "history", partition: 0, batch, backlog: true });
        await emit({ kind: "ended", source: "history", partition: 0 });
      });
    this.store = new SqliteStore({ folder, retentionMs: 7 * DAY, maxOutboxBytes: 1 << 28, sinks: [], log });
    const fit = async (request) => runFit(request);
    const past = history ? async () => ({ name: "history", open }) : undefined;
    this.monitor = new Monitor({
      ...settings,
      sources,
      fills,
      history: past,
      sinks: [],
      store: this.store,
      fit,
      log,
      isLive: true,
    });
    this.metrics = metricsOf(this.monitor);
    this.monitor.steps$.subscribe(({ events }) => this.events.push(...events));
    this.stopping = new AbortController();
    this.running = this.monitor.run(this.stopping.signal);
    while (!this.monitor.engine) await Promise.race([this.running, nextTurn()]);
    if (connects) for (const line of [...sources, ...fills]) await line.connect();
    return this;
  }

  async stop() {
    this.stopping?.abort();
    await this.running;
    this.store?.close();
    this.store = undefined;
  }

  /** The clock moves on, and the pipeline does not. */
  skip(durationMs) {
    vi.setSystemTime(Date.now() + durationMs);
  }

  /**
   * Each second, every source ticks.
   * @param delays By source: how old its ticks are, or null for none.
   */
  async pass(durationMs, delays = {}, eachSecond = () => undefined) {
    for (let second = 1; second <= durationMs / SECOND; second++) {
      this.skip(SECOND);
      for (const line of this.sources) {
        const timeMs = Date.now() - (delays[line.name] ?? 0);
        if (delays[line.name] !== null) await line.send(this.ticks(line.symbols, timeMs, timeMs + 1));
      }
      await eachSecond(second);
      await clock.pulse({ kind: "pulse", elapsedMs: SECOND });
    }
  }

  get engine() {
    return this.monitor.engine;
  }

  figure(portfolio) {
    return this.engine.figures({ portfolio })[0];
  }

  /** Of a, b and the firm. */
  get statuses() {
    return ["a", "b", "firm"].map((portfolio) => this.figure(portfolio).status);
  }

  get levels() {
    return this.engine.limits().map(({ level }) => level);
  }

  get fits() {
    return this.engine.whatIf([{ portfolio: "a", symbol: "A", quantity: 1 }]).fits;
  }

  get dataIncidents() {
    return select(this.engine.incidents(), { kind: "data", state: "firing" });
  }

  get barAgeMs() {
    return Date.now() - this.engine.lastBar.endMs;
  }

  async metric(series) {
    const line = (await this.metrics.render()).split("\n").find((text) => text.startsWith(`tailwatch_${series} `));
    return line && Number(line.split(" ").at(-1));
  }
}

export const ALL_OK = ["ok", "ok", "ok"];
export const ALL_STALE = ["stale", "stale", "stale"];
