import { dirname } from "node:path";
import { expect, test } from "vitest";
import { tailwatch, tailwatchJson } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { expectBadInput } from "./daily-desk.js";

const dateOf = (day) => new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10);
const lines = Array.from({ length: 200 }, (_, day) => `${dateOf(day)},${day % 70 === 9 ? -12.5 : 1},10,13`);
const fileOf = (rows, header = "time,pnl,var,es") =>
  scratchFolder().write("forecasts.csv", [header, ...rows].join("\n"));

test("a file is scored in order of time, and a row without a forecast is named", async () => {
  const file = fileOf([...lines.toReversed(), "2023-12-31,4,,"], "Date,P&L,VaR 99%,ES (USD)");
  const report = await tailwatchJson(["backtest", file, "--confidence", 0.99]);
  expect(report).toMatchObject({ observations: 200, violations: 3, skippedLines: [202], esErrors: { me: 0.5 } });
  expect(report.tests.kupiec.pValue).toBeCloseTo(0.508, 3);
  expect(report.tests.acerbiSzekelyZ2.result).toBe("not rejected");
  const { stdout } = await tailwatch(["backtest", file, "--confidence", 0.99]);
  expect(stdout).toMatch(/Berkowitz.*no CDF/);
  expect(stdout).toContain("line 202");
});

test.each([
  [["2024-01-01,1,10,13", "2024-01-02,1,10,9"], undefined, /:3: the ES of 9 is below the VaR of 10/],
  [["2024-01-01,1,10,13", "2024-01-01,2,10,13"], undefined, /:3: .* is also on line 2/],
  [["2024-01-01,1,10,13", "2024-01-02,1,ten,13"], undefined, /:3: "ten" under "var"/],
])("mistake %# is refused with its cause", async (rows, header, message) => {
  const { code, stderr } = await tailwatch(["backtest", fileOf(rows, header), "--confidence", 0.99]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("a report may not take the place of its input, nor of a folder", async () => {
  const file = fileOf(lines);
  await expectBadInput(["backtest", file, "--confidence", 0.99, "--report", file], /would be overwritten/);
  await expectBadInput(["backtest", file, "--confidence", 0.99, "--report", dirname(file)], /cannot be opened/);
});
