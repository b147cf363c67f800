import { expect, test } from "vitest";
import { warnOfSparsePrices } from "../../cli/input/price-files.js";
import { openPriceFiles } from "../../connectors/files/price-files.js";
import { scratchFolder } from "../support/scratch.js";

test("weekly prices get a warning, and daily ones across a weekend do not", async () => {
  const folder = scratchFolder();
  const write = (name, days) =>
    folder.write(name, ["date,A", ...days.map((day) => `2025-01-${day},${day}`)].join("\n"));
  const files = await openPriceFiles([write("weekly", [10, 17, 24]), write("daily", [10, 13])], {});
  const warnings = [];
  warnOfSparsePrices(files, { warn: (line) => warnings.push(line) });
  expect(warnings).toEqual([expect.stringContaining("weekly has prices 7d apart")]);
});
