import { expect, test } from "vitest";
import { TestDesk } from "../../../support/desk.js";
import { expectAbsolute, expectBetween, expectRelative } from "../../../support/numbers.js";
import { draws } from "../../../support/simulate.js";

const NORMAL_99 = 2.3263;

function pricesFrom(bars, nextReturns) {
  const prices = {};
  return Array.from({ length: bars + 1 }, () => {
    for (const [symbol, simple] of Object.entries(nextReturns())) prices[symbol] = (prices[symbol] ?? 1) * (1 + simple);
    return { ...prices };
  });
}

async function tenDays(model, rows, amounts, extra = {}) {
  const positions = (side) =>
    Object.fromEntries(
      Object.entries(amounts).map(([symbol, money]) => [symbol, (side * money) / rows.at(-1)[symbol]]),
    );
  const desk = new TestDesk({
    horizons: [10],
    models: { main: { window: rows.length - 1, ...model } },
    portfolios: { bought: { positions: positions(1) }, sold: { positions: positions(-1) } },
    ...extra,
  });
  await desk.bars(rows.slice(0, -1), true);
  await desk.bar(rows.at(-1));
  return desk;
}

test("historical gives either side of an index hedge the risk of its tracking error", async () => {
  const { normal } = draws(1);
  const stocks = Array.from({ length: 8 }, (_, i) => `S${i}`);
  const rows = pricesFrom(2000, () => {
    const market = 0.01 * normal();
    const returns = stocks.map((symbol) => [symbol, market + 0.015 * normal()]);
    const basket = returns.reduce((total, [, simple]) => total + simple, 0) / stocks.length;
    return { ...Object.fromEntries(returns), INDEX: basket + 0.0003 * normal() };
  });
  const amounts = { ...Object.fromEntries(stocks.map((symbol) => [symbol, 125_000])), INDEX: -1e6 };
  const desk = await tenDays({ method: "historical" }, rows, amounts);
  // The index is rebalanced daily and the stocks are not, which adds √(45 · 7 / 64) · 0.015² to the tracking error.
  const truth = NORMAL_99 * 1e6 * Math.hypot(Math.sqrt(10) * 0.0003, Math.sqrt((45 * 7) / 64) * 0.015 ** 2);
  for (const portfolio of ["bought", "sold"]) expectRelative(desk.risk({ portfolio }).var, truth, 0.1);
});

test("a flat triangle of currencies stays flat", async () => {
  const { normal } = draws(2);
  const rows = pricesFrom(500, () => {
    const [euro, pound] = [0.005 * normal(), 0.005 * normal()];
    return { EURUSD: euro, GBPUSD: pound, EURGBP: (1 + euro) / (1 + pound) - 1 };
  });
  const amounts = { EURUSD: 1e6, EURGBP: -1e6 / rows.at(-1).GBPUSD };
  const extra = { currency: "USD", instruments: { EURGBP: { currency: "GBP" } } };
  const desk = await tenDays({ method: "historical" }, rows, amounts, extra);
  // The two rates' covariance over ten days is worth 250.
  for (const portfolio of ["bought", "sold"]) expectBetween(desk.risk({ portfolio }).var, 0, 20);
});

test.each([
  { method: "fhs" },
  { method: "fhs", volatility: "egarch" },
  { method: "historical", decay: 0.99 },
  { method: "copula", paths: 1000 },
  { method: "parametric", distribution: "skew-t", paths: 1000 },
  { method: "orthogonal-evt", mean: "zero", paths: 1000 },
  { method: "msf-sbekk", mean: "zero", draws: 20, paths: 1000 },
  { method: "sv-garch", mean: "zero", draws: 20, paths: 1000 },
  { method: "vhs" },
])("%j expects no gain from a volatile stock", async (model) => {
  const { normal } = draws(3);
  const { parts } = await tenDays(
    model,
    pricesFrom(300, () => ({ A: 0.05 * normal() })),
    { A: 1 },
  );
  const holdings = parts.contracts.hold([["A", 1]]);
  const figure = parts.models.figure(parts.models.official, holdings, parts.definition.horizons[0], { name: "bought" });
  const { scenarios, volatility } = figure.horizonRisk.losses.law(holdings);
  expect(volatility).toBeGreaterThan(0);
  expectAbsolute(scenarios.reduce((a, b) => a + b) / scenarios.length / volatility, 0, 0.02);
});
