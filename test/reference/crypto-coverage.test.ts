import { expect, test } from "vitest";
import { replay } from "../support/cli.js";
import { dataPath } from "../support/market-data.js";
import { expectBetween } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { equalMoney, expectOnlyFiniteNumbers, outcomesOf, report, violationRate } from "./coverage-support.js";

test.each([
  ["crypto-1m-2021-crash", "1m"],
  ["crypto-btc-crosses-5m", "5m"],
  ["crypto-5m-2020-crash", "5m"],
])("%s is covered through its crashes and outages", async (name, bar) => {
  const file = dataPath(`intraday/${name}.csv.gz`);
  const config = {
    bar,
    models: { main: { window: 2880, bands: false } },
    portfolios: { coins: { positions: await equalMoney(file, 100_000) } },
  };
  const { events } = await replay(scratchFolder(), config, [file]);
  expectOnlyFiniteNumbers(events);
  expect(outcomesOf(events).length).toBeGreaterThan(20_000);
  expectBetween(report(name, violationRate(outcomesOf(events))), 0.007, 0.014);
});
