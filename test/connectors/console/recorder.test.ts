import { expect, test } from "vitest";
import { Chronicle, MAX_POINTS } from "../../../connectors/console/chronicle.js";
import { MAX_CHARTED_SERIES, Recorder } from "../../../connectors/console/recorder.js";
import { randomPrices, TestDesk } from "../../support/desk.js";

test("what is recorded from the events is the engine's own history, with bands and evidence", async () => {
  const desk = new TestDesk({
    models: { main: { method: "historical", window: 120 } },
    confidence: 0.9,
    horizons: [1, 3],
    portfolios: { book: { positions: { AAA: 100, BBB: -50 } } },
  });
  await desk.bars(randomPrices(["AAA", "BBB"], 220));
  const recorder = new Recorder(desk.parts.definition);
  recorder.take(desk.events);
  const recordings = [...recorder.recordings.values()];
  expect(recordings.map(({ chronicle }) => chronicle.record.outcomes.length)).toEqual([99, 33]);
  expect(recordings[0].chronicle.record.outcomes[0].varLow).toBeGreaterThan(0);
  for (const { key, chronicle } of recordings)
    expect(chronicle.record.outcomes).toEqual(desk.queries.history("book", key).outcomes);
});

test("the books at the top are charted first, and no more than the bound", () => {
  const leaves = Array.from({ length: 40 }, (_, i) => [`a${i}`, { parent: "top", positions: { AAA: 1 } }]);
  const { definition } = new TestDesk({ portfolios: { ...Object.fromEntries(leaves), top: {} } }).parts;
  const { recordings } = new Recorder(definition);
  expect(recordings.size).toBe(MAX_CHARTED_SERIES);
  expect([...recordings.values()][0].key.portfolio).toBe("top");
});

test("a long series is thinned without losing a lone violation", () => {
  const chronicle = new Chronicle(0.01);
  const length = 3 * MAX_POINTS + 1;
  for (let t = 0; t < length; t++) chronicle.add({ timeMs: t, pnl: t % 1000 === 7 ? -10 - t : Math.sin(t), var: 5 });
  const { outcomes, stride, worst } = chronicle.record;
  const losses = Array.from({ length: 12 }, (_, i) => -17 - 1000 * i);
  expect([stride, outcomes.length]).toEqual([4, Math.ceil(length / 4)]);
  expect(outcomes.filter(({ violation }) => violation).map(({ pnl }) => pnl)).toEqual(losses);
  expect(worst.map(({ pnl }) => pnl)).toEqual(losses.toReversed().slice(0, 10));
});
