// A row in the table of kinds is all that these tests add to the product.
import { describe, expect, test, vi } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { logReturns, randomPrices, select, sortedTail } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";
import { blackScholes } from "../../support/options.js";
import { ready } from "../engine/warm-desk.js";

vi.mock("../../../src/instruments/kinds.js", async (original) => ({
  KINDS: { ...(await original()).KINDS, ...(await import("./trial-kinds.js")) },
}));

const SYMBOLS = ["A", "B", "USDJPY"];
const rows = randomPrices(SYMBOLS, 225, 3).map((row, _, all) => ({ ...row, B: (row.B * all[200].A) / all[200].B }));
const [past, today] = [rows.slice(0, 201), rows[200]];
/** The bar of `today` ends on 20 July, and the option at the end of 8 August. */
const DAYS = 20;
const VOLATILITY = 0.2;
const terms = { receive: "A", deliver: "B", expiry: "2024-08-08", volatility: VOLATILITY };
const HELD = -30;

/** An exchange option is a call on one share, struck at the price of the other, at no interest. */
const priceOf = ({ A, B }, days = DAYS) =>
  blackScholes({ type: "call", strike: B, volatility: VOLATILITY, rate: 0, dividendYield: 0 }, A, days / 365).price;

/** Today's prices, after `size` times the simple returns. */
const moved = (returns, size = 1) =>
  Object.fromEntries(SYMBOLS.map((symbol) => [symbol, today[symbol] * (1 + size * (returns[symbol] ?? 0))]));

const scenarios = past
  .slice(1)
  .map((row, t) => Object.fromEntries(SYMBOLS.map((symbol) => [symbol, row[symbol] / past[t][symbol] - 1])));

// Derivatives along a move, by differences.
const STEP = 1e-3;
const slope = (returns) => (priceOf(moved(returns, STEP)) - priceOf(moved(returns, -STEP))) / (2 * STEP);
const curvature = (returns) =>
  (priceOf(moved(returns, 10 * STEP)) - 2 * priceOf(today) + priceOf(moved(returns, -10 * STEP))) / (10 * STEP) ** 2;
const theta = priceOf(today, DAYS - 1) - priceOf(today);
const deltas = { A: slope({ A: 0.01 }) / 0.01 / today.A, B: slope({ B: 0.01 }) / 0.01 / today.B };

const PROFITS = {
  full: (returns) => priceOf(moved(returns), DAYS - 1) - priceOf(today),
  "delta-gamma": (returns) => theta + slope(returns) + curvature(returns) / 2,
  delta: slope,
};

const configOf = ({ instrument, model, positions = { X: HELD }, ...rest } = {}) => ({
  instruments: { X: { multiplier: 100, exchange: terms, ...instrument } },
  models: { main: { method: "historical", window: 200, ...model } },
  portfolios: { book: { positions } },
  ...rest,
});

