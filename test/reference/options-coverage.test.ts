import { expect, test } from "vitest";
import { expectBetween } from "../support/numbers.js";
import { report } from "./coverage-support.js";
import { paired, rowsOf, straddleViolations } from "./straddles.js";

const OF_SYMBOL = {
  window: 1000,
  models: ["blend", "fhs"],
  volatility: { symbol: "V", unit: "percent" },
  volatilityOf: ({ V }) => V / 100,
};

function expectCovered(name, studies, fewestDays, [lowest, highest] = [0.006, 0.016]) {
  const rates = Object.keys(studies[0]).map((key) => {
    const [days, violations] = ["days", "violations"].map((count) =>
      studies.reduce((sum, study) => sum + study[key][count], 0),
    );
    return { key, days, rate: report(`${name}, ${key}, ${days} days`, violations / days) };
  });
  for (const { key, days, rate } of rates) {
    expect(days, key).toBeGreaterThan(fewestDays);
    expectBetween(rate, lowest, highest, key);
  }
}

test("hedged straddles of 30 days on the S&P 500 are covered, with the VIX for their volatility", async () => {
  const days = paired(
    rowsOf("daily/sp500-index-1990-2022.csv"),
    "SP500",
    rowsOf("volatility/vix-1990-2026.csv"),
    "VIX",
  );
  expectCovered("VIX", [await straddleViolations(days, { ...OF_SYMBOL, life: 30 })], 7200);
});

test("hedged straddles of three months on ten stocks are covered", async () => {
  const prices = rowsOf("daily/us-20-stocks-1990-2022.csv");
  const volatilities = rowsOf("volatility/us-10-stocks-3m-atm-2010-2022.csv");
  const studies = [];
  for (const symbol of Object.keys(volatilities[0]).slice(1))
    studies.push(await straddleViolations(paired(prices, symbol, volatilities, symbol), { ...OF_SYMBOL, life: 91 }));
  expectCovered("Ten stocks", studies, 22_000);
});

test("hedged straddles of four months on the S&P 500's surface are covered through 2008", async () => {
  const [tenors, strikes] = [
    ["3M", "6M"],
    [90, 95, 97.5, 100, 102.5, 105, 110],
  ];
  const symbols = tenors.flatMap((tenor) => strikes.map((strike) => `${tenor}_${strike}`));
  const days = rowsOf("volatility/spx-surface-2006-2009.csv").map((row) => ({
    date: row.date,
    quotes: { S: Number(row.SPX), ...Object.fromEntries(symbols.map((symbol) => [symbol, Number(row[symbol])])) },
  }));
  const surface = Object.fromEntries(
    tenors.map((tenor) => [tenor, Object.fromEntries(strikes.map((strike) => [strike, `${tenor}_${strike}`]))]),
  );
  const volatilityOf = (quotes, strike, years) => {
    const moneyness = Math.min(110, Math.max(90, (100 * strike) / quotes.S));
    const above = strikes.findIndex((one, i) => i > 0 && one >= moneyness);
    const [low, high] = [strikes[above - 1], strikes[above]];
    const [near, far] = tenors.map(
      (tenor) =>
        (quotes[`${tenor}_${low}`] * (high - moneyness) + quotes[`${tenor}_${high}`] * (moneyness - low)) /
        (high - low),
    );
    return Math.sqrt((near ** 2 * 0.25 * (0.5 - years) + far ** 2 * 0.5 * (years - 0.25)) / (0.25 * years)) / 100;
  };
  const study = { ...OF_SYMBOL, life: 121, window: 300, volatility: { surface, unit: "percent" }, volatilityOf };
  // A right model lies within these in 199 of 200 samples of this length.
  expectCovered("Surface", [await straddleViolations(days, study)], 500, [0, 0.023]);
});
