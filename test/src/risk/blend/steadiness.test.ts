import fc from "fast-check";
import { expect, test } from "vitest";
import { select } from "../../../support/desk.js";
import { expectRelative } from "../../../support/numbers.js";
import { equicorrelation, noise, simulateMarket } from "../../../support/simulate.js";
import { blended, MARGIN, median, pricesFrom, returnsOf, weighted } from "./rig.js";

const marketOf = (size, bars, seed) =>
  returnsOf(simulateMarket(MARGIN, { a: 0.03, b: 0.94, target: equicorrelation(size, 0.4), nu: 6 }, bars, seed).sample);
const vars = (desk, filter = {}) => select(desk.events, { type: "risk", ...filter }).map((figure) => figure.var);
const SHORT = { window: 200, refitEvery: 15 };

test("no figure depends on the symbols' names, with gaps, horizons and an optimiser", async () => {
  const returns = marketOf(14, 230, 1);
  const symbols = Object.keys(returns);
  const rows = pricesFrom(returns).map((row, t) => (t % 17 === 3 ? { ...row, S4: undefined } : row));
  const figuresUnder = async (names) => {
    const named = (values) =>
      Object.fromEntries(Object.entries(values).map(([symbol, value]) => [names[symbols.indexOf(symbol)], value]));
    const portfolios = {
      mixed: { positions: named({ S1: 100, S4: -70, S9: 40, S12: 10 }) },
      quiet: { optimise: "min-variance", symbols: names, capital: 1e6 },
    };
    return vars(await blended({ horizons: [1, 5], portfolios }, rows.map(named), SHORT));
  };
  const expected = await figuresUnder(symbols);
  await fc.assert(
    fc.asyncProperty(fc.shuffledSubarray(symbols, { minLength: symbols.length }), async (names) => {
      for (const [k, figure] of (await figuresUnder(names)).entries()) expectRelative(figure, expected[k], 1e-6);
    }),
    { numRuns: 3 },
  );
});

test("one more symbol in the same hours moves a figure by a median of under 0.5%", async () => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 1000 }), async (seed) => {
      const returns = marketOf(16, 560, seed);
      const held = Object.keys(returns).slice(1);
      const book = weighted(Object.fromEntries(held.map((symbol, i) => [symbol, i % 3 ? 0.1 : -0.1])));
      const rows = pricesFrom(returns);
      const before = vars(await blended({ portfolios: { book } }, rows));
      const after = vars(await blended({ portfolios: { book, other: weighted({ S0: 1 }) } }, rows), {
        portfolio: "book",
      });
      expect(median(after.map((figure, t) => Math.abs(figure / before[t] - 1)))).toBeLessThan(0.005);
    }),
    { numRuns: 3 },
  );
});

test("a refit changes nothing on its own bar, and has taken over in full twenty bars later", async () => {
  const returns = marketOf(3, 290, 2);
  returns.S0[235] = -0.2;
  const rows = pricesFrom(returns);
  const portfolios = { book: weighted({ S0: 1, S1: 0.5 }), other: weighted({ S2: 1 }) };
  const run = (refitEvery, from = 0) => blended({ portfolios }, rows.slice(from), { window: 200, refitEvery });
  const [refitted, kept, fresh] = (await Promise.all([run(50), run(1000), run(1000, 50)])).map((desk) =>
    vars(desk, { portfolio: "book" }),
  );
  // The fit that is asked for 50 bars after the first takes effect on the next.
  expectRelative(refitted[51], kept[51], 1e-9);
  expect(Math.abs(fresh[1] / kept[51] - 1)).toBeGreaterThan(0.02);
  expectRelative(refitted[71], fresh[21], 0.002);
});

test.each([-0.1, -0.35])(
  "a first fit on the day of a fall of %d gives the figure of a monitor that was running",
  async (fall) => {
    const returns = marketOf(2, 510, 4);
    returns.S0[509] = fall;
    const config = { portfolios: { book: weighted({ S0: 1 }) } };
    const rows = pricesFrom(returns);
    const [running, fresh] = [(await blended(config, rows)).risk(), (await blended(config, rows.slice(10))).risk()];
    expect(fresh.status).toBe("ok");
    expectRelative(fresh.var, running.var, 0.1);
  },
);

test("a day of five-minute bars is steady, though each bar's own figure is not", async () => {
  const rows = pricesFrom({ A: noise(1400, 3, 4).map((shock) => 0.001 * shock) });
  const config = { bar: "5m", horizons: [1, 78], portfolios: { book: { positions: { A: 1000 } } } };
  const desk = await blended(config, rows, { window: 1000 });
  const jumpy = (horizon) => {
    const figures = vars(desk, { horizon });
    return figures.filter((figure, t) => Math.abs(figure / figures[t - 1] - 1) > 0.05).length / figures.length;
  };
  expect(jumpy("78")).toBeLessThan(0.02);
  expect(jumpy("1")).toBeGreaterThan(0.02);
});
