import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { quantileRegression } from "../../src/math/optimise/quantile-regression.js";
import { fitStudentT } from "../../src/models/static/fit-t.js";
import { fitParetoTail, paretoTailAt } from "../../src/models/tails/pareto-tail.js";
import { STATIC_LAWS } from "../../src/risk/book/static-laws.js";
import { dataPath, referenceValues } from "../support/market-data.js";
import { expectAbsolute, expectRelative } from "../support/numbers.js";

const reference = referenceValues("static-risk.json");
const [header, ...lines] = readFileSync(dataPath("daily/eustockmarkets.csv"), "utf8")
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(","));
const INDICES = ["DAX", "SMI", "CAC", "FTSE"];
const returnsOf = (symbol, ofRatio) => {
  const prices = lines.map((line) => Number(line[header.indexOf(symbol)]));
  return Float64Array.from(prices.slice(1), (price, t) => ofRatio(price / prices[t]));
};
const percent = (symbol) => returnsOf(symbol, (ratio) => 100 * Math.log(ratio));

test("the Pareto tail of DAX losses", () => {
  const { threshold, n_exceed, exact_mle_mpmath: exact } = reference.gpd;
  const fit = fitParetoTail(percent("DAX").map((value) => -value));
  expect(fit.exceedances).toBe(n_exceed);
  expectRelative(fit.threshold, threshold, 1e-12);
  expectRelative(fit.xi, exact.shape, 1e-4);
  expectRelative(fit.beta, exact.scale, 1e-4);
  expectAbsolute(fit.logLikelihood, exact.loglik, 1e-4);
  for (const { alpha, VaR, ES } of exact.risk) {
    expectRelative(paretoTailAt(fit, alpha).quantile, VaR, 1e-4);
    expectRelative(paretoTailAt(fit, alpha).mean, ES, 1e-4);
  }
});

test.each([
  ["mle", undefined],
  ["fixed_nu_5", 5],
])("the multivariate t: %s", (name, nu) => {
  const peer = reference.multivariate_t[name];
  const fit = fitStudentT(INDICES.map(percent), nu);
  for (const [i, value] of peer.location.entries()) expectRelative(fit.location[i], value, 1e-4);
  for (const [k, value] of peer.scatter.flat().entries()) expectRelative(fit.scatter[k], value, 1e-4);
  expectRelative(fit.nu, nu ?? peer.nu, 1e-3);
  if (peer.loglik) expectAbsolute(fit.logLikelihood, peer.loglik, 1e-4);
});

test.each(reference.quantile_regression.results)("the quantile regression at $tau", ({ tau, coef, objective }) => {
  const [dax, ftse] = [percent("DAX"), percent("FTSE")];
  const rows = Array.from(dax.subarray(0, -1), (value, t) => [1, Math.abs(value), ftse[t]]);
  const fit = quantileRegression(rows, dax.subarray(1), tau);
  expectRelative(fit.objective, objective, 1e-8);
  for (const [j, value] of coef.entries()) expectAbsolute(fit.coefficients[j], value, 1e-6);
});

test.each(
  INDICES.flatMap((symbol) => [
    [symbol, 0.95],
    [symbol, 0.99],
  ]),
)("normal and Cornish-Fisher risk of %s at %f", (symbol, p) => {
  const returns = returnsOf(symbol, (ratio) => ratio - 1);
  const riskUnder = (law) => STATIC_LAWS[law].risk({}, returns, Float64Array.of(1), [1 - p]);
  const peer = (method) =>
    reference.performance_analytics.single.results.find((row) => row.p === p && row.method === method);
  const averaged = reference.other_definitions.results.find((row) => row.p === p).cornish_fisher_quantile_average_ES;
  const [[gaussian], [modified]] = ["normal", "cornish-fisher"].map((law) => riskUnder(law).tails);
  expectRelative(gaussian.quantile, -peer("gaussian").VaR[symbol], 1e-10);
  expectRelative(gaussian.mean, -peer("gaussian").ES[symbol], 1e-10);
  expectRelative(modified.quantile, -peer("modified").VaR[symbol], 1e-10);
  expectRelative(modified.mean, -averaged[symbol], 1e-10);
});
