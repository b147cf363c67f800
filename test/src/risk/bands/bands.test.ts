import { describe, expect, test } from "vitest";
import { intervalAround } from "../../../../src/risk/bands/band.js";
import { quantileIntervals } from "../../../../src/risk/bands/order-statistics.js";
import { varParameter } from "../../../../src/risk/bands/var-parameter.js";
import { randomPrices, select, TestDesk } from "../../../support/desk.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";
import { draws, sampleOf, simulateGarch } from "../../../support/simulate.js";

const rows = randomPrices(["A", "B", "C"], 330);
const positions = { A: 300, B: -200, C: 150 };
const BOOTSTRAP = { method: "bootstrap", draws: 20 };
const CALL = {
  instruments: { CALL: { greeks: { underlying: "A", delta: 0.5, gamma: 0.05 } } },
  portfolios: { book: { positions: { CALL: 10, B: 5 } } },
};
const deskOf = (model, extra = {}) =>
  new TestDesk({
    models: { main: { window: 300, refitEvery: 20, ...model } },
    portfolios: { book: { positions } },
    ...extra,
  });

async function run(model, extra = {}, prices = rows) {
  const desk = deskOf(model, extra);
  await desk.bars(prices);
  return desk;
}

function expectBands(desk) {
  const figures = select(desk.events, { type: "risk" }).filter((figure) => figure.var !== undefined);
  expect(figures.length).toBeGreaterThan(20);
  for (const figure of figures) {
    expectBetween(figure.varLow / figure.var, 0.2, 1);
    expectBetween(figure.varHigh / figure.var, 1.005, 3);
  }
}

describe.each([
  { method: "fhs" },
  { method: "fhs", mean: "ar1", distribution: "skew-t", correlation: "dcc" },
  { method: "spherical", volatility: "ewma", correlation: "ccc" },
  { method: "parametric", distribution: "t" },
  { method: "historical" },
  { method: "historical", bands: BOOTSTRAP },
  { method: "spherical", bands: BOOTSTRAP },
  { method: "fhs", bands: BOOTSTRAP },
])("%j", (model) => {
  test("has a band on every bar despite gaps, and the same after a restart", async () => {
    const gapped = rows.map((row, t) => (t % 11 === 5 ? { ...row, B: undefined } : row));
    const whole = await run(model, {}, gapped);
    expectBands(whole);
    const broken = await run(model, {}, gapped.slice(0, 310));
    broken.restart();
    await broken.bars(gapped.slice(310));
    expect(broken.events).toEqual(whole.events);
  });
});

test.each(["fhs", "spherical", "parametric"])("%s has a band with its parameters on their bounds", async (method) => {
  let onBounds = 0;
  for (let seed = 1; seed <= 6; seed++) {
    const { normal } = draws(seed);
    let last = { A: 100, B: 100, C: 100 };
    const prices = rows.map(() => {
      last = Object.fromEntries(
        Object.entries(last).map(([symbol, price]) => [symbol, price * Math.exp(0.01 * normal())]),
      );
      return last;
    });
    const desk = await run({ method }, {}, prices);
    const { margins, joint } = desk.parts.models.official.main.forecaster.parameters;
    onBounds += Number(joint.a === 0 && margins.some(({ parameters }) => parameters.alpha === 0));
    expectBands(desk);
  }
  expect(onBounds).toBeGreaterThan(0);
});

test("bands leave the figures alone, widen with their confidence, and reach the budget", async () => {
  const desks = await Promise.all(
    [false, true, { confidence: 0.99 }].map((bands) => run({ method: "parametric", bands })),
  );
  const [off, usual, wide] = desks.map((desk) => desk.risk());
  expect(off).toEqual({ ...usual, varLow: undefined, varHigh: undefined });
  expectRelative(Math.log(wide.varHigh / wide.var) / Math.log(usual.varHigh / usual.var), 2.5758293 / 1.959964, 1e-6);
  expect(desks[1].queries.budget("book")).toMatchObject({ varLow: usual.varLow, varHigh: usual.varHigh });
});

