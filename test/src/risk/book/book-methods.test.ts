import { describe, expect, test } from "vitest";
import { doubts } from "../../../../src/config/consistency.js";
import { settingsOf } from "../../../../src/config/load.js";
import { quantileRisk } from "../../../../src/risk/book/quantile-risk.js";
import { logReturns, randomPrices, sortedTail, TestDesk } from "../../../support/desk.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";
import { noise } from "../../../support/simulate.js";

const WINDOW = 300;
const rows = randomPrices(["A", "B"], WINDOW + 20);
const first = rows.slice(0, WINDOW + 1);
const positions = { A: 300, B: -200 };
const [a, b] = ["A", "B"].map((symbol) => logReturns(first, symbol));
const grossAt = (row) => 300 * row.A + 200 * row.B;
const profitsAt = (rowAt) => a.map((_, t) => 300 * rowAt(t).A * a[t] - 200 * rowAt(t).B * b[t]);
const virtual = profitsAt(() => first.at(-1));

const configOf = (model, portfolios = { book: { positions } }, extra = {}) => ({
  models: { main: { window: WINDOW, ...model } },
  portfolios,
  ...extra,
});
async function run(config, prices = first, isHistory = false) {
  const desk = new TestDesk(config);
  await desk.bars(prices, isHistory);
  return desk;
}
const fitOf = (desk) => desk.parts.models.official.main.forecaster.parameters.books.get("book");
const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function pricesOf(moves) {
  const prices = [100];
  for (const move of moves) prices.push(prices.at(-1) + move);
  return prices;
}

function plainGarch({ omega, alpha, gamma, beta }, returns) {
  let variance = omega + (alpha + gamma / 2 + beta) * meanOf(returns.map((value) => value ** 2));
  const residuals = returns.map((value) => {
    const residual = value / Math.sqrt(variance);
    variance = omega + (alpha + (value < 0 ? gamma : 0)) * value ** 2 + beta * variance;
    return residual;
  });
  return { residuals, volatility: Math.sqrt(variance) };
}

