import { expect, test } from "vitest";
import { pricesOf, readBars } from "../../scripts/study/data.mjs";
import { CAPITAL, loadMarket, MARKETS } from "../../scripts/study/many-books.mjs";
import { figuresOf, outcomesOf, replay } from "../../scripts/study/replay.mjs";
import { mean } from "../../src/math/moments.js";
import { dataPath } from "../support/market-data.js";
import { expectBetween } from "../support/numbers.js";
import { report, violationRate } from "./coverage-support.js";

const models = { main: { method: "blend", refitEvery: 1000, bands: false } };

test("a day's VaR on five-minute bars is covered and steady", async () => {
  const { file, market } = MARKETS.intraday;
  const { bars, portfolios: all } = await loadMarket(dataPath(file), MARKETS.intraday);
  // The made-up index's noise is no larger overnight, so its hedges would flatter the count.
  const portfolios = Object.fromEntries(Object.entries(all).filter(([name]) => !name.startsWith("hedge")));
  const run = replay({ ...market, models, horizons: ["1d"], portfolios }, bars);
  const keys = Object.keys(portfolios).map((portfolio) => ({ model: "main", portfolio, horizon: "1d" }));
  expectBetween(
    report("one day of 5-minute bars", violationRate(keys.flatMap((key) => outcomesOf(run, key)))),
    0.006,
    0.016,
  );
  const jumps = keys.flatMap((key) =>
    figuresOf(run, key).map((figure, t, figures) => Number(Math.abs(figure.var / figures[t - 1]?.var - 1) > 0.05)),
  );
  expect(report("bars that move it by over 5%", mean(jumps))).toBeLessThan(0.02);
});

test("ten days on the closes of Tokyo, London and New York are covered, long and hedged", async () => {
  const symbols = ["FTSE", "N225", "SPX"];
  const path = dataPath("indices/tokyo-london-frankfurt-new-york-2000-2025.csv");
  const bars = (await readBars(path, symbols)).filter((bar) => bar.symbols.length === symbols.length);
  const books = { long: { FTSE: 1 / 3, N225: 1 / 3, SPX: 1 / 3 }, hedged: { N225: 1, SPX: -1 } };
  const portfolios = Object.fromEntries(
    Object.entries(books).map(([name, weights]) => [name, { weights, capital: CAPITAL }]),
  );
  const run = replay({ models, horizons: [10], portfolios }, bars);
  const prices = bars.map(pricesOf);
  for (const [portfolio, weights] of Object.entries(books)) {
    const figures = figuresOf(run, { model: "main", portfolio, horizon: 10 });
    const first = bars.length - figures.length;
    const lossFrom = (t) =>
      -CAPITAL *
      Object.entries(weights).reduce(
        (sum, [symbol, share]) => sum + share * (prices[t + 10][symbol] / prices[t][symbol] - 1),
        0,
      );
    // Over every spell of ten days, the loss in units of its VaR. A right VaR has 1 as their 99% quantile.
    const ratios = figures.slice(0, -10).map((figure, k) => lossFrom(first + k) / figure.var);
    const quantile = ratios.toSorted((a, b) => a - b)[Math.floor(0.99 * ratios.length)];
    report(`indices, ${portfolio}, violations`, mean(ratios.map((ratio) => Number(ratio > 1))));
    expectBetween(report(`indices, ${portfolio}, VaR over the realised quantile`, 1 / quantile), 0.85, 1.15);
  }
});
