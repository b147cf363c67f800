import { expect, test } from "vitest";
import { american } from "../../../../src/instruments/options/american.js";
import { european } from "../../../../src/instruments/options/european.js";
import { impliedVolatility, NO_VEGA } from "../../../../src/instruments/options/implied-volatility.js";
import { SharedWork } from "../../../../src/instruments/scenarios.js";
import { fastNormalCdf } from "../../../../src/math/distributions/fast-normal.js";
import { normal } from "../../../../src/math/distributions/normal.js";
import { Random } from "../../../../src/math/sampling/random.js";
import { sortedTail } from "../../../support/desk.js";
import { expectAbsolute, expectBetween, expectRelative } from "../../../support/numbers.js";
import { americanByTree } from "../../../support/options.js";

const claimOf = (type, more = {}) => ({
  side: type === "call" ? 1 : -1,
  strike: 100,
  rate: 0.05,
  dividendYield: 0,
  isNormal: false,
  ...more,
});

test("the fast normal cdf is the normal cdf", () => {
  const errors = Array.from({ length: 20_000 }, (_, i) => i / 997 - 10).map((x) => fastNormalCdf(x) - normal.cdf(x));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(2e-15);
});

test.each([
  ["put", 90, 1, 0.3, 0.08, 0],
  ["put", 100, 5, 0.12, 0.07, 0.01],
  ["put", 70, 2, 0.9, 0.05, 0],
  ["call", 115, 0.5, 0.25, 0.01, 0.08],
  ["put", 85, 2, 0.1, -0.01, -0.03],
])("an American %s at %d with %d years has a tree's price", (type, spot, years, volatility, rate, dividendYield) => {
  const terms = { type, strike: 100, volatility, rate, dividendYield };
  const price = american(claimOf(type, terms), years, []).price(spot, volatility);
  expectAbsolute(price, americanByTree(terms, spot, years, 1500), 0.02);
  expect(price).toBeGreaterThan(european(claimOf(type, terms), years).price(spot, volatility) + 0.04);
});

test("an American option under Bachelier is one on a price so high that its returns are differences", () => {
  const high = 1e5;
  const terms = { type: "put", strike: high, volatility: 12 / high, rate: 0.08, dividendYield: 0.08 };
  const claim = claimOf("put", { ...terms, strike: -5, isNormal: true });
  expectAbsolute(american(claim, 1, []).price(-17, 12), americanByTree(terms, high - 12, 1), 0.005);
});

test("an American put's greeks are smooth in the spot, and are the slopes of its price", () => {
  const formula = american(claimOf("put"), 0.5, []);
  let last = formula.greeks(79.9, 0.3);
  for (let spot = 80; spot < 140; spot += 0.1) {
    const now = formula.greeks(spot, 0.3);
    expectAbsolute((now.price - last.price) / 0.1, (now.delta + last.delta) / 2, 1e-4);
    expectAbsolute(now.delta - last.delta, (0.1 * (now.gamma + last.gamma)) / 2, 1e-4);
    expectAbsolute(now.gamma, last.gamma, 2e-4);
    expectAbsolute(now.vega, last.vega, 0.3);
    last = now;
  }
  expect(formula.greeks(60, 0.3)).toMatchObject({ price: 40, delta: -1, gamma: 0, vega: 0 });
});

test.each([
  [false, 0.3],
  [true, 25],
])("a European option's greeks are the slopes of its price (normal: %s)", (isNormal, volatility) => {
  const formula = european(claimOf("put", { dividendYield: 0.05, isNormal }), 0.7);
  const own = formula.greeks(93, volatility);
  const slope = (name, inSpot, inVolatility) =>
    (formula.greeks(93 + inSpot, volatility + inVolatility)[name] -
      formula.greeks(93 - inSpot, volatility - inVolatility)[name]) /
    (2 * (inSpot + inVolatility));
  const [h, k] = [1e-3, 1e-5 * volatility];
  const slopes = {
    delta: slope("price", h, 0),
    gamma: slope("delta", h, 0),
    vega: slope("price", 0, k),
    vanna: slope("delta", 0, k),
    volga: slope("vega", 0, k),
  };
  for (const [name, expected] of Object.entries(slopes)) expectRelative(own[name], expected, 1e-6, name);
});