describe("against the definitions, written out plainly", () => {
  const gross = grossAt(first.at(-1));
  test.each([
    ["vhs", virtual.map((profit) => profit / gross)],
    ["naive", profitsAt((t) => first[t]).map((profit, t) => profit / grossAt(first[t]))],
  ])("%s", async (method, returns) => {
    const desk = await run(configOf({ method }));
    const { residuals, volatility } = plainGarch(fitOf(desk).parameters, returns);
    const expected = sortedTail(
      residuals.map((residual) => -gross * volatility * residual),
      0.01,
    );
    expectRelative(desk.risk().var, expected.var, 1e-9);
    expectRelative(desk.risk().es, expected.es, 1e-9);
  });

  test("vhs with a t of five degrees of freedom", async () => {
    const desk = await run(configOf({ method: "vhs", distribution: "t" }));
    fitOf(desk).parameters.nu = 5;
    desk.restart();
    const { volatility } = plainGarch(
      fitOf(desk).parameters,
      virtual.map((profit) => profit / gross),
    );
    expectRelative(desk.queries.budget("book").es, gross * volatility * 3.448837, 1e-6);
  });

  test("static normal, over ten bars too, with Zivot's standard error", async () => {
    const desk = await run(configOf({ method: "static" }, undefined, { horizons: [1, 10] }));
    const mean = meanOf(virtual);
    const sigma = Math.sqrt(meanOf(virtual.map((profit) => (profit - mean) ** 2)));
    const { var: figure, varLow, varHigh } = desk.risk({ horizon: "1" });
    expectRelative(figure, 2.326347874 * sigma - mean, 1e-9);
    expectRelative(desk.risk({ horizon: "10" }).var, 2.326347874 * sigma * Math.sqrt(10) - 10 * mean, 1e-9);
    const error = sigma * Math.sqrt((1 + 2.326347874 ** 2 / 2) / WINDOW);
    expectRelative((figure * Math.log(varHigh / varLow)) / 2, 1.959964 * error, 1e-6);
    const drawn = (await run(configOf({ method: "static", bands: "bootstrap" }))).risk();
    expectRelative(drawn.varHigh - drawn.varLow, varHigh - varLow, 0.3);
  });

  test("static normal's contributions are Euler's", async () => {
    const { contributions } = (await run(configOf({ method: "static" }))).queries.budget("book");
    const own = a.map((value) => 300 * first.at(-1).A * value);
    const deviations = virtual.map((profit) => profit - meanOf(virtual));
    const sigma = Math.sqrt(meanOf(deviations.map((value) => value ** 2)));
    const covariance = meanOf(own.map((value, t) => value * deviations[t]));
    expectRelative(contributions[0].var, (2.326347874 * covariance) / sigma - meanOf(own), 1e-6);
  });

  test("each symbol counts by its scale, and not at all while it is shut", async () => {
    const { forecaster } = (await run(configOf({ method: "static" }))).parts.models.official.main;
    const held = [0, 1].map((asset) => ({ asset, amount: 10 }));
    const riskAt = (...scales) =>
      forecaster
        .forecast({
          key: "",
          count: 1,
          scales: scales.map((scale) => Float64Array.of(scale)),
          differences: [false, false],
          tailProbabilities: [0.01],
        })
        .riskOf(held, 20);
    const { factor, risk } = riskAt(3, 0);
    expectRelative(factor * risk.volatility, 30 * Math.sqrt(meanOf(a.map((value) => (value - meanOf(a)) ** 2))), 1e-12);
    expect(riskAt(0, 0)).toBeUndefined();
  });

  test("historical by age, on four returns", async () => {
    // Oldest first, the chances are 1, 2, 4 and 8 in 15. The worst 20% are the losses of 9 and 5.
    const config = configOf(
      { method: "historical", window: 4, decay: 0.5 },
      { book: { positions: { X: 1 } } },
      { instruments: { X: { differences: true } }, confidence: 0.8 },
    );
    const desk = await run(
      config,
      pricesOf([7, 7, -9, -5, 1, 2]).map((X) => ({ X })),
    );
    expectRelative(desk.risk().var, 5, 1e-9);
    expectRelative(desk.risk().es, (9 + 2 * 5) / 3, 1e-9);
  });

  test("historical by age is plain historical as the decay nears 1, in its contributions too", async () => {
    const [aged, plain] = await Promise.all(
      [{ decay: 1 - 1e-10 }, {}].map(async (keys) =>
        (await run(configOf({ method: "historical", ...keys }), rows)).queries.budget("book"),
      ),
    );
    for (const key of ["var", "es", "volatility"])
      expectRelative(aged.contributions[0][key], plain.contributions[0][key], 1e-6);
  });

  test("portfolio-t gives each book the tail of its own returns", async () => {
    const [thin, fat] = [noise(1500, 1), noise(1500, 2, 4)].map((moves) => pricesOf([...moves]));
    const config = configOf(
      { method: "parametric", distribution: "portfolio-t", window: 1500 },
      { thin: { positions: { A: 1 } }, fat: { positions: { B: 1 } } },
      { instruments: { A: { differences: true }, B: { differences: true } } },
    );
    const desk = await run(
      config,
      thin.map((A, t) => ({ A, B: fat[t] })),
    );
    const ratio = (portfolio) => desk.risk({ portfolio }).es / desk.risk({ portfolio }).var;
    // 1.146 under the normal, and 1.393 under a t with four degrees of freedom.
    expectBetween(ratio("thin"), 1.14, 1.18);
    expectBetween(ratio("fat"), 1.3, 1.5);
  });
});

