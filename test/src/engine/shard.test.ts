import { expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { Engine } from "../../../src/engine/engine.js";
import { shardOf } from "../../../src/engine/shard.js";
import { runFit } from "../../../src/figures/refit.js";
import { Stepper } from "../../../src/pipeline/stepper.js";
import { randomPrices, START_MS } from "../../support/desk.js";
import { settledEvents } from "../../support/feed.js";
import { byId, FIRM, FIRM_SYMBOLS } from "../../support/firm.js";

const { definition } = settingsOf(FIRM);
const BAR_MS = definition.barMs;

async function follow(shard) {
  const stepper = new Stepper(new Engine(definition, shard), async (request) => runFit(request));
  const steps = [];
  const give = async (input) => steps.push(await stepper.step({ input, atMs: START_MS }));
  for (const [t, row] of randomPrices(FIRM_SYMBOLS, 160, 3, 0.001).entries()) {
    const span = stepper.engine.parts.market.grid.spanFrom(START_MS + t * BAR_MS);
    if (t === 130) row.A *= 2;
    if (t % 7 === 0) {
      const fill = {
        kind: "fill",
        id: `${t}`,
        portfolio: `book${t % 6}`,
        symbol: "B",
        quantity: 9,
        timeMs: span.startMs,
      };
      await give({ kind: "trades", trades: [fill] });
    }
    if (t === 140)
      await give({ kind: "request-limit", limit: "firm-var", max: 1, expiresMs: START_MS + 1, by: "a", comment: "b" });
    await give({
      kind: "bar",
      bar: { ...span, symbols: Object.keys(row), prices: Object.values(row) },
      isHistory: false,
    });
  }
  const all = (key) => steps.flatMap((step) => step[key]);
  return { queries: stepper.engine.queries, events: settledEvents(all("events")), audit: all("audit") };
}

test("the shards together say exactly what one engine says, and each can answer a what-if for the firm", async () => {
  const whole = await follow();
  const shards = await Promise.all([0, 1, 2].map((index) => follow({ index, count: 3 })));
  expect(new Set(whole.events.map(({ kind }) => kind))).toEqual(new Set([undefined, "limit", "violation", "data"]));
  for (const { events } of shards) expect(events.length).toBeGreaterThan(0);
  expect(byId(shards.flatMap(({ events }) => events))).toEqual(byId(whole.events));
  const lines = (audit) => audit.map((record) => JSON.stringify(record)).sort();
  expect(lines(shards.flatMap(({ audit }) => audit))).toEqual(lines(whole.audit));
  const trades = [{ portfolio: "book1", symbol: "C", quantity: 40 }];
  for (const { queries } of shards) expect(queries.whatIf(trades)).toEqual(whole.queries.whatIf(trades));
});

test("numbered names spread evenly", () => {
  const counts = new Array(8).fill(0);
  for (let i = 0; i < 8000; i++) counts[shardOf(`book-${i}`, 8)]++;
  // Four standard deviations of a binomial count.
  for (const count of counts) expect(Math.abs(count - 1000)).toBeLessThan(4 * Math.sqrt(1000 * (7 / 8)));
});

test("a name keeps its shard, because stored state is found by it", () => {
  // The published FNV-1a hashes of "a" and "foobar".
  expect([shardOf("a", 1000), shardOf("foobar", 1000)]).toEqual(
    [0xe40c292c, 0xbf9cf968].map((hash) => ((hash ^ (hash >>> 16)) >>> 0) % 1000),
  );
});
