import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { eventually, startMonitor } from "../support/cli.js";
import { randomPrices } from "../support/desk.js";
import { asCsv, startFeed, ticksOf } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";

const [HOUR_MS, DAY_MS] = [3_600_000, 86_400_000];
const config = {
  bar: "1h",
  lateness: "0s",
  confidence: 0.95,
  models: { main: { method: "riskmetrics", window: 40, seasonality: false } },
  portfolios: { book: { positions: { A: 100 } } },
  limits: [{ id: "loss", portfolio: "book", measure: "dayLoss", max: 1e6 }],
  history: "history.csv",
  state: "state",
  server: { heartbeat: "200ms" },
};

const read = async ({ url }, path) => (await fetch(`${url}${path}`)).json();
const figureOf = async (monitor) => (await read(monitor, "/api/v1/risk")).figures[0];

test("a late socket is stale on every route and on the stream, and a refreshed history fills in a stop", async () => {
  const [folder, feed] = [scratchFolder(), await startFeed()];
  const startMs = (Math.floor(Date.now() / DAY_MS) - 6) * DAY_MS;
  const rows = randomPrices(["A"], 130);
  const ticks = ticksOf(rows, startMs, HOUR_MS);
  const endOf = (bars) => new Date(startMs + bars * HOUR_MS).toISOString();
  folder.write("history.csv", asCsv(ticks.slice(0, 50)));
  const first = await startMonitor(folder, { ...config, sources: [{ ...feed.source, name: "vendor" }] });
  const stream = new WebSocket(`${first.url.replace("http", "ws")}/api/v1/stream`);
  onTestFinished(() => stream.terminate());
  const messages = [];
  stream.on("message", (data) => messages.push(JSON.parse(data)));
  await once(stream, "message");
  await feed.send(...ticks.slice(50, 55));
  await first.printed(/Source vendor is behind: its ticks come \d+[dh] late/);
  await eventually(async () => expect(await figureOf(first)).toMatchObject({ time: endOf(54), status: "stale" }));
  expect(await read(first, "/readyz")).toMatchObject({
    ready: false,
    reason: expect.stringContaining("vendor is behind"),
  });
  expect((await read(first, "/api/v1/limits")).limits).toMatchObject([{ level: "unknown" }]);
  const streamed = () =>
    messages.flatMap(({ events, figures }) => events ?? figures ?? []).filter(({ type }) => type === "risk");
  await eventually(() => expect(streamed().at(-1).time).toBe(endOf(54)));
  expect(new Set(streamed().map(({ status }) => status))).toEqual(new Set(["stale"]));
  await eventually(() => expect(messages.at(-1)).toMatchObject({ clock: "live", outage: expect.any(String) }));
  await first.stop();

  folder.write("history.csv", asCsv(ticks));
  const second = await startMonitor(folder, { ...config, sources: [{ ...feed.source, name: "vendor" }] });
  await second.printed(/The history fills in 76 missed bars/);
  await eventually(async () => expect((await figureOf(second)).time).toBe(endOf(130)));
  expect((await figureOf(second)).dayPnl).toBeCloseTo(100 * (rows[129].A - rows[119].A), 6);
});
