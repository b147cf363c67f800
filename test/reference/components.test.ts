import { test } from "vitest";
import { normal } from "../../src/math/distributions/normal.js";
import { lossTails } from "../../src/math/tails/law-tails.js";
import { Budget } from "../../src/risk/budget.js";
import { tailProbabilityOf } from "../../src/risk/forecast.js";
import { EllipticalLosses } from "../../src/risk/losses/elliptical-losses.js";
import { FactorIndex } from "../../src/risk/losses/factor-index.js";
import { referenceValues } from "../support/market-data.js";
import { expectRelative } from "../support/numbers.js";
import { percentReturns } from "./daily-returns.js";

const { weights, component } = referenceValues("static-risk.json").performance_analytics;
const symbols = ["DAX", "SMI", "CAC", "FTSE"];
const returns = symbols.map((index) => percentReturns(index).map((percent) => Math.expm1(percent / 100)));
const mean = Float64Array.from(returns, (series) => series.reduce((a, b) => a + b) / series.length);
const covariance = Float64Array.from(
  returns.flatMap((x, i) =>
    returns.map((y, j) => x.reduce((sum, value, t) => sum + (value - mean[i]) * (y[t] - mean[j]), 0) / (x.length - 1)),
  ),
);

test.each(component.results.filter(({ method }) => method === "gaussian"))(
  "PerformanceAnalytics' Gaussian components at $p",
  ({ p, VaR, ES }) => {
    const holdings = symbols.map((symbol, i) => ({
      contract: { symbol, factors: [symbol], sensitivities: [{ riskFactor: symbol, delta: 1 }], splitFactor: 1 },
      quantity: weights[i],
    }));
    const forecast = { kind: "elliptical", mean, covariance, tails: lossTails(normal, [tailProbabilityOf(p)]) };
    const budget = new Budget(
      new EllipticalLosses(forecast, {
        factorIndex: new FactorIndex(new Map(symbols.map((symbol, i) => [symbol, i]))),
        untilExpiryOf: () => undefined,
      }),
      holdings,
      0,
    );
    expectRelative(budget.total.var, VaR.VaR, 1e-10);
    expectRelative(budget.total.es, ES.ES, 1e-10);
    for (const [i, part] of budget.byPosition().entries()) {
      expectRelative(part.var, VaR.contribution[i], 1e-10);
      expectRelative(part.es, ES.contribution[i], 1e-10);
      expectRelative(part.share.var, VaR.pct_contrib_VaR[i], 1e-10);
    }
  },
);
