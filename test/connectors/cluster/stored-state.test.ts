import { expect, test } from "vitest";
import { framesOf } from "../../../connectors/cluster/frames.js";
import { HEAD, readHead } from "../../../connectors/cluster/stored-state.js";
import { SHARD_STATE } from "../../../src/storage/cluster.js";

const records = [10, 20].map((steps, offset) => ({
  ...framesOf(HEAD, SHARD_STATE.head, { checkpointOffset: 0, progress: { steps, lastBarMs: 0 } })[0],
  offset: `${offset}`,
}));

/** Says that it ends after both heads, and is then read from a leader that shows them up to `stableEnd`. */
const logShowing = (stableEnd) => ({
  topic: "state",
  offsetOf: async (edge) => (edge === "start" ? 0 : records.length),
  read: async (offset) => ({ records: records.slice(offset, stableEnd), nextOffset: stableEnd, stableEnd }),
});

test("an older head never passes for the latest", async () => {
  expect(await readHead(logShowing(2), SHARD_STATE.head)).toMatchObject({ progress: { steps: 20 } });
  await expect(readHead(logShowing(1), SHARD_STATE.head)).rejects.toThrow("readable to offset 1");
});
