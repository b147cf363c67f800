import { expect, test } from "vitest";
import { framesOf } from "../../../connectors/cluster/frames.js";
import { HEAD, readHead } from "../../../connectors/cluster/stored-state.js";

const records = ["older", "latest"].map((progress, offset) => ({
  ...framesOf(HEAD, { checkpointOffset: 0, progress })[0],
  offset: `${offset}`,
}));

/** Says that it ends after both heads, and is then read from a leader that shows them up to `stableEnd`. */
const logShowing = (stableEnd) => ({
  topic: "state",
  offsetOf: async (edge) => (edge === "start" ? 0 : records.length),
  read: async (offset) => ({ records: records.slice(offset, stableEnd), nextOffset: stableEnd, stableEnd }),
});

test("an older head never passes for the latest", async () => {
  expect(await readHead(logShowing(2))).toMatchObject({ progress: "latest" });
  await expect(readHead(logShowing(1))).rejects.toThrow("readable to offset 1");
});
