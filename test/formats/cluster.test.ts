import { lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { Assembler, nameOf } from "../../connectors/cluster/frames.js";
import { ShardReader } from "../../connectors/cluster/shard-reader.js";
import { readCheckpoint, readHead } from "../../connectors/cluster/stored-state.js";
import { fillReporter, tickReporter } from "../../src/cluster/reporters.js";
import { runFit } from "../../src/figures/refit.js";
import { TickBatch } from "../../src/market/ticks.js";
import { pulled } from "../../src/pipeline/acknowledged.js";
import { released } from "../../src/pipeline/flow.js";
import { stepEngine } from "../../src/pipeline/stepper.js";
import { FILLS_STATE, JOURNAL_RECORD, SETUP_STATE, SHARD_STATE, TICKS_STATE } from "../../src/storage/cluster.js";
import { FORMAT_VERSION } from "../../src/storage/stored-type.js";
import { expectSameEvents, samplesOf } from "./samples.js";

const samples = samplesOf("cluster");

/** Serves a partition's records as they were fetched, with the gaps that transactions leave. */
function logOf(stored) {
  const records = stored.map((record) => ({ ...record, value: Buffer.from(record.value, "base64") }));
  const nextOffset = Number(records.at(-1).offset) + 1;
  return {
    offsetOf: async (edge) => (edge === "start" ? 0 : nextOffset),
    read: async (from) => ({ records: records.filter(({ offset }) => Number(offset) >= from), nextOffset }),
  };
}

const checkpointIn = async (stored, { checkpoint, head }) =>
  readCheckpoint(logOf(stored), checkpoint, await readHead(logOf(stored), head));

test("the present format has a sample", () => {
  expect(samples.map(({ version }) => version)).toContain(FORMAT_VERSION);
});

test.for(samples)(
  "a shard of format $version gives its events, from its checkpoint or the journal's start",
  async (sample) => {
    const eventsFrom = async (checkpoint) => {
      const parts = {
        shard: { index: 0, count: 1 },
        fit: async (request) => runFit(request),
        isCheckpointDue: () => false,
        onRecord: () => undefined,
      };
      const reader = new ShardReader(parts, checkpoint);
      const inputs$ = pulled(
        reader.inputsOf(await logOf(sample.journal).read(reader.offset), new AbortController().signal),
      );
      const steps = await lastValueFrom(inputs$.pipe(stepEngine(reader), released(), toArray()));
      return steps.flatMap(({ events }) => events);
    };
    expectSameEvents(await eventsFrom(undefined), sample.events);
    const later = await eventsFrom(await checkpointIn(sample.state, SHARD_STATE));
    expect(later.length).toBeLessThan(sample.events.length / 2);
    expectSameEvents(later, sample.events.slice(-later.length));
  },
);

test.for(samples)(
  "the bar builders of format $version go on with their open bar and their fills' time",
  async (sample) => {
    const { setup } = await checkpointIn(sample.setup, SETUP_STATE);
    const [ticks, fills] = [setup.sources.ticks[0], setup.sources.fills[0]].map((source) => ({ source, partition: 0 }));
    const batch = new TickBatch();
    batch.addTrade(
      sample.openTicks[0].symbol,
      sample.openTicks[0].time + setup.definition.barMs,
      sample.openTicks[0].price,
    );
    const builder = tickReporter(setup, ticks, (await checkpointIn(sample.tickState, TICKS_STATE)).reporter);
    const { bars } = builder.take({ kind: "batch", ...ticks, batch, backlog: true }, 0, Date.now());
    expect(bars.at(-1).prices).toEqual(sample.openTicks.map(({ price }) => price));
    const reader = fillReporter(setup, fills, (await checkpointIn(sample.fillState, FILLS_STATE)).reporter);
    expect(reader.take({ kind: "batch", ...fills, batch: [], backlog: true }, 0, Date.now()).timeMs).toBe(
      sample.fill.time,
    );
  },
);

test.for(samples)("a record of format $version that a checkpoint cut in two is finished after it", async (sample) => {
  const [whole] = (await logOf(sample.journal).read(0)).records;
  const frame = (index, isLast, from, to) => ({
    key: `${nameOf(whole)} ${index}`,
    value: Buffer.concat([Buffer.of(sample.version, isLast), whole.value.subarray(from, to)]),
  });
  const before = new Assembler(JOURNAL_RECORD);
  before.add(frame(0, 0, 2, 100));
  const checkpoint = { ...(await checkpointIn(sample.state, SHARD_STATE)), unfinished: before.unfinished };
  const { unfinished } = SHARD_STATE.checkpoint.decode(SHARD_STATE.checkpoint.encode(checkpoint));
  const { message } = new Assembler(JOURNAL_RECORD, unfinished).add(frame(1, 1, 100));
  expect(message).toEqual({ kind: "setup", ...checkpoint.follower.setup });
});
