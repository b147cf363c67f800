import { expect, test } from "vitest";
import { fitParetoTail, splicedTails } from "../../../../src/models/tails/pareto-tail.js";
import { sortedTail } from "../../../support/desk.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";

const quantiles = (count, at) => Float64Array.from({ length: count }, (_, k) => at((k + 0.5) / count));

test.each([-0.3, 0.05, 0.4])("likelihood recovers a shape of %f, and the far tail", (xi) => {
  const at = (p) => (2 * (p ** -xi - 1)) / xi;
  const losses = quantiles(10_000, at);
  const fit = fitParetoTail(losses);
  expectAbsolute(fit.xi, xi, 0.01);
  expectRelative(splicedTails(fit, losses, [0.001])[0].quantile, at(0.001), 0.01);
});

test("Hill's estimator recovers a power law, whose ES is VaR / (1 − xi)", () => {
  const losses = quantiles(10_000, (p) => p ** -0.25);
  const [tail] = splicedTails(fitParetoTail(losses, "hill"), losses, [0.01]);
  expectRelative(tail.quantile, 0.01 ** -0.25, 0.002);
  expectRelative(tail.mean, 0.01 ** -0.25 / 0.75, 0.002);
});

test("the sample answers below the threshold", () => {
  const losses = quantiles(1000, (p) => -Math.log(p));
  expectRelative(splicedTails(fitParetoTail(losses), losses, [0.25])[0].mean, sortedTail(losses, 0.25).es, 1e-12);
});

test.each([
  ["ml", (p) => p ** -1.5, "ES is infinite"],
  ["hill", (p) => p ** -1.5, "ES is infinite"],
  ["hill", (p) => -p, "threshold above zero"],
  ["ml", () => 1, "only 0 losses"],
])("%s refuses a tail that it cannot describe (%#)", (estimator, at, message) => {
  expect(() => fitParetoTail(quantiles(1000, at), estimator)).toThrow(message);
});