describe.each([
  ["two factors", undefined, () => 1],
  ["two factors and an exchange rate", "JPY", ({ USDJPY }) => 1 / USDJPY],
])("an option on %s", (_, currency, rateAt) => {
  const instrument = { currency };
  const worth = (prices, days) => 100 * priceOf(prices, days) * rateAt(prices);

  test.each(Object.keys(PROFITS))("has the VaR, ES and components of its %s profits in past bars", async (options) => {
    const desk = await ready(configOf({ instrument, model: { options }, positions: { X: HELD, B: 7 } }), past);
    const ofOption = scenarios.map(
      (returns) => -HELD * (100 * (priceOf(today) + PROFITS[options](returns)) * rateAt(moved(returns)) - worth(today)),
    );
    const losses = ofOption.map((loss, s) => loss - 7 * today.B * scenarios[s].B);
    const tail = sortedTail(losses, 0.01);
    expectRelative(desk.risk().value, HELD * worth(today) + 7 * today.B, 1e-12);
    expectRelative(desk.risk().var, tail.var, 1e-6);
    expectRelative(desk.risk().es, tail.es, 1e-6);
    const [worst, second] = [...losses.keys()].sort((s, t) => losses[t] - losses[s]);
    const { contributions } = desk.queries.budget("book");
    expectRelative(contributions[1].es, (ofOption[worst] + ofOption[second]) / 2, 1e-6);
  });

  test("has the closed-form VaR and components of its deltas", async () => {
    const model = { method: "riskmetrics", decay: 0.9, options: "delta" };
    const desk = await ready(configOf({ instrument, model, positions: { X: HELD, B: 7 } }), past);
    const money = HELD * 100 * rateAt(today);
    const option = [money * deltas.A * today.A, money * deltas.B * today.B, currency ? -money * priceOf(today) : 0];
    const book = option.with(1, option[1] + 7 * today.B);
    const volatility = Math.sqrt(covariance(book, book));
    expectRelative(desk.risk().var, NORMAL_99 * volatility, 1e-6);
    const { contributions } = desk.queries.budget("book");
    expectRelative(contributions[1].var, (NORMAL_99 * covariance(option, book)) / volatility, 1e-6);
  });

  test("is revalued in full under stress, whatever the model's treatment", async () => {
    const shocks = { A: 0.1, B: -0.2, USDJPY: 0.05 };
    const desk = await ready(configOf({ instrument, model: { options: "delta" }, stress: { x: { shocks } } }), past);
    const pnlOf = (returns) => HELD * (worth(moved(returns)) - worth(today));
    const report = desk.queries.stress("book");
    expectRelative(report.scenarios[0].pnl, pnlOf(shocks), 1e-10);
    expectRelative(report.worstBars[0].pnl, Math.min(...scenarios.map(pnlOf)), 1e-10);
  });

  test("gains the change in its price, and a fill the distance from its own", async () => {
    const desk = await ready(configOf({ instrument }), past);
    await desk.trade({ portfolio: "book", symbol: "X", quantity: 4, price: 2 });
    const [outcome] = select(await desk.bar(rows[201]), { type: "outcome" });
    const pnl = HELD * (worth(rows[201], DAYS - 1) - worth(today));
    expectRelative(outcome.pnl, pnl, 1e-10);
    expectRelative(desk.risk().dayPnl, pnl + 4 * (worth(rows[201], DAYS - 1) - 200 * rateAt(rows[201])), 1e-10);
  });

  test("can be proposed before it is held", async () => {
    const desk = await ready(configOf({ instrument, positions: { A: 1, B: 1, USDJPY: 1 } }), past);
    const closing = SYMBOLS.map((symbol) => ({ portfolio: "book", symbol, quantity: -1 }));
    const [{ after }] = desk.queries.whatIf([
      ...closing,
      { portfolio: "book", symbol: "X", quantity: HELD },
    ]).portfolios;
    const losses = scenarios.map((returns) => -HELD * (worth(moved(returns), DAYS - 1) - worth(today)));
    expectRelative(after.var, sortedTail(losses, 0.01).var, 1e-9);
  });
});

const NORMAL_99 = 2.3263478740408408;
const CHI_SQUARE_99 = 6.634896601021214;

/** RiskMetrics' covariance at a decay of 0.9, of two sets of amounts in the symbols' log returns. */
function covariance(first, second) {
  const returns = SYMBOLS.map((symbol) => logReturns(past, symbol));
  const profit = (amounts, t) => amounts.reduce((sum, amount, i) => sum + amount * returns[i][t], 0);
  return returns[0].reduce((sum, _, t) => 0.9 * sum + 0.1 * profit(first, t) * profit(second, t), 0);
}

test("hedged in both shares, its cross gamma leaves a chi-square loss in their relative return", async () => {
  const positions = { X: HELD, A: -HELD * 100 * deltas.A, B: -HELD * 100 * deltas.B };
  const desk = await ready(configOf({ model: { method: "riskmetrics", decay: 0.9 }, positions }), past);
  const gamma = curvature({ A: 0.01 }) / 0.01 ** 2;
  const variance = covariance([1, -1], [1, -1]);
  expectRelative(desk.risk().var, -HELD * 100 * (theta + (gamma * variance * CHI_SQUARE_99) / 2), 1e-5);
});

