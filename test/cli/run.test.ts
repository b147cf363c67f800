import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { eventually, readJsonLines, replay, startMonitor } from "../support/cli.js";
import { randomPrices, START_MS, select } from "../support/desk.js";
import { asCsv, settledEvents, startFeed, ticksOf } from "../support/feed.js";
import { scratchFolder } from "../support/scratch.js";

const ticks = ticksOf(randomPrices(["A", "B"], 90, 1, 0.001), START_MS, 1000);
const config = {
  bar: "1s",
  lateness: "0s",
  idleTimeout: "300ms",
  confidence: 0.95,
  models: { main: { window: 40, refitEvery: 20, refitDelay: 2 } },
  portfolios: { book: { positions: { A: 100, B: -50 } }, spare: { positions: { B: 1 } } },
  limits: [{ id: "tight", portfolio: "book", measure: "var", max: 5 }],
};
const endOf = (bars) => START_MS / 1000 + bars;

async function live(extra = {}, options = {}) {
  const folder = scratchFolder();
  const feed = await startFeed();
  folder.write("history.csv", asCsv(ticks.slice(0, 100)));
  const sinks = [{ type: "file", path: "events.jsonl" }];
  const monitor = await startMonitor(
    folder,
    {
      ...config,
      history: "history.csv",
      sources: [feed.source],
      sinks,
      ...extra,
    },
    options,
  );
  const reached = (bars) =>
    eventually(async () => expect(await monitor.metric("tailwatch_last_bar_timestamp_seconds")).toBe(endOf(bars)));
  return { folder, feed, monitor, reached, events: () => readJsonLines(folder.path("events.jsonl")) };
}

test("ticks after a warm start give the events of a replay, and its metrics, whatever rubbish comes with them", async () => {
  const { folder, feed, monitor, reached, events } = await live({ deadLetter: { type: "file", path: "dead.jsonl" } });
  await reached(50);
  const rubbish = {
    malformed: "{oops",
    oversized: `"${"x".repeat(2 << 20)}"`,
    bad_price: { symbol: "A", price: "n/a", time: START_MS },
    bad_time: { symbol: "A", price: 1, time: "yesterday" },
    future: { symbol: "A", price: 1, time: Date.now() + 365 * 86_400_000 },
    late: { symbol: "A", price: 100, time: START_MS },
  };
  await feed.send(ticks.slice(100, 140), ...Object.values(rubbish), ...ticks.slice(140));
  await reached(90);
  for (const reason of Object.keys(rubbish))
    expect(await monitor.metric(`tailwatch_ticks_rejected_total{reason="${reason}"`), reason).toBe(1);
  const replayed = await replay(folder, { ...config, history: "history.csv" }, [
    folder.write("rest.csv", asCsv(ticks.slice(100))),
  ]);
  const last = select(replayed.events, { type: "risk", portfolio: "book" }).at(-1);
  const series = '{portfolio="book",model="main",confidence="0.95",horizon="1"';
  expect(await monitor.metric(`tailwatch_var${series}`)).toBe(last.var);
  expect(await monitor.metric(`tailwatch_es${series}`)).toBe(last.es);
  expect(await monitor.metric(`tailwatch_var_low${series}`)).toBe(last.varLow);
  expect(await monitor.metric(`tailwatch_var_high${series}`)).toBe(last.varHigh);
  expect(await monitor.metric(`tailwatch_var_violations_total${series}`)).toBe(
    replayed.summary.backtests[0].violations,
  );
  expect(await monitor.metric('tailwatch_limit_utilization_ratio{limit="tight"')).toBe(last.var / 5);
  expect(await monitor.metric('tailwatch_limit_breaches_total{limit="tight"')).toBe(1);
  expect((await fetch(`${monitor.url}/readyz`)).status).toBe(200);
  expect(await monitor.stop()).toBe(0);
  expect(settledEvents(events())).toEqual(replayed.events);
  expect(
    readJsonLines(folder.path("dead.jsonl"))
      .map(({ reason }) => reason)
      .sort(),
  ).toEqual(Object.keys(rubbish).sort());
});

test("after one tick and then silence the bar closes, a data alert follows, and the figures turn stale", async () => {
  const { feed, monitor, reached, events } = await live({ staleAfter: "1s" });
  await feed.send(ticks.slice(100, 102));
  await reached(51);
  await eventually(() =>
    expect(select(events(), { kind: "data", severity: "critical" }).at(-1).message).toMatch(
      /No bar has closed since 2024-01-01T00:00:51/,
    ),
  );
  await eventually(() =>
    expect(select(events(), { type: "risk" }).at(-1)).toMatchObject({ status: "stale", provisional: true }),
  );
  expect(await monitor.metric('tailwatch_risk_status{portfolio="book",model="main",status="stale"')).toBe(1);
  expect(await monitor.metric('tailwatch_risk_status{portfolio="book",model="main",status="ok"')).toBeUndefined();
});

