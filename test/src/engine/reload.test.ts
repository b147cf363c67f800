import { describe, expect, test } from "vitest";
import { select, TestDesk } from "../../support/desk.js";
import { DAY_MS, historical, last, ready } from "./warm-desk.js";

describe("the day's profit", () => {
  const base = {
    bar: "1h",
    portfolios: { book: { parent: "firm", positions: { A: 10 } }, other: { positions: { B: 1 } }, firm: {} },
    limits: [{ portfolio: "firm", measure: "dayLoss", max: 1000 }],
  };
  const prices = (A) => ({ A, B: 50, USDJPY: 150 });
  const inDollars = { currency: "USD" };

  /** Has lost 10 × 5 on its shares, and 4 × 1 on a sale below the close. */
  async function losing() {
    const desk = new TestDesk(base);
    await desk.bar(prices(100));
    await desk.trade({ portfolio: "book", symbol: "A", quantity: -4, price: 94 });
    await desk.bar(prices(95));
    return desk;
  }

  test("follows a corrected multiplier", async () => {
    const desk = await losing();
    await desk.reconfigure({ ...base, instruments: { A: { multiplier: 50 } } });
    expect(desk.risk({ portfolio: "firm" }).dayPnl).toBeCloseTo(-54 * 50, 9);
    expect(desk.queries.limits()).toMatchObject([{ level: "critical" }]);
  });

  test("of a book of weights does not, as it holds the same money", async () => {
    const config = { bar: "1h", portfolios: { book: { weights: { A: 1 }, capital: 1000 } } };
    const desk = new TestDesk(config);
    await desk.bars([{ A: 100 }, { A: 90 }, { A: 81 }]);
    await desk.reconfigure({ ...config, instruments: { A: { multiplier: 50 } } });
    expect(desk.risk().dayPnl).toBeCloseTo(-200, 9);
  });

  test.each([
    ["the books' currency", { currency: "JPY", instruments: { A: inDollars, B: inDollars } }, 150],
    ["an instrument's currency", { instruments: { A: { currency: "JPY" } } }, 1 / 150],
  ])("is unknown until the next day after a change of %s", async (_, change, rate) => {
    const desk = await losing();
    await desk.reconfigure({ ...base, ...change });
    desk.restart();
    await desk.bar(prices(95));
    expect(desk.risk({ portfolio: "firm" }).dayPnl).toBeUndefined();
    expect(desk.queries.limits()).toMatchObject([{ status: "incomplete", level: "unknown" }]);
    await desk.bars(Array(21).fill(prices(95)));
    await desk.bar(prices(96));
    expect(desk.risk({ portfolio: "firm" }).dayPnl).toBeCloseTo(6 * rate, 9);
    expect(desk.queries.limits()).toMatchObject([{ status: "ok", level: "ok" }]);
  });

  test("stays known in a book whose own instruments are unchanged", async () => {
    const desk = await losing();
    await desk.reconfigure({ ...base, instruments: { A: { currency: "JPY" } } });
    expect(desk.risk({ portfolio: "other" }).dayPnl).toBe(0);
  });

  test("is unknown after a fill whose exchange rate has no price yet", async () => {
    const desk = new TestDesk({ ...base, instruments: { C: { currency: "EUR" } } });
    await desk.trade({ portfolio: "book", symbol: "C", quantity: 1000, price: 100 });
    await desk.bar({ ...prices(100), C: 90 });
    await desk.bar({ ...prices(100), C: 90, EURUSD: 1.1 });
    expect(desk.risk({ portfolio: "firm" }).dayPnl).toBeUndefined();
    expect(desk.queries.limits()).toMatchObject([{ level: "unknown" }]);
  });
});

test.each([
  ["multiplier", { multiplier: 50 }],
  ["currency", { currency: "EUR" }],
  ["quotation", { inverted: true }],
  ["hours", { session: "FX" }],
])("a forecast is not scored on an instrument whose %s has changed since", async (_, A) => {
  const config = { models: historical, portfolios: { book: { positions: { A: 10 } }, other: { positions: { B: 1 } } } };
  const desk = await ready(config);
  await desk.reconfigure({ ...config, instruments: { A } });
  const events = await desk.bar({ ...last, A: 0.999 * last.A, EURUSD: 1.1 });
  expect(select(events, { type: "outcome" }).map(({ portfolio }) => portfolio)).toEqual(["other"]);
  expect(desk.parts.allSeries.map(({ backtests }) => backtests[0].state.unscored)).toEqual([1, 0]);
});