describe("a book's parameters", () => {
  const vhs = { method: "vhs", distribution: "normal", universe: ["A", "B"] };

  test("do not depend on the other books, nor does a parent's figure on its child's", async () => {
    const alone = await run(configOf(vhs), rows);
    const among = await run(
      configOf(vhs, { another: { positions: { B: 5 } }, book: { positions, parent: "firm" }, firm: {} }),
      rows,
    );
    expect(among.risk({ portfolio: "book" }).var).toBe(alone.risk().var);
    expect(among.risk({ portfolio: "firm" }).var).toBe(alone.risk().var);
  });

  test("refilter a changed book, in a what-if as after the fill", async () => {
    const desk = await run(configOf(vhs));
    const trade = { portfolio: "book", symbol: "A", quantity: -300 };
    const [{ after }] = desk.queries.whatIf([trade]).portfolios;
    await desk.trade(trade);
    expect(desk.risk().var).toBe(after.var);
    const own = await run(configOf(vhs, { book: { positions: { B: -200 } } }));
    expectRelative(after.var, own.risk().var, 0.25);
  });

  test.each(["vhs", "naive"])(
    "under %s are borrowed by a new book, which is fitted within ten bars",
    async (method) => {
      const model = { ...vhs, method, refitEvery: 200 };
      const desk = await run(configOf(model, { old: { positions: { A: 1 } } }));
      await desk.reconfigure(configOf(model, { old: { positions: { A: 1 } }, book: { positions } }));
      expect(fitOf(desk)).toBeUndefined();
      expectRelative(desk.risk({ portfolio: "book" }).var, (await run(configOf(model))).risk().var, 0.25);
      await desk.bars(rows.slice(WINDOW + 1, WINDOW + 13));
      expect(fitOf(desk)).toBeDefined();
    },
  );

  test("are fitted to a book's fixed weights during its history", async () => {
    const desk = await run(configOf(vhs, { book: { capital: 1e6, weights: { A: 0.9, B: 0.1 } } }), first, true);
    expectRelative(fitOf(desk).weights[0].amount, 0.9, 1e-12);
  });

  test("of caviar serve a confidence that a reload adds", async () => {
    const desk = await run(configOf({ method: "caviar" }, undefined, { confidence: 0.99 }));
    await desk.reconfigure(configOf({ method: "caviar" }, undefined, { confidence: [0.95, 0.99] }));
    const { start, floor, intercept, persistence, rise, fall } = fitOf(desk).parameters[0].recursion;
    let level = start;
    const ratios = virtual.map((profit) => {
      const value = profit / grossAt(first.at(-1));
      const ratio = -value / Math.max(level, floor);
      level = intercept + persistence * level + (value < 0 ? fall : rise) * Math.abs(value);
      return ratio;
    });
    const fitted = level * grossAt(first.at(-1));
    const added = desk.risk({ confidence: 0.95 }).var;
    expectRelative(added, fitted * sortedTail(ratios, 0.05).var, 1e-9);
    expectRelative(desk.risk({ confidence: 0.99 }).var, Math.max(fitted, (added * 2.32634787) / 1.64485363), 1e-8);
  });
});

test("Cornish-Fisher with skew 0 and excess kurtosis 12 is never ok", async () => {
  const moves = Array.from({ length: WINDOW }, (_, t) => [1, -1][t % 30] ?? 0);
  const config = configOf(
    { method: "static", distribution: "cornish-fisher" },
    { book: { positions: { X: 1 } } },
    { instruments: { X: { differences: true } } },
  );
  const desk = await run(
    config,
    pricesOf(moves).map((X) => ({ X })),
  );
  expect(desk.risk()).toMatchObject({
    status: "incomplete",
    reason: expect.stringContaining("outside the Cornish-Fisher domain"),
    var: expect.closeTo(1, 9),
  });
});

test("the config's check warns of a method without a CDF, and refuses senseless keys", () => {
  const settings = (model) => settingsOf({ bar: "1d", ...configOf(model) });
  expect(doubts(settings({ method: "caviar" }).definition)).toMatchObject([
    { message: expect.stringContaining("no CDF") },
  ]);
  expect(() => settings({ method: "static", tail: "hill" })).toThrow("only with distribution: evt");
  expect(() => settings({ method: "historical", decay: 0.98, bands: true })).toThrow("no band");
  const universe = ["A", "B", ...Array.from({ length: 199 }, (_, i) => `S${i}`)];
  expect(() => settings({ method: "static", distribution: "multivariate-t", universe })).toThrow("at most 200 symbols");
});

test.each(["vhs", "garch-evt"])("%s: the level of a price in differences moves no figure", async (method) => {
  const moves = [...noise(WINDOW, 7)].map((move, t) => (t === 125 || t === 225 ? -15 : move));
  const prices = pricesOf(moves);
  const riskAt = async (level) => {
    const config = configOf(
      { method },
      { book: { positions: { S: 1 } } },
      { instruments: { S: { differences: true } } },
    );
    const shifted = prices.map((price) => ({ S: price - prices.at(-1) + level }));
    return (await run(config, shifted)).risk();
  };
  const [far, near] = [await riskAt(10_000), await riskAt(1)];
  expectRelative(near.var, far.var, 1e-3);
  expectRelative(near.es, far.es, 1e-3);
});

test("caviar: a jump in price differences counts in full towards ES", () => {
  const recursion = { intercept: 1, persistence: 0, rise: 0, fall: 0, inSquares: false, start: 1, floor: 0.25 };
  const returns = new Float64Array(200).fill(-6, 0, 1).fill(-4, 1, 2);
  expect(quantileRisk([{ probability: 0.01, recursion }], returns, [0.01], true).tails).toEqual([
    { quantile: 1, mean: 5 },
  ]);
});
