import { setImmediate as nextTurn } from "node:timers/promises";
import { count, from, lastValueFrom, map, range, tap } from "rxjs";
import { expect, test, vi } from "vitest";
import { fromSources, toSinks } from "../../../connectors/index.js";
import { settingsOf, toBars, toEvents } from "../../../src/index.js";
import { randomPrices, START_MS } from "../../support/desk.js";
import { asCsv, ticksOf } from "../../support/feed.js";
import { scratchFolder } from "../../support/scratch.js";

const sinks = vi.hoisted(() => []);
vi.mock("../../../connectors/configured/sinks.js", () => ({ sinksOf: async () => sinks.splice(0) }));

/** It takes many turns of the event loop over each write, as a disk does. */
function slowSink() {
  const sink = { name: "slow", taken: 0, close: async () => undefined };
  sink.write = async (records) => {
    for (let turn = 0; turn < 20; turn++) await nextTurn();
    sink.taken += records.length;
  };
  sinks.push(sink);
  return sink;
}

const config = { bar: "1s", lateness: "0s", portfolios: { book: { positions: { A: 1 } } } };
const log = { debug() {}, info() {}, warn() {}, error() {} };

test("a sink that works gets every event of a source that cannot be slowed down", async () => {
  const sink = slowSink();
  const event = { type: "risk" };
  await lastValueFrom(
    range(700_000).pipe(
      map(() => event),
      toSinks(settingsOf(config)),
    ),
  );
  expect(sink.taken).toBe(700_000);
});

test("the config's sources wait for a sink that is far behind", async () => {
  const sink = slowSink();
  const path = scratchFolder().write("ticks.csv", asCsv(ticksOf(randomPrices(["A"], 400), START_MS + 500, 1000)));
  const portfolios = Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`book${i}`, config.portfolios.book]));
  const confidence = [0.9, 0.95, 0.975, 0.99];
  const settings = settingsOf({
    ...config,
    portfolios,
    confidence,
    offMarketMove: 1,
    sources: [{ type: "file", path }],
  });
  let [given, lead] = [0, 0];
  const measure = () => {
    lead = Math.max(lead, ++given - sink.taken);
  };
  await lastValueFrom(fromSources(settings).pipe(toEvents(settings), tap(measure), toSinks(settings), count()));
  expect([given, sink.taken]).toEqual([320_000, 320_000]);
  expect(lead).toBeLessThanOrEqual(100_000 + 800);
});

test("a sink that keeps failing ends the stream with its name, and the other has everything", async () => {
  const healthy = slowSink();
  sinks.push({ name: "dead", write: () => Promise.reject(new Error("down")), close: async () => undefined });
  const events$ = range(10).pipe(
    map(() => ({ type: "risk" })),
    toSinks(settingsOf(config), { log }),
  );
  await expect(lastValueFrom(events$)).rejects.toThrow("Not every event reached dead");
  expect(healthy.taken).toBe(10);
});

test("ticks that are at hand give their events before subscribe returns, fits included", () => {
  const settings = settingsOf({ ...config, offMarketMove: 1, models: { main: { method: "riskmetrics", window: 20 } } });
  const events = [];
  from(ticksOf(randomPrices(["A"], 30), START_MS + 500, 1000))
    .pipe(toBars(settings), toEvents(settings))
    .subscribe((event) => events.push(event));
  expect(events.filter(({ type, status }) => type === "risk" && status === "ok")).toHaveLength(10);
});