test("an American put keeps within its bounds at absurd prices and volatilities", () => {
  const formula = american(claimOf("put"), 2, [{ years: 1, amount: 3 }]);
  for (const volatility of [1e-6, 0.01, 5, 200])
    for (const spot of [0, 1, 100, 1000]) {
      const price = formula.price(spot, volatility);
      expectBetween(price, Math.max(0, 100 - spot), 100.01, `${spot} ${volatility}`);
      const [inScenario] = formula.prices(Float64Array.of(spot), Float64Array.of(volatility), new SharedWork());
      expectAbsolute(inScenario, price, 0.1, `${spot} ${volatility}`);
    }
});

/** Fat-tailed returns of a price at 25% a year, and of a volatility that rises as it falls. */
function scenariosOver(days) {
  const random = new Random(days);
  const [spots, volatilities] = [new Float64Array(500), new Float64Array(500)];
  for (const s of spots.keys()) {
    const size = Math.sqrt(days) * Math.exp(0.35 * random.normal());
    const shock = random.normal();
    spots[s] = 100 * Math.exp(0.014 * size * shock);
    volatilities[s] = 0.25 * Math.exp(0.05 * size * (0.7 * random.normal() - 0.7 * shock));
  }
  return { spots, volatilities };
}

test.each([1, 10])("over %i days, American options in all scenarios at once keep their VaR to a hundredth", (days) => {
  const { spots, volatilities } = scenariosOver(days);
  const cases = [80, 100, 110, 120].flatMap((strike) => [
    [claimOf("put", { strike }), 0.1, []],
    [claimOf("put", { strike }), 1, []],
    [claimOf("call", { strike: 200 - strike }), 0.3, [0.15]],
  ]);
  for (const [claim, years, exDates] of cases) {
    const formulaAfter = (passed) =>
      american(
        claim,
        years - passed,
        exDates.map((when) => ({ years: when - passed, amount: 1.5 })),
      );
    const [{ price, delta }, later] = [formulaAfter(0).greeks(100, 0.25), formulaAfter(days / 365)];
    const quick = later.prices(spots, volatilities, new SharedWork());
    const full = spots.map((spot, s) => later.price(spot, volatilities[s]));
    for (const hedge of [0, delta])
      for (const side of [1, -1]) {
        const varOf = (prices) =>
          sortedTail(
            prices.map((next, s) => -side * (next - price - hedge * (spots[s] - 100))),
            0.01,
          ).var;
        // A put that should be exercised, with its hedge, has a VaR of zero, which is met to a millionth of the strike.
        expectAbsolute(
          varOf(quick),
          varOf(full),
          Math.max(0.01 * varOf(full), 1e-4),
          `${claim.strike} ${years} ${hedge} ${side}`,
        );
      }
  }
});

test.each([
  ["a European call", european, claimOf("call"), 0.4],
  ["an American put", american, claimOf("put"), 0.4],
  ["a put under Bachelier", european, claimOf("put", { isNormal: true, dividendYield: 0.05 }), 300],
])("the volatility of %s is found again from its price", (_, formulaOf, claim, volatility) => {
  for (const years of [0.001, 0.1, 3]) {
    const formula = formulaOf(claim, years, []);
    expectRelative(impliedVolatility(formula, claim, years, 98, formula.price(98, volatility)), volatility, 1e-8);
  }
});

test("an American put at its intrinsic value has no implied volatility", () => {
  expect(impliedVolatility(american(claimOf("put"), 0.5, []), claimOf("put"), 0.5, 80, 20)).toBe(NO_VEGA);
});
