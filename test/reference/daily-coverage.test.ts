import { expect, test } from "vitest";
import { replay } from "../support/cli.js";
import { dataPath } from "../support/market-data.js";
import { expectBetween } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { equalMoney, expectOnlyFiniteNumbers, outcomesOf, report, violationRate } from "./coverage-support.js";

test("the default model covers long and long/short books of 20 stocks over 29 years", async () => {
  const file = dataPath("daily/us-20-stocks-1990-2022.csv");
  const bought = await equalMoney(file, 100_000);
  const symbols = Object.keys(bought);
  const alternating = (size) =>
    Object.fromEntries(symbols.map((symbol, i) => [symbol, (i % 2 === 0 ? 1 : -1) * size(symbol)]));
  const portfolios = {
    long: { positions: bought },
    "long/short": { positions: alternating((symbol) => bought[symbol]) },
    "equal units": { positions: Object.fromEntries(symbols.map((symbol) => [symbol, 100])) },
    "neutral, rebalanced": { weights: alternating(() => 0.1), capital: 1e6 },
  };
  const { events } = await replay(
    scratchFolder(),
    { bar: "1d", models: { main: { window: 1000, bands: false } }, portfolios },
    [file],
  );
  expectOnlyFiniteNumbers(events);
  for (const portfolio of Object.keys(portfolios)) {
    const outcomes = outcomesOf(events, { portfolio });
    expect(outcomes).toHaveLength(8312 - 1000);
    expectBetween(report(`20 stocks, ${portfolio}`, violationRate(outcomes)), 0.007, 0.013, portfolio);
  }
});

const SP500 = "daily/sp500-505-stocks-2013-2018.csv.gz";

test("the 470 complete stocks of the S&P 500 run", async () => {
  const positions = await equalMoney(dataPath(SP500), 10_000, ({ rows }) => rows === 1259);
  expect(Object.keys(positions)).toHaveLength(470);
  const { events } = await replay(scratchFolder(), { bar: "1d", portfolios: { all: { positions } } }, [
    dataPath(SP500),
  ]);
  expectOnlyFiniteNumbers(events);
  const outcomes = outcomesOf(events, { status: "ok" });
  expect(outcomes).toHaveLength(1258 - 1000);
  // The 99.9% point of the binomial count.
  expect(outcomes.filter(({ violation }) => violation).length).toBeLessThanOrEqual(9);
  for (const { var: valueAtRisk, value } of events.filter(({ type, status }) => type === "risk" && status === "ok")) {
    expectBetween(valueAtRisk / value, 0.005, 0.1);
  }
});

test("all 505 stocks run through their gaps, and a late starter is never ok before it has a history", async () => {
  const positions = await equalMoney(dataPath(SP500), 10_000);
  // DWDP's first price is on 2017-09-01, which leaves it too few returns; HPE's is on 2015-10-19.
  const portfolios = {
    all: { positions },
    late: { positions: { DWDP: 100 } },
    settled: { positions: { HPE: 100, AAPL: 100 } },
  };
  const { events } = await replay(scratchFolder(), { bar: "1d", portfolios }, [dataPath(SP500)]);
  expectOnlyFiniteNumbers(events);
  const figures = (portfolio) =>
    events.filter((event) => event.type === "risk" && event.portfolio === portfolio && event.status !== "warming");
  expect(new Set(figures("all").map(({ status }) => status))).toEqual(new Set(["incomplete"]));
  expect(new Set(figures("settled").map(({ status }) => status))).toEqual(new Set(["ok"]));
  for (const figure of figures("late")) {
    expect(figure.status).toBe("incomplete");
    if (figure.date < "2017-09-01") expect(figure).not.toHaveProperty("var");
    else expect(figure.var / figure.value).toBeGreaterThan(0.05);
  }
});
