import { beforeAll, describe, expect, test } from "vitest";
import { MINUTE_MS } from "../../../src/market/time.js";
import { select, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";
import { World } from "../../support/world.js";

const SYMBOLS = { STOCK: { loading: 0.9999 }, FUTURE: { loading: 0.9999 }, COIN: { loading: 0.6, volatility: 0.002 } };
const option = { type: "call", underlying: "STOCK", strike: 100, expiry: "2024-02-16", volatility: 0.15 };
const CONFIG = {
  bar: "30m",
  session: "XNYS",
  horizons: [1, 4],
  instruments: { FUTURE: { session: "FX" }, COIN: { session: "24/7" }, CALL: { option } },
  models: { main: { method: "historical", window: 200, bands: false } },
  stress: { fall: { shocks: { STOCK: -0.01 }, propagate: true } },
  portfolios: {
    firm: {},
    stocks: { parent: "firm", positions: { STOCK: 100 } },
    coins: { parent: "firm", positions: { COIN: 50 } },
    futures: { positions: { FUTURE: 100 } },
    options: {},
    least: { optimise: "min-variance", symbols: ["STOCK", "COIN"], capital: 1e4 },
  },
};
const worldOf = () => new World(SYMBOLS, 30 * MINUTE_MS, 1);
const afterTrades = ({ queries }, portfolio, positions, choice) =>
  queries.whatIf(
    Object.entries(positions).map(([symbol, quantity]) => ({ portfolio, symbol, quantity })),
    choice,
  ).portfolios[0].after;

describe("at noon in New York", () => {
  const desk = new TestDesk(CONFIG);
  beforeAll(() => worldOf().runUntil(desk, 24 + 17 / 24), 120_000);
  const worthOf = (portfolio) => desk.risk({ portfolio }).value;

  test("a what-if in other hours gives the figure of the book that holds both", () => {
    const figure = desk.risk({ portfolio: "firm", horizon: "1" });
    expect(afterTrades(desk, "stocks", { COIN: 50 })).toMatchObject({ status: "ok", var: figure.var, es: figure.es });
  });

  test("a shock reaches other markets by their true betas", () => {
    const pnlOf = (portfolio) => desk.queries.stress(portfolio).scenarios[0].pnl;
    expectRelative(pnlOf("futures"), -0.01 * worthOf("futures"), 0.02);
    expectRelative(pnlOf("coins"), -0.01 * 1.2 * worthOf("coins"), 0.2);
  });

  test("the model's report and the optimiser know the correlation between markets", () => {
    expect(desk.queries.model("firm").correlations[0][1]).toBeCloseTo(0.6, 0.7);
    // With volatilities of 1 and 2 and a correlation of 0.6, the least variance holds 14/13 in the stock.
    const stock = desk.parts.books.named("least").holdings.find(({ contract }) => contract.symbol === "STOCK");
    expectRelative(stock.quantity * stock.contract.value, 1e4 * (14 / 13), 0.15);
  });

  test("a future hedges a short option's delta as its underlying would, and leaves its gamma", () => {
    const { exposure } = desk.parts.contracts.get("CALL");
    const hedgedWith = (symbol) => {
      const hedge = (1000 * exposure) / desk.parts.contracts.get(symbol).value;
      return afterTrades(desk, "options", { CALL: -1000, [symbol]: hedge }, { horizon: "4" }).var;
    };
    const ratio = hedgedWith("FUTURE") / hedgedWith("STOCK");
    expect(ratio).toBeGreaterThan(1);
    expect(hedgedWith("FUTURE")).toBeLessThan(
      0.3 * afterTrades(desk, "options", { CALL: -1000 }, { horizon: "4" }).var,
    );
  });

  test("each marginal volatility is the derivative of the whole", () => {
    const { contributions, volatility } = desk.queries.budget("firm");
    const { models, books, definition } = desk.parts;
    const { holdings } = books.named("firm");
    const { losses } = models.figure(models.official, holdings, definition.horizons[0], { name: "firm" }).horizonRisk;
    for (const [i, { contract, quantity }] of holdings.entries()) {
      const more = losses.volatility(holdings.with(i, { contract, quantity: quantity + 1e-4 }));
      expectRelative(contributions[i].marginal.volatility, (more - volatility) / 1e-4, 1e-3);
    }
  });
});

describe("a parent", () => {
  const models = { main: { method: "riskmetrics", window: 60, options: "delta" } };
  const { firm, stocks, coins } = CONFIG.portfolios;
  const config = { ...CONFIG, models, horizons: [1], portfolios: { firm, stocks, coins } };
  const firstOf = ({ events }, portfolio, status) => select(events, { type: "risk", portfolio, status })[0];

  test("warms for as long as its slowest child, also through restarts", async () => {
    const [steady, restarted, world] = [new TestDesk(config), new TestDesk(config), worldOf()];
    for (let days = 0.5; days < 11; days += 1.125) {
      for (const desk of [steady, restarted]) await world.runUntil(desk, days);
      restarted.restart();
    }
    expect(restarted.events).toEqual(steady.events);
    expect(firstOf(steady, "firm", "ok").time).toBe(firstOf(steady, "stocks", "ok").time);
    expect(firstOf(steady, "firm", "incomplete")).toBeUndefined();
  });

  test("keeps a cautious figure while a market that joins it warms", async () => {
    const [desk, world] = [new TestDesk({ ...config, instruments: {}, portfolios: { firm, stocks } }), worldOf()];
    await world.runUntil(desk, 9);
    await desk.reconfigure(config);
    await world.runUntil(desk, 9.75);
    const [figure, child] = ["firm", "stocks"].map((portfolio) => desk.risk({ portfolio }));
    expect(figure).toMatchObject({ status: "incomplete", reason: "COIN needs 25 more returns" });
    expect(figure.var).toBeGreaterThan(2 * child.var);
    await world.runUntil(desk, 14);
    expect(desk.risk({ portfolio: "firm" }).status).toBe("ok");
  });
});
