import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { dailyPrices } from "../cli/daily-desk.js";
import { tailwatchJson } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { MARKUP, marksViolation, textOf, withChromium } from "./chromium.js";

const open = withChromium();

test("a replay's report shows its backtest, asks for nothing, and keeps markup as text", async () => {
  const folder = scratchFolder();
  const breakout = "</script><!--";
  const config = {
    bar: "1d",
    models: { main: { method: "historical", window: 40 }, rival: { method: "riskmetrics", window: 40 } },
    confidence: 0.9,
    portfolios: { [breakout]: {}, [MARKUP]: { parent: breakout, positions: { AAA: 100 } } },
  };
  const { csv } = dailyPrices(150);
  const [configFile, prices] = [folder.write("desk.yaml", stringify(config)), folder.write("prices.csv", csv)];
  const { backtests } = await tailwatchJson(["replay", configFile, prices, "--report", folder.path("report.html")]);
  const { page, panel, faults } = await open(pathToFileURL(folder.path("report.html")).href);

  const { observations, violations } = backtests.find(
    ({ portfolio, model }) => portfolio === MARKUP && model === "main",
  );
  await textOf(panel("Summary")).toContain(`${MARKUP} · main · 90% · 1 bar\t${observations}\t${violations}\t11.0`);
  await textOf(panel(`Ranking: ${breakout}`)).toMatch(/main\s+official/);
  await textOf(panel("Settings")).toContain("method: historical, window: 40");
  const series = page.getByRole("article").filter({ hasText: `${MARKUP} · main` });
  const chart = series.getByRole("figure").first();
  // The last row is of 31 May, though its bar ends at the midnight after.
  await textOf(chart).toContain("31 May 2025");
  expect(await marksViolation(chart)).toBe(true);
  expect(await page.locator("img").count()).toBe(0);
  expect(faults).toEqual([]);
});

test("the report on a file of forecasts names its worst violations by their own dates", async () => {
  const folder = scratchFolder();
  const losses = { 9: -12.5, 40: -30 };
  const lines = Array.from({ length: 60 }, (_, day) => {
    return `${new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10)},${losses[day] ?? 1},10`;
  });
  const file = folder.write("forecasts.csv", ["time,pnl,var", ...lines].join("\n"));
  const flags = ["--confidence", 0.99, "--timezone", "America/New_York", "--report", folder.path("new/report.html")];
  await tailwatchJson(["backtest", file, ...flags]);
  const { panel, faults } = await open(pathToFileURL(folder.path("new/report.html")).href);
  await textOf(panel("Worst violations")).toMatch(
    /10 Feb 2024\s+−30.00\s+10.00\s+–\s+20.00\s+3.00\s+10 Jan 2024\s+−12.50/,
  );
  await textOf(panel("Tests")).toMatch(/Berkowitz\s+Not testable\s+The forecasts have no CDF/);
  expect(faults).toEqual([]);
});