test.each([{}, { method: "parametric", mean: "ar1" }, { method: "historical" }, { method: "static" }])(
  "%j has a band over several bars, which leaves that of one bar alone",
  async (model) => {
    const limits = [{ portfolio: "book", measure: "varHigh", horizon: 5, max: 1e9 }];
    const desk = await run(model, { horizons: [5, 1], limits });
    expectBands(desk);
    expect(desk.queries.limits()[0]).toMatchObject({ status: "ok", value: desk.risk({ horizon: "5" }).varHigh });
    expect(desk.risk({ horizon: "1" }).varHigh).toBe((await run(model)).risk().varHigh);
  },
);

test("only the bootstrap covers options, and ES", async () => {
  const plain = (await run({}, CALL)).risk();
  expect(plain.var).toBeGreaterThan(0);
  expect(plain.varHigh).toBeUndefined();
  const desk = await run({ bands: BOOTSTRAP }, CALL);
  expectBands(desk);
  const { esLow, es, esHigh } = desk.risk();
  expect(esLow < es && es < esHigh).toBe(true);
});

describe("a limit on varHigh", () => {
  const limits = (max) => [{ id: "upper", portfolio: "book", measure: "varHigh", max }];

  test("is breached by the band while VaR is within it", async () => {
    const first = rows.slice(0, 301);
    const { var: valueAtRisk, varHigh } = (await run({}, {}, first)).risk();
    const desk = await run({}, { limits: limits((valueAtRisk + varHigh) / 2) }, first);
    expect(select(desk.events, { kind: "limit" })).toMatchObject([{ severity: "critical", value: varHigh }]);
  });

  test("is incomplete while a proxy leaves the book without a band", async () => {
    const desk = await run({}, { limits: limits(1e9) });
    await desk.trade({ portfolio: "book", symbol: "NEW", quantity: 10, price: 50 });
    await desk.bar({ ...rows.at(-1), NEW: 50 });
    expect(desk.risk().varHigh).toBeUndefined();
    expect(desk.queries.limits()[0]).toMatchObject({ status: "incomplete", value: desk.risk().var });
  });

  test.each([
    [{ method: "riskmetrics" }, {}, "riskmetrics has none"],
    [{ bands: false }, {}, "bands are off"],
    [{}, CALL, "with options"],
  ])("is refused for %j and %j", (model, extra, reason) => {
    expect(() => deskOf(model, { ...extra, limits: limits(1) })).toThrow(reason);
  });
});

test.each([
  ["jackknife", "asymptotic, bootstrap"],
  [{ confidence: 95 }, "confidence"],
  [{ draws: 50 }, "only with method: bootstrap"],
])("bands: %j is refused", (bands, reason) => {
  expect(() => deskOf({ bands })).toThrow(reason);
});

test("the quantile's interval is at the binomial's ranks, and passes the worst loss in a short window", () => {
  const losses = (count) => Float64Array.from({ length: count }, (_, i) => -1 - i);
  // For 1,000 trials at 1%, P(X < 4) = 1.0%, P(X < 5) = 2.9%, P(X ≥ 17) = 2.6% and P(X ≥ 18) = 1.4%.
  const [{ low, high }] = quantileIntervals(losses(1000), [0.01], 0.95);
  expectBetween(-high, 4, 5);
  expectBetween(-low, 17, 18);
  expect(quantileIntervals(losses(100), [0.01], 0.95)[0].high).toBeGreaterThan(-1);
});

test("the VaR parameter is the true one times the squared quantile", () => {
  const { returns } = simulateGarch({ omega: 0.1, alpha: 0.15, beta: 0.75 }, 30_000, 1);
  const { quantile, margins } = varParameter(sampleOf([returns]), { volatility: "garch" }, 0.99);
  expectRelative(quantile, 2.3263, 0.02);
  expectRelative(margins.S0.alpha, 0.15 * 2.3263 ** 2, 0.1);
  expectRelative(margins.S0.beta, 0.75, 0.05);
});

test("a band is symmetric in logs, and that of a loss never reaches a sure gain", () => {
  const { low, high } = intervalAround(100, 20);
  expectRelative(low * high, 100 ** 2, 1e-12);
  expect(intervalAround(100, 500).low).toBe(0);
  expect(intervalAround(-100, 500).low).toBeLessThan(-100);
});
