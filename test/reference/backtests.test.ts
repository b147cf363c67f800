import { expect, test } from "vitest";
import { backtestSeries } from "../../src/backtest/whole-series.js";
import { replay } from "../support/cli.js";
import { dataPath, referenceValues } from "../support/market-data.js";
import { scratchFolder } from "../support/scratch.js";
import { equalMoney } from "./coverage-support.js";

const { series, edge_cases: edgeCases } = referenceValues("backtests.json");

const expectNear = (actual, expected) => expect(Math.abs(actual - expected)).toBeLessThan(1e-8);

function expectTest({ statistic, pValue }, expectedStatistic, expectedP) {
  expectNear(statistic, expectedStatistic);
  expectNear(pValue, expectedP);
}

function expectCoverage(report, { exact, dq_engle_manganelli: dq, GAS_BacktestVaR: gas }) {
  const { tests } = report;
  expect(report.violations).toBe(exact.hits);
  expectTest(tests.kupiec, exact.LR_uc, exact.p_uc);
  if (exact.LR_ind === 0) expect(tests.independence).toEqual({ result: "not testable", verdict: expect.any(String) });
  else expectTest(tests.independence, exact.LR_ind, exact.p_ind);
  expectTest(tests.conditionalCoverage, exact.LR_cc, exact.p_cc);
  expectTest(tests.dynamicQuantile, dq.stat, dq.p_df_rank);
  expect(tests.dynamicQuantile.degreesOfFreedom).toBe(dq.rank);
  expectNear(report.trafficLight.cumulativeProbability, exact.binomial_cdf_at_hits);
  expectNear(report.scores.tick, gas.mean_quantile_loss);
}

test.each(series.levels)("the DAX forecasts at $alpha give the peers' statistics", (level) => {
  const outcomes = series.returns.map((pnl, t) => ({ timeMs: t, pnl, var: -level.VaR[t], es: -level.ES[t] }));
  const full = outcomes.map((outcome, t) => ({ ...outcome, pit: series.pit[t], volatility: series.sigma[t] }));
  const report = backtestSeries(full, 1 - level.alpha);
  const { tests } = report;
  expectCoverage(report, level);
  expectNear(tests.acerbiSzekelyZ1.statistic, level.es_numpy.acerbi_szekely_Z1);
  expectNear(tests.acerbiSzekelyZ2.statistic, level.es_numpy.acerbi_szekely_Z2);
  expectNear(tests.mcNeilFrey.statistic, level.es_numpy.t_scaled_by_sigma);
  expectTest(tests.berkowitz, series.berkowitz_exact_ml.LR, series.berkowitz_exact_ml.p);
  // The peer's optimiser stops short, and the suggested tolerance for Berkowitz's estimates is 1e-4.
  expect(tests.berkowitzTail.statistic).toBeCloseTo(level.rugarch_BerkowitzTest_tail.LR, 5);
  const unscaled = backtestSeries(outcomes, 1 - level.alpha).tests.mcNeilFrey;
  expectTest(unscaled, level.es_numpy.t_raw, level.rugarch_ESTest["p.value"]);
});

test.each(edgeCases.cases)("the edge case $name gives the exact values", (edge) => {
  const hits = new Set(edge.hit_positions);
  const outcomes = Array.from({ length: edge.n }, (_, t) => ({ timeMs: t, pnl: hits.has(t + 1) ? -2 : 0, var: 1 }));
  const report = backtestSeries(outcomes, 1 - edge.alpha);
  expectCoverage(report, edge);
  expect(JSON.stringify(report)).not.toContain("null");
  // These are independent draws, one of which the continuous Weibull test rejects with p = 4e-10.
  if (edge.n === 100_000) expect(report.tests.duration.result).toBe("not rejected");
});

test("on 20 stocks the alarm fires for historical simulation in 2008, and RiskMetrics ranks below FHS", async () => {
  const file = dataPath("daily/us-20-stocks-1990-2022.csv");
  const methods = ["fhs", "historical", "riskmetrics"];
  const config = {
    bar: "1d",
    officialModel: "fhs",
    models: Object.fromEntries(
      methods.map((method) => [method, { method, window: 1000, ...(method === "fhs" && { bands: false }) }]),
    ),
    backtest: { threshold: 2500 },
    portfolios: { long: { positions: await equalMoney(file, 100_000) } },
  };
  const { summary, events } = await replay(scratchFolder(), config, [file]);
  const alarms = events.filter(({ incident }) => incident?.startsWith("alarm|"));
  const datesOf = (method, state) =>
    alarms.filter((alarm) => alarm.model === method && alarm.state === state).map(({ date }) => date);
  for (const method of methods)
    process.stdout.write(`${method}: fired ${datesOf(method, "firing")}; cleared ${datesOf(method, "resolved")}\n`);
  process.stdout.write(`${JSON.stringify(summary.rankings)}\n`);
  expect(datesOf("historical", "firing").filter((date) => date.startsWith("2008"))).not.toEqual([]);
  const placing = (method) => summary.rankings[0].models.find(({ model }) => model === method);
  expect(placing("riskmetrics").rank).toBeGreaterThan(placing("fhs").rank);
});
