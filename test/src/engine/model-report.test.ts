import { expect, test } from "vitest";
import { MAX_REPORTED_SYMBOLS } from "../../../src/engine/queries/model.js";
import { estimatesIn } from "../../../src/risk/estimates.js";
import { logReturns, randomPrices, select, TestDesk } from "../../support/desk.js";

const portfolios = { book: { positions: { AAA: 100, CCC: -50 } }, other: { positions: { BBB: 1 } } };

test("RiskMetrics reports the exponentially weighted moments of the book's own symbols", async () => {
  const desk = new TestDesk({ models: { main: { method: "riskmetrics", window: 300 } }, portfolios });
  const rows = randomPrices(["AAA", "BBB", "CCC"], 310);
  await desk.bars(rows.slice(0, 101));
  expect(desk.queries.model("book")).toMatchObject({ returnsMissing: 200, symbols: [], estimates: [] });
  await desk.bars(rows.slice(101));
  const [a, c] = ["AAA", "CCC"].map((symbol) => logReturns(rows, symbol));
  const ewma = (x, y) => x.reduce((level, value, t) => 0.94 * level + 0.06 * value * y[t], 0);
  const { symbols, correlations, estimates } = desk.queries.model("book");
  expect(symbols).toEqual([
    { symbol: "AAA", unit: "return", volatility: expect.closeTo(Math.sqrt(ewma(a, a)), 8) },
    { symbol: "CCC", unit: "return", volatility: expect.closeTo(Math.sqrt(ewma(c, c)), 8) },
  ]);
  expect(correlations[0]).toEqual([1, expect.closeTo(ewma(a, c) / Math.sqrt(ewma(a, a) * ewma(c, c)), 6)]);
  expect(estimates.map(({ subject }) => subject)).toEqual(["AAA", "CCC", "correlation"]);
  expect(estimates[0].values).toEqual({ omega: 0, alpha: expect.closeTo(0.06, 12), beta: 0.94 });
});

test("a large book's report keeps its largest exposures", async () => {
  const names = Array.from({ length: MAX_REPORTED_SYMBOLS + 2 }, (_, i) => `S${10 + i}`);
  const positions = Object.fromEntries(names.map((name, i) => [name, i < 2 ? 1 : -100]));
  const desk = new TestDesk({
    models: { main: { method: "riskmetrics", window: 50 } },
    portfolios: { book: { positions } },
  });
  await desk.bars(randomPrices(names, 52), true);
  const { symbols, symbolsLeftOut } = desk.queries.model("book");
  expect([symbols.map(({ symbol }) => symbol), symbolsLeftOut]).toEqual([names.slice(2), 2]);
});

test("a method on the book gives that book's parameters, and disowns the moments", async () => {
  const desk = new TestDesk({ models: { main: { method: "vhs", window: 300 } }, portfolios });
  await desk.bars(randomPrices(["AAA", "BBB", "CCC"], 302), true);
  const [book, other] = ["book", "other"].map((name) => desk.queries.model(name));
  expect(book).toMatchObject({ hasOwnMoments: false, estimates: [{ values: { beta: expect.any(Number) } }] });
  expect(book.estimates[0].values).not.toEqual(other.estimates[0].values);
});

test("draws are given by their mean, and matrices are left out", () => {
  const model = { target: Float64Array.of(1), draws: [{ phi: 0.5 }, { phi: 1 }], isTrusted: true };
  expect(estimatesIn("book", model)).toEqual([{ subject: "book, posterior mean", values: { phi: 0.75 } }]);
});

test("the lights count the chosen series' violations in the rolling window", async () => {
  const models = { main: { method: "historical", window: 40 }, rival: { method: "riskmetrics", window: 40 } };
  const desk = new TestDesk({ models, portfolios, confidence: [0.95, 0.9], backtest: { window: 30 } });
  await desk.bars(randomPrices(["AAA", "BBB", "CCC"], 120));
  const choice = { model: "rival", confidence: 0.9 };
  const violationsOf = (portfolio) =>
    select(select(desk.events, { type: "outcome", portfolio, ...choice }).slice(-30), { violation: true }).length;
  expect(desk.queries.lights(choice).lights).toMatchObject(
    ["book", "other"].map((portfolio) => ({
      portfolio,
      observations: 30,
      violations: violationsOf(portfolio),
      zone: "green",
    })),
  );
  expect(desk.queries.lights({}).lights[0].zone).toBeUndefined();
});