describe("after a split", () => {
  const config = (multiplier, terms) => ({
    instruments: {
      A: { splits: { "2024-01-02": 2 } },
      CALL: {
        multiplier,
        option: { type: "call", underlying: "A", strike: 80, expiry: "2024-02-01", volatility: 0.01, ...terms },
      },
    },
    portfolios: { book: { positions: { CALL: 1 } } },
  });

  test.each([
    ["a new volatility keeps the old strike's meaning", config(100, { volatility: 0.02 })],
    ["a new strike is in new shares", config(200, { strike: 40 })],
  ])("%s", async (_, changed) => {
    const desk = new TestDesk(config(100));
    await desk.bars([{ A: 100 }, { A: 50 }]);
    expect(desk.risk().value).toBeCloseTo(2000, 6);
    await desk.reconfigure(changed);
    expect(desk.risk().value).toBeCloseTo(2000, 6);
  });

  test("declaring it too late is said to change nothing", async () => {
    const portfolios = { book: { positions: { A: 10 } } };
    const desk = new TestDesk({ portfolios });
    await desk.bars([{ A: 100 }, { A: 50 }]);
    await desk.reconfigure({ portfolios, instruments: { A: { splits: { "2024-01-02": 2, "2024-01-09": 3 } } } });
    expect(desk.risk().value).toBe(500);
    const warnings = desk.audit.filter(({ detail }) => detail.includes("not applied"));
    expect(warnings).toMatchObject([{ subject: "A", detail: expect.stringContaining("2024-01-02") }]);
  });
});

test.each([
  ["its amount", {}, { max: 200 }, 5000],
  ["the currency", { currency: "EUR" }, {}, 100],
  ["its measure", {}, { measure: "net" }, 100],
  ["its portfolio", {}, { portfolio: "other" }, 100],
])("a temporary limit outlasts a change of %s only if it still means the same", async (_, change, edit, max) => {
  const limit = { id: "L", portfolio: "book", measure: "gross", max: 100 };
  const portfolios = { book: { positions: { A: 10 } }, other: {} };
  const desk = new TestDesk({ portfolios, limits: [limit] });
  await desk.bar({ A: 100 });
  await desk.give({
    kind: "request-limit",
    by: "desk",
    comment: "",
    limit: "L",
    max: 5000,
    expiresMs: desk.nowMs + DAY_MS,
  });
  await desk.give({ kind: "approve-limit", by: "risk", comment: "", id: "T1" });
  await desk.reconfigure({ portfolios, limits: [{ ...limit, ...edit }], ...change });
  expect(desk.queries.limits()).toMatchObject([{ max }]);
});

test.each([
  [{ options: "delta" }, true],
  [{ universe: ["A", "B"] }, true],
  [{ refitEvery: 7 }, false],
])("a model that takes %j starts its backtest and its ranking anew: %s", async (change, startsAnew) => {
  const configWith = (changed) => ({
    models: {
      main: { method: "historical", window: 190, options: "full", ...changed },
      other: { method: "historical", window: 190 },
    },
    portfolios: { book: { positions: { A: 10 } } },
  });
  const desk = await ready(configWith({}));
  const counts = () => [
    ...desk.queries.backtests().map(({ observations }) => observations),
    desk.queries.rankings()[0].observations,
  ];
  expect(counts()).toEqual([10, 10, 10]);
  await desk.reconfigure(configWith(change));
  expect(counts()).toEqual(startsAnew ? [0, 10, 0] : [10, 10, 10]);
});

test("a stored model whose keys are in another order keeps its fit, and is no change", async () => {
  const config = {
    models: { main: { method: "historical", window: 190 } },
    portfolios: { book: { positions: { A: 10 } } },
  };
  const desk = await ready(config);
  const state = desk.engine.save();
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  const models = JSON.parse(JSON.stringify(state.definition.models, reversed));
  const runners = new Map([["main", { ...state.parts.models.runners.get("main"), definition: models[0] }]]);
  desk.resume({ ...state, parts: { ...state.parts, models: { ...state.parts.models, runners } } });
  expect(desk.engine.save().parts.models.runners.get("main").forecaster).toBeDefined();
  desk.resume({ ...state, definition: { ...state.definition, models } });
  await desk.reconfigure(config);
  expect(desk.audit).toEqual([]);
});
