import { expect, test } from "vitest";
import { replay } from "../../../support/cli.js";
import { expectRelative } from "../../../support/numbers.js";
import { configOf, curveOf, discount } from "../../../support/rates.js";
import { scratchFolder } from "../../../support/scratch.js";

test("wide quotes and leaps of a rate about zero all pass the screens", async () => {
  const mids = [0.004, 0.02, 0.001, 0, -0.01, 0.03, -0.002, 0.01];
  const lines = mids.map(
    (mid, i) => `2024-06-14T14:0${i}:30Z,1Y,${(mid - 0.005).toFixed(3)},${(mid + 0.005).toFixed(3)}`,
  );
  const folder = scratchFolder();
  const file = folder.write("ticks.csv", ["time,symbol,bid,ask", ...lines].join("\n"));
  const more = { bar: "1m", curves: { USD: { ...curveOf("zero", ["1Y"]), session: "US-BONDS" } } };
  const config = configOf({ B: { bill: { curve: "USD", maturity: "2025-06-14" } } }, { B: 1e6 }, more);
  const values = (await replay(folder, config, [file])).events.flatMap(({ type, value }) =>
    type === "risk" ? [value] : [],
  );
  expect(values).toHaveLength(mids.length);
  for (const [i, mid] of mids.entries())
    expectRelative(values[i], 1e6 * discount(mid, "2024-06-14", "2025-06-14"), 1e-12);
});
