import { test } from "vitest";
import { mean, sum } from "../../../../src/math/moments.js";
import { select } from "../../../support/desk.js";
import { expectBetween } from "../../../support/numbers.js";
import { noise } from "../../../support/simulate.js";
import { blended, pricesFrom, weighted } from "./rig.js";

const [WINDOW, BARS] = [1000, 1120];
const SYMBOLS = ["A", "B", "C", "D", "E", "F"];

const egarch =
  (gamma) =>
  (h, [z]) =>
    Math.exp(-0.276 + 0.16 * (Math.abs(z) - Math.sqrt(2 / Math.PI)) + gamma * z + 0.97 * Math.log(h));
const secondLag = (h, _, [, e]) => 4e-6 + (e < 0 ? 0.2 : 0) * e * e + 0.86 * h;

/** @param next Takes the variance, and the last two residuals and shocks. */
function simulate(next, seed) {
  const path = { returns: [], variances: [] };
  let [variance, residuals, shocks] = [1e-4, [0, 0], [0, 0]];
  for (const z of noise(BARS + 1, seed)) {
    [residuals, shocks] = [
      [z, residuals[0]],
      [z * Math.sqrt(variance), shocks[0]],
    ];
    path.returns.push(shocks[0]);
    path.variances.push(variance);
    variance = next(variance, residuals, shocks);
  }
  return path;
}

/** The covariance of a series' growth over five bars with the sum of the residuals of those bars. */
const response = (series, residuals) =>
  mean(series.slice(5).map((later, t) => Math.log(later / series[t]) * sum(residuals.slice(t, t + 5))));

test.each([
  ["an EGARCH in which falls count more", { volatility: "egarch" }, egarch(-0.12)],
  ["an EGARCH in which rises count more", { volatility: "egarch" }, egarch(0.12)],
  ["a GJR whose asymmetry is all in its second lag", { volatility: "gjr", p: 2 }, secondLag],
])("under %s, VaR answers the sign of a move as the true volatility does", async (_, model, next) => {
  const paths = SYMBOLS.map((_, i) => simulate(next, i + 1));
  const bySymbol = (entryOf) => Object.fromEntries(SYMBOLS.map((symbol, i) => [symbol, entryOf(symbol, paths[i])]));
  const desk = await blended(
    { portfolios: bySymbol((symbol) => weighted({ [symbol]: 1 })) },
    pricesFrom(bySymbol((_, { returns }) => returns.slice(0, BARS))),
    { ...model, window: WINDOW, refitEvery: BARS, bands: "off" },
  );
  const shares = paths.map(({ returns, variances }, i) => {
    const figures = select(desk.events, { type: "risk", portfolio: SYMBOLS[i] }).map((figure) => figure.var);
    const truth = variances.slice(WINDOW).map(Math.sqrt);
    const residuals = returns.slice(WINDOW).map((value, t) => value / truth[t]);
    return response(figures, residuals) / response(truth, residuals);
  });
  // The book view takes only 0.7 of the leverage and forgets fast. The joint view alone brings about a half.
  expectBetween(mean(shares), 0.6, 1.1);
});
