// The sample has what the stores' samples lack: every kind of instrument and book, trading hours, a fit under way, and
// models that set `options` or `universe`, whose backtests have other ids since format 2.
import { expect, test } from "vitest";
import { CHECKPOINT } from "../../src/storage/monitor.js";
import { TestDesk } from "../support/desk.js";
import { expectSameEvents, samplesOf } from "./samples.js";

test.for(samplesOf("checkpoint"))("an engine of format $version keeps all that it had, and goes on", async (sample) => {
  const desk = new TestDesk(sample.config);
  desk.nowMs = sample.atMs;
  desk.resume(CHECKPOINT.decode(Buffer.from(sample.checkpoint, "base64"), sample.version).engine);
  desk.restart();
  await desk.reconfigure(sample.config);
  expect(desk.audit).toEqual([]);
  expectSameEvents([desk.queries.backtests(), desk.queries.rankings()], [sample.backtests, sample.rankings]);
  desk.events = [];
  for (const input of sample.nextInputs) await desk.give(input);
  expectSameEvents(desk.events, sample.nextEvents);
});
