import { describe, expect, test } from "vitest";
import { mean } from "../../../../src/math/moments.js";
import { START_MS, select } from "../../../support/desk.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";
import { blackScholes } from "../../../support/options.js";
import { garchPath, noise, simulateGarch } from "../../../support/simulate.js";
import { blended, CAPITAL, MARGIN, median, NORMAL_VAR, pricesFrom, weighted } from "./rig.js";

const DAY_MS = 86_400_000;
const seeds = Array.from({ length: 12 }, (_, i) => i + 1);
const eachAlone = (symbols) => Object.fromEntries(symbols.map((symbol) => [symbol, weighted({ [symbol]: 1 })]));

describe.each([
  ["normal", undefined, NORMAL_VAR],
  ["t(5)", 5, 2.6065],
])("on a GJR process with %s shocks", async (_, nu, quantile) => {
  test("VaR is near the truth, its band holds that, and its CDF is uniform", async () => {
    const paths = Object.fromEntries(seeds.map((seed) => [`S${seed}`, simulateGarch({ ...MARGIN, nu }, 1200, seed)]));
    const rows = pricesFrom(
      Object.fromEntries(Object.entries(paths).map(([symbol, { returns }]) => [symbol, returns])),
    );
    const desk = await blended({ portfolios: eachAlone(Object.keys(paths)) }, rows.slice(0, -1), { window: 1000 });
    const figures = Object.entries(paths).flatMap(([portfolio, { variances }]) =>
      select(desk.events, { type: "risk", portfolio }).map((figure, t) => ({
        ...figure,
        truth: -CAPITAL * Math.expm1(-quantile * Math.sqrt(variances[1000 + t])),
      })),
    );
    expectBetween(median(figures.map((figure) => figure.var / figure.truth)), 0.95, 1.07);
    expectBetween(
      mean(figures.map(({ varLow, varHigh, truth }) => Number(varLow < truth && truth < varHigh))),
      0.9,
      0.995,
    );
    const results = desk.queries.backtests().map(({ tests }) => tests.duEscanciano?.result);
    expect(results.filter((result) => result === "not rejected").length).toBeGreaterThan(8);
  });
});

test("the band is wider where the tail has a single scenario", async () => {
  const rows = pricesFrom({ A: simulateGarch(MARGIN, 500, 1).returns });
  const desk = await blended({ confidence: [0.99, 0.998], portfolios: eachAlone(["A"]) }, rows);
  const [usual, extreme] = [0.99, 0.998].map((confidence) => desk.risk({ confidence }));
  expect(extreme.varHigh / extreme.var).toBeGreaterThan(Math.max(1.3, usual.varHigh / usual.var));
});

test("the band of ten bars holds the true VaR", async () => {
  const returns = Object.fromEntries(seeds.map((seed) => [`S${seed}`, noise(700, seed).map((shock) => 0.01 * shock)]));
  const desk = await blended({ horizons: [10], portfolios: eachAlone(Object.keys(returns)) }, pricesFrom(returns));
  const truth = -CAPITAL * Math.expm1(-NORMAL_VAR * 0.01 * Math.sqrt(10));
  const figures = select(desk.events, { type: "risk" });
  expectRelative(median(figures.map((figure) => figure.var)), truth, 0.05);
  expectBetween(mean(figures.map(({ varLow, varHigh }) => Number(varLow < truth && truth < varHigh))), 0.9, 0.999);
});

test("a position's component follows today's volatility, and not the window's", async () => {
  const [A, B] = [1, 2].map((seed) => garchPath(MARGIN, noise(501, seed)).returns);
  for (let t = 485; t < 501; t++) A[t] *= 4;
  const desk = await blended({ portfolios: { book: weighted({ A: 1, B: 1 }) } }, pricesFrom({ A, B }));
  const shares = desk.queries.budget("book").contributions.map(({ share }) => share.var);
  expect(shares[0]).toBeGreaterThan(0.7);
  expectRelative(shares[0] + shares[1], 1, 1e-9);
});

describe("options", () => {
  const rows = pricesFrom({ A: noise(500, 1).map((shock) => 0.01 * shock) });
  const [spot, nowMs] = [rows[500].A, START_MS + 501 * DAY_MS];
  const callIn = (days) => ({
    type: "call",
    underlying: "A",
    strike: spot,
    expiry: new Date(nowMs + days * DAY_MS).toISOString(),
    volatility: 0.2,
  });
  const priceOf = (level, days) => blackScholes({ ...callIn(0), rate: 0, dividendYield: 0 }, level, days / 365).price;
  const ready = () =>
    blended(
      {
        horizons: [1, 10],
        instruments: {
          LONG: { option: callIn(60) },
          BRIEF: { option: callIn(4) },
          SURE: { option: { ...callIn(4), strike: 1 } },
        },
        portfolios: {
          share: { positions: { A: 1 } },
          call: { positions: { LONG: 1 } },
          brief: { positions: { BRIEF: 1 } },
          hedgedForFour: { positions: { A: 1, SURE: -1 } },
        },
      },
      rows,
    );

  test.each([1, 10])("a call's VaR over %i bars is its loss at the share's VaR", async (bars) => {
    const desk = await ready();
    const [share, call] = ["share", "call"].map((portfolio) => desk.risk({ portfolio, horizon: `${bars}` }).var);
    expectRelative(call, priceOf(spot, 60) - priceOf(spot - share, 60 - bars), 1e-6);
  });

  test("one that expires within the horizon loses its premium at most, and hedges only until then", async () => {
    const desk = await ready();
    const varOf = (portfolio) => desk.risk({ portfolio, horizon: "10" }).var;
    expectRelative(varOf("brief"), priceOf(spot, 4), 1e-6);
    expectRelative(varOf("hedgedForFour") / varOf("share"), Math.sqrt(0.6), 0.12);
  });
});
