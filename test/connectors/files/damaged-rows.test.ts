import { expect, test } from "vitest";
import { readForecasts } from "../../../connectors/files/forecasts.js";
import { mergedBatches } from "../../../connectors/files/merge.js";
import { openPriceFile } from "../../../connectors/files/prices.js";
import { scratchFolder } from "../../support/scratch.js";

const write = (lines) => scratchFolder().write("f", lines.join("\n"));
const json = (day) => JSON.stringify({ time: `2025-01-0${day}`, pnl: -9, var: 2 });

test.each([
  [[json(1), `${json(2)},`, json(3)], 2],
  [["time,pnl,var", "2025-01-01,-1,2", "2025-01-02;-9;2", "2025-01-03,1,2"], 3],
  [["time,pnl,var", '"2025-01-01,-9,2"', "2025-01-02,-1,2", "2025-01-03,1,2"], 2],
])("a damaged forecast does not pass for a remark (%#)", (lines, line) =>
  expect(readForecasts(write(lines))).rejects.toThrow(`f:${line}: `),
);

test("nor does a damaged close, but a footer with commas does", async () => {
  const rows = ["symbol,date,close", "A,2025-01-01,10", "A,2025-01-02,11"];
  await expect(openPriceFile(write([...rows, "A;2025-01-03;12"]))).rejects.toThrow("f:4: ");
  expect(await openPriceFile(write([...rows, '"Exported on January 3, 2025, by the desk"']))).toMatchObject({
    ticks: 2,
  });
});

test("the advice on serial numbers names the file's own columns", () =>
  expect(openPriceFile(write(["time,close", "45789,2"]))).rejects.toThrow("--columns date,close "));

test("an empty book is no price of zero, which an instrument in differences would take", async () => {
  const rows = ["2025-01-02T15:00:00Z,CL,18.2,18.3", "2025-01-02T15:00:01Z,CL,0,0"];
  const file = await openPriceFile(write(["time,symbol,bid,ask", ...rows]));
  const batches = [];
  for await (const batch of mergedBatches([file])) batches.push(batch);
  expect(batches).toMatchObject([{ bids: [18.2], rejections: [{ reason: "zero_quote" }] }]);
});
