import { once } from "node:events";
import { request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { startServer } from "../../../connectors/http/server.js";
import { metricsOf } from "../../../connectors/prometheus/metrics.js";
import { settingsOf } from "../../../src/config/load.js";
import { runFit } from "../../../src/figures/refit.js";
import { TickBatch } from "../../../src/market/ticks.js";
import { acknowledged } from "../../../src/pipeline/acknowledged.js";
import { MemoryStore } from "../../../src/pipeline/delivery/memory-store.js";
import { Monitor } from "../../../src/pipeline/monitor.js";

const MINUTE_MS = 60_000;
const HISTORY_BARS = 150;

export const SECRETS = {
  reader: "reader-0123456789abcdef0123456789",
  trader: "trader-0123456789abcdef0123456789",
  approver: "approver-0123456789abcdef0123456789",
  head: "head-0123456789abcdef0123456789",
};

export const TOKENS = [
  { name: "reader", token: SECRETS.reader, roles: ["read"] },
  { name: "trader", token: SECRETS.trader, roles: ["trade"] },
  { name: "approver", token: SECRETS.approver, roles: ["approve"] },
  { name: "head", token: SECRETS.head, roles: ["trade", "approve"] },
];

export const CONFIG = {
  bar: "1m",
  clock: "replay",
  lateness: "0s",
  idleTimeout: "1h",
  staleAfter: "1d",
  models: { main: { method: "historical", window: 120 }, simple: { method: "riskmetrics", window: 120 } },
  confidence: [0.99, 0.95],
  portfolios: { firm: {}, tech: { parent: "firm", positions: { AAA: 100, BBB: -50 } } },
  stress: { fall: { shocks: { AAA: -0.1 } } },
  limits: [{ id: "tech-gross", portfolio: "tech", measure: "gross", max: 20_000 }],
};

/** Takes tech's gross exposure from 12,500 to 22,500. */
export const BREACHING_FILL = { id: "breach", portfolio: "tech", symbol: "AAA", quantity: 100 };

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

const recently = () => (Math.floor(Date.now() / MINUTE_MS) - HISTORY_BARS - 60) * MINUTE_MS;

/** A live monitor behind its server. Its history ends with AAA at 100 and BBB at 50. */
export async function served({ server = {}, resolve, isStarted = true, startMs = recently(), ...overrides } = {}) {
  const { config, definition, rules } = settingsOf({ ...CONFIG, ...overrides, server: { port: 0, ...server } });
  let bars = 0;
  const addBar = (batch, a, b) => {
    const timeMs = startMs + bars++ * MINUTE_MS;
    batch.addTrade("AAA", timeMs, a);
    batch.addTrade("BBB", timeMs, b);
    return batch;
  };
  const past = new TickBatch();
  for (let left = HISTORY_BARS - 1; left >= 0; left--) addBar(past, 100 + Math.sin(left * left), 50 + Math.sin(left));
  const history = sourceOf("history", async (emit) => {
    await emit({ kind: "batch", partition: 0, batch: past, backlog: true });
    await emit({ kind: "ended", partition: 0 });
  });
  let feed = null;
  const live = sourceOf("feed", async (emit, stopping) => {
    feed = emit;
    if (!stopping.aborted) await once(stopping, "abort");
  });
  const logged = [];
  const note = (line) => logged.push(line);
  const log = { debug: note, info: note, warn: note, error: note };
  const monitor = new Monitor({
    definition,
    rules,
    sources: [live],
    history: async () => history,
    sinks: [],
    store: new MemoryStore([]),
    fit: async (request) => runFit(request),
    log,
    isLive: true,
  });
  const metrics = metricsOf(monitor);
  const { url, close } = await startServer(config.server, monitor, metrics, log, resolve);
  const stop = new AbortController();
  let running = null;
  onTestFinished(async () => {
    stop.abort();
    await running;
    await close();
  });
  const start = async () => {
    running = monitor.run(stop.signal);
    await eventually(() => expect(monitor.isReady && feed).toBeTruthy());
  };
  if (isStarted) await start();
  return {
    url,
    close,
    monitor,
    metrics,
    logged,
    start,
    feed: (message) => feed(message),
    /** Opens a bar, which closes the one before it. */
    tick: (a, b) => feed({ kind: "batch", partition: 0, batch: addBar(new TickBatch(), a, b), backlog: false }),
    get: (path, options) => send(url, "GET", path, options),
    post: (path, body, options) => send(url, "POST", path, { body, ...options }),
    listen: (protocols, options) => listen(url, protocols, options),
  };
}

function sourceOf(name, play) {
  return {
    name,
    isLossy: true,
    open: (signal) =>
      acknowledged(async (emit, stopping) => {
        await emit({ kind: "connected", source: name, partitions: [0] });
        await play((message) => emit({ source: name, ...message }), stopping);
      }, signal),
  };
}

/** A path without a leading slash is under /api/v1/. */
export async function send(url, method, path, { body, raw = JSON.stringify(body), as, headers, ...options } = {}) {
  const request = (url.startsWith("https") ? secureRequest : plainRequest)(new URL(path, `${url}/api/v1/`), {
    method,
    headers: {
      ...(raw !== undefined && { "content-type": "application/json" }),
      ...(as && { authorization: `Bearer ${SECRETS[as] ?? as}` }),
      ...headers,
    },
    ...options,
  });
  const [response] = await once(request.end(raw), "response");
  const answer = await text(response);
  const isJson = response.headers["content-type"]?.startsWith("application/json");
  return { status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(answer) : answer };
}

async function listen(url, protocols = [], { query = "", ...options } = {}) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/api/v1/stream${query}`, protocols, options);
  const messages = [];
  socket.on("message", (data) => messages.push(JSON.parse(data)));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await once(socket, "open");
  onTestFinished(() => socket.terminate());
  return { socket, messages, closed, events: () => messages.flatMap(({ events = [] }) => events) };
}
