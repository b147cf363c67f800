import { expect, test } from "vitest";
import { doubts } from "../../../../src/config/consistency.js";
import { settingsOf } from "../../../../src/config/load.js";
import { randomPrices, TestDesk } from "../../../support/desk.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";

const SKEWED = { method: "parametric", distribution: "skew-t" };
const SUM = { method: "orthogonal-evt", aggregate: "sum" };
const SIMULATED = [SKEWED, { method: "copula" }, { method: "orthogonal-evt" }];
const CALL = {
  instruments: { CALL: { greeks: { underlying: "A", delta: 0.5, gamma: 0.05 } } },
  portfolios: { book: { positions: { CALL: 10 } } },
};
const configOf = (model, extra = {}) => ({
  bar: "1d",
  models: { main: { window: 400, ...model } },
  portfolios: { book: { positions: { A: 300, B: 100 } } },
  ...extra,
});

test.each([...SIMULATED, SUM])("%j grows about as the root of the horizon, and a limit reads it", async (model) => {
  const limits = [{ portfolio: "book", measure: "es", horizon: 9, max: 1 }];
  const desk = new TestDesk(configOf({ ...model, mean: "zero" }, { horizons: [1, 9], limits }));
  await desk.bars(randomPrices(["A", "B"], 401));
  const [one, nine] = desk.events.filter(({ type }) => type === "risk").slice(-2);
  expectBetween(nine.var / one.var, 2.4, 3.8);
  expect(desk.events.filter(({ kind }) => kind === "limit").at(-1)).toMatchObject({ value: nine.es });
});

test.each(SIMULATED)("%j is refused for too many symbols, with the limit and the way out", (model) => {
  const positions = Object.fromEntries(Array.from({ length: 101 }, (_, i) => [`S${i}`, 1]));
  const load = (paths) => settingsOf(configOf({ ...model, paths }, { portfolios: { book: { positions } } }));
  expect(() => load(undefined)).toThrow("at most 100 symbols with 10000 paths, not 101: lower paths, or use fhs");
  expect(load(5000).definition.models).toHaveLength(1);
});

test.each([
  [{ method: "parametric", paths: 500 }, {}, "only with distribution: skew-t"],
  [SKEWED, { limits: [{ portfolio: "book", measure: "varHigh", max: 1 }] }, "skew-t has none"],
  [SUM, CALL, "would ignore the options' gamma"],
  [{ ...SUM, options: "full" }, {}, "offers delta"],
])("%j with %j is refused", (model, extra, reason) => {
  expect(() => settingsOf(configOf(model, extra))).toThrow(reason);
});

test("options are revalued in full under a skewed t, and the sum of components draws a warning", () => {
  expect(settingsOf(configOf({ ...SKEWED, options: "full" }, CALL)).definition.models[0].optionTreatment).toBe("full");
  expect(doubts(settingsOf(configOf(SUM)).definition)).toMatchObject([
    { message: expect.stringContaining("overstates") },
  ]);
});

test("sv-garch compounds a long book as msf-sbekk revalues it, and a short one the other way", async () => {
  const shared = { window: 300, mean: "constant", draws: 40, paths: 2000 };
  const models = { sv: { method: "sv-garch", ...shared }, msf: { method: "msf-sbekk", ...shared } };
  const portfolios = { long: { positions: { A: 1 } }, short: { positions: { INVERSE: -1 } } };
  const prices = randomPrices(["A"], 301, 1, 0.04).map(({ A }) => ({ A, INVERSE: 1e4 / A }));
  const desk = new TestDesk({
    models,
    officialModel: "sv",
    portfolios: { long: portfolios.long },
    horizons: [10],
  });
  const mirror = new TestDesk({ models: { sv: models.sv }, portfolios: { short: portfolios.short }, horizons: [10] });
  for (const own of [desk, mirror]) await own.bars(prices);
  const [long, short] = [desk.risk({ model: "sv" }), mirror.risk()];
  for (const measure of ["var", "es"]) expectRelative(long[measure], desk.risk({ model: "msf" })[measure], 0.01);
  // Both books lose by the same fall in the log price.
  expectRelative(Math.log1p(-short.var / short.value), -Math.log1p(-long.var / long.value), 1e-3);
});
