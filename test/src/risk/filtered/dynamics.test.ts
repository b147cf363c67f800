import { expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { fitDynamics } from "../../../../src/models/dynamics/fit-dynamics.js";
import { completeSeries } from "../../../../src/models/sample.js";
import { jointEstimates } from "../../../../src/risk/estimates.js";
import { logReturns, randomPrices, select, TestDesk } from "../../../support/desk.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";

const rows = randomPrices(["A", "B"], 215).map((row, t) => (t % 11 === 5 ? { ...row, B: undefined } : row));
const portfolios = { book: { positions: { A: 300, B: -100 } } };

async function run(model, extra = {}, restartAt = undefined) {
  const desk = new TestDesk({ models: { main: { window: 200, refitEvery: 50, ...model } }, portfolios, ...extra });
  for (const [t, row] of rows.entries()) {
    await desk.bar(row);
    if (t === restartAt) desk.restart();
  }
  return desk;
}

test.each([
  { method: "spherical", correlation: "bekk", mean: "constant" },
  { method: "fhs", volatility: "spillover", mean: "var1", correlation: "ccc" },
  { method: "parametric", correlation: "scalar-bekk", distribution: "t" },
  { method: "parametric", volatility: "egarch", mean: "arma", distribution: "t", correlation: "dcc" },
])("%j has a band and a longer horizon despite gaps, and the same after a restart", async (model) => {
  const desk = await run(model, { horizons: [1, 4] });
  const [near, far] = ["1", "4"].map((horizon) =>
    select(desk.events, { type: "risk" }).filter((figure) => String(figure.horizon) === horizon && figure.var),
  );
  expect(near.length).toBeGreaterThan(10);
  for (const [t, figure] of near.entries()) {
    expectBetween(figure.varLow / figure.var, 0.2, 0.98);
    expectBetween(figure.varHigh / figure.var, 1.02, 3);
    expectBetween(far[t].var / figure.var, 1.4, 2.8);
  }
  expect((await run(model, { horizons: [1, 4] }, 205)).events).toEqual(desk.events);
});

test("the bootstrap gives a BEKK bands on ES", async () => {
  const figure = (await run({ correlation: "scalar-bekk", bands: { method: "bootstrap", draws: 20 } })).risk();
  expectBetween(figure.esHigh / figure.es, 1.02, 2);
});

test.each(["fhs", "spherical"])(
  "%s: a VAR(1) of one symbol has the band that an AR(1)'s own derivatives give",
  async (method) => {
    const alone = { portfolios: { book: { positions: { A: 300 } } } };
    const [basic, extended] = await Promise.all(
      ["ar1", "var1"].map(async (mean) => (await run({ method, mean }, alone)).risk()),
    );
    expectRelative(extended.var, basic.var, 1e-4);
    expectRelative(extended.varHigh - extended.varLow, basic.varHigh - basic.varLow, 0.05);
  },
);

test.each([
  [{ mean: "arma", volatility: "spillover" }, ["mu", "phi", "omega", "alpha", "beta", "theta", "spillover[B]"]],
  [{ correlation: "bekk" }, ["omega[A,A]", "A[A,B]", "B[B,A]"]],
])("the description of %j names its own parameters", (choices, names) => {
  const sample = ["A", "B"].map((symbol) => completeSeries(symbol, logReturns(randomPrices(["A", "B"], 300), symbol)));
  const [first] = jointEstimates(fitDynamics(sample, choices).model);
  expect(Object.keys(first.values)).toEqual(expect.arrayContaining(names));
  expect(first.values).not.toHaveProperty("gamma");
});

const wide = (count) => ({
  book: { positions: Object.fromEntries(Array.from({ length: count }, (_, i) => [`S${i}`, 1])) },
});

test.each([
  [{ correlation: "bekk" }, 7, "correlation: bekk takes at most 6 symbols, not 7; use correlation: diagonal-bekk"],
  [{ correlation: "bekk" }, 100, "correlation: bekk takes at most 6 symbols, not 100; use correlation: scalar-bekk"],
  [{ method: "spherical", volatility: "spillover" }, 11, "at most 10 symbols, not 11; use volatility: garch"],
  [{ method: "parametric", distribution: "portfolio-t", mean: "var1" }, 11, "use mean: ar1"],
  [{ correlation: "bekk", volatility: "gjr" }, 2, "does not apply with correlation: bekk"],
  [{ correlation: "bekk", distribution: "skew-t" }, 2, "no skewed likelihood"],
  [{ volatility: "egarch", p: 2 }, 2, "applies only with volatility: garch or gjr"],
  [{ method: "vhs", volatility: "spillover" }, 2, "models.main.volatility"],
])("%j is refused for %i symbols", (main, count, message) => {
  expect(() => settingsOf({ bar: "1d", models: { main }, portfolios: wide(count) })).toThrow(message);
});

test("a limit on the band is refused where the universe is too large for one", () => {
  const limits = [{ portfolio: "book", measure: "varHigh", max: 1 }];
  const load = (main, count) => () => settingsOf({ bar: "1d", models: { main }, portfolios: wide(count), limits });
  expect(load({ volatility: "egarch" }, 10)).not.toThrow();
  expect(load({ volatility: "egarch" }, 11)).toThrow("asymptotic bands up to 10 symbols");
  expect(load({ volatility: "egarch", bands: "bootstrap" }, 11)).not.toThrow();
});