test("an outage fails readiness, raises an alert and turns the figures stale, but closes no bar", async () => {
  const { feed, monitor, reached, events } = await live({ bar: "1s", lateness: "3s" });
  await feed.send(ticks.slice(100, 120));
  await reached(56);
  feed.close();
  await eventually(() =>
    expect(select(events(), { kind: "data", severity: "critical" })[0].message).toMatch(/Source websocket:.* is down/),
  );
  expect((await fetch(`${monitor.url}/readyz`)).status).toBe(503);
  expect((await fetch(`${monitor.url}/healthz`)).status).toBe(200);
  expect(await monitor.metric("tailwatch_feed_stale")).toBe(1);
  expect(await monitor.metric("tailwatch_last_bar_timestamp_seconds")).toBeLessThan(endOf(60));
});

test("fills from a stream are applied once, and a bad one is refused with its cause and kept", async () => {
  const fills = await startFeed();
  const { monitor, reached, events } = await live({ fills: [{ ...fills.source, name: "oms" }] });
  await reached(50);
  const fill = { id: "f1", portfolio: "spare", symbol: "B", quantity: 9, time: START_MS + 50_500 };
  await fills.send(fill, fill, { ...fill, id: "f2", portfolio: "nobody" }, { ...fill, quantity: 1 }, "not json");
  await eventually(() => expect(select(events(), { kind: "data" })).toHaveLength(3));
  expect(
    select(events(), { kind: "data" }).map(({ message }) => message.replace("A fill from oms was refused: ", "")),
  ).toEqual([
    "There is no portfolio nobody",
    "The id f1 has already been used for a different trade",
    "the message is malformed",
  ]);
  expect(await monitor.metric('tailwatch_portfolio_value{portfolio="spare"')).toBe(10 * ticks[99].price);
  expect(await monitor.metric("tailwatch_fills_refused_total")).toBe(3);
});

test("SIGHUP reloads books and limits without losing the filters, and a bad config changes nothing", async () => {
  const { folder, monitor, reached } = await live();
  await reached(50);
  const before = await monitor.metric('tailwatch_var{portfolio="book"');
  const running = parse(readFileSync(monitor.file, "utf8"));
  const reload = (changes) => {
    folder.write("tailwatch.yaml", stringify({ ...running, ...changes }));
    monitor.child.kill("SIGHUP");
  };
  const reloadMetrics = () =>
    Promise.all(
      ["last_reload_successful", "reload_failures_total", "last_reload_success_timestamp_seconds"].map((name) =>
        monitor.metric(`tailwatch_config_${name}`),
      ),
    );
  const [, , startedAt] = await reloadMetrics();
  expect(await reloadMetrics()).toEqual([1, 0, startedAt]);
  reload({ limits: [{ portfolio: "nobody", measure: "var", max: 1 }] });
  await monitor.printed(/was not reloaded.*there is no portfolio nobody/);
  expect(await reloadMetrics()).toEqual([0, 1, startedAt]);
  expect(await monitor.metric('tailwatch_limit_threshold{limit="tight"')).toBe(5);
  reload({ portfolios: { book: { positions: { A: 200, B: -100 } } }, limits: [{ ...config.limits[0], max: 5000 }] });
  await monitor.printed(/Reloaded the config/);
  const [isSuccessful, failures, reloadedAt] = await reloadMetrics();
  expect([isSuccessful, failures, reloadedAt > startedAt]).toEqual([1, 1, true]);
  expect(await monitor.metric('tailwatch_var{portfolio="book"')).toBe(2 * before);
  expect(await monitor.metric('tailwatch_limit_level{limit="tight"')).toBe(0);
  expect(await monitor.metrics()).not.toContain("spare");
});

test("bars go on closing while a reload is held up, and a config that is written meanwhile is read after it", async () => {
  const NODE_OPTIONS = `--require "${join(import.meta.dirname, "../support/hold-reading.cjs")}"`;
  const { folder, feed, monitor, reached } = await live({}, { env: { ...process.env, NODE_OPTIONS } });
  await reached(50);
  const running = parse(readFileSync(monitor.file, "utf8"));
  const reload = (portfolios) => {
    folder.write("tailwatch.yaml", stringify({ ...running, portfolios, retention: "1d" }));
    monitor.child.kill("SIGHUP");
  };
  const fifo = `${folder.write("held.csv", "symbol,quantity\nA,7\n")}.fifo`;
  execFileSync("mkfifo", [fifo]);
  reload({ book: { positions: "held.csv" } });
  await monitor.printed(/Held up/);
  reload({ book: { positions: { A: 3 } } });
  await feed.send(ticks.slice(100));
  await reached(90);
  expect(monitor.output.stderr).not.toContain("Reloaded");
  await writeFile(fifo, "");
  await monitor.printed(/A\\?",7.*Changes to retention take effect.*Reloaded the config.*Reloaded the config/s);
  expect(await monitor.metric('tailwatch_portfolio_value{portfolio="book"')).toBe(3 * ticks.at(-2).price);
});