test.each([
  [{ method: "historical", decay: 0.98 }, ["var", "es"]],
  [{ method: "vhs" }, ["var", "es"]],
  [{ method: "fhs", bands: "asymptotic" }, ["var", "varLow", "varHigh"]],
  [{ method: "parametric", bands: "asymptotic" }, ["var", "varLow", "varHigh"]],
])("by delta alone under %j, it is the shares that it stands for", async (model, keys) => {
  const portfolios = {
    option: { positions: { X: HELD } },
    shares: { positions: { A: HELD * 100 * deltas.A, B: HELD * 100 * deltas.B } },
  };
  const desk = await ready(configOf({ model: { ...model, options: "delta" }, portfolios }), past);
  const [option, shares] = Object.keys(portfolios).map((portfolio) => desk.risk({ portfolio }));
  for (const key of keys) expectRelative(option[key], shares[key], 1e-5, key);
});

test("a split of its second share changes nothing, nor does a restart or a new volatility after it", async () => {
  const config = configOf();
  const withSplit = (volatility) => ({
    ...config,
    instruments: { X: { multiplier: 100, exchange: { ...terms, volatility } }, B: { splits: { "2024-07-21": 4 } } },
  });
  const desk = await ready(withSplit(0.3), past);
  await desk.bars(rows.slice(201, 204).map((row) => ({ ...row, B: row.B / 4 })));
  desk.restart();
  await desk.reconfigure(withSplit(VOLATILITY));
  expectRelative(desk.risk().value, HELD * 100 * priceOf(rows[203], DAYS - 3), 1e-10);
});

test("it is settled at what the exchange is worth, and then has no value", async () => {
  const desk = await ready(configOf(), rows.slice(0, 220));
  const [outcome] = select(await desk.bar({ A: 130, B: 120 }), { type: "outcome" });
  expectRelative(outcome.pnl, HELD * 100 * (10 - priceOf(rows[219], 1)), 1e-10);
  expect(desk.risk()).toMatchObject({ value: 0, var: 0 });
});

test("while one share has no history, its proxy is the loss when the two move apart", async () => {
  const portfolios = { book: { positions: { X: HELD } }, share: { positions: { B: 1 } } };
  const desk = await ready(configOf({ portfolios }), [...past.slice(0, 200).map(({ A }) => ({ A })), today]);
  const fall = -desk.risk({ portfolio: "share" }).var / today.B;
  const { status, var: valueAtRisk } = desk.risk({ portfolio: "book" });
  expect(status).toBe("incomplete");
  expectRelative(valueAtRisk, -HELD * 100 * PROFITS.full({ A: 1 / (1 + fall) - 1, B: fall }), 1e-9);
});

test.each([
  ["historical", ["A"]],
  ["historical", ["A", "B"]],
  ["riskmetrics", ["A", "B"]],
])("under %s, a linear kind on %j bears risk only until it expires", async (method, symbols) => {
  const expiry = "2024-07-21";
  const legs = symbols.map((underlying) => [`leg ${underlying}`, { greeks: { underlying, delta: 1, expiry } }]);
  const desk = await ready(
    {
      horizons: [5],
      models: { main: { method, window: 200, options: "delta" } },
      instruments: { SUM: { basket: { symbols, expiry } }, ...Object.fromEntries(legs) },
      portfolios: {
        basket: { positions: { SUM: 1 } },
        legs: { positions: Object.fromEntries(legs.map(([name]) => [name, 1])) },
        shares: { positions: Object.fromEntries(symbols.map((symbol) => [symbol, 1])) },
      },
    },
    past,
  );
  const varOf = (portfolio) => desk.risk({ portfolio }).var;
  expectRelative(varOf("basket"), varOf("legs"), 1e-12);
  expect(varOf("basket")).toBeLessThan(0.9 * varOf("shares"));
});

test.each([
  [{ instrument: { differences: true } }, "an exchange option follows its underlying"],
  [{ instrument: { greeks: { underlying: "A", delta: 1 } } }, "give either greeks or exchange"],
  [{ instrument: { exchange: { ...terms, deliver: "X" } } }, "the underlying cannot itself be an exchange option"],
  [{ stress: { x: { shocks: { X: -0.1 } } } }, "is an exchange option: shock its underlying"],
  [{ model: { universe: ["A"] } }, "leaves out B"],
  [{ model: { method: "spherical" } }, "would ignore the options' gamma"],
])("the config %j is refused", (changes, fault) => {
  expect(() => settingsOf({ bar: "1d", ...configOf(changes) })).toThrow(fault);
});
