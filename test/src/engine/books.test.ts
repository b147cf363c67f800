import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { logReturns, START_MS, select, sortedTail, TestDesk } from "../../support/desk.js";
import { expectAbsolute, expectBetween, expectRelative } from "../../support/numbers.js";
import { blackScholes } from "../../support/options.js";
import { DAY_MS, historical, last, ready, rows } from "./warm-desk.js";

test("a parent holds its children's positions, and its ES is at most the sum of theirs", async () => {
  const quantities = fc.record({
    A: fc.integer({ min: -99, max: 99 }),
    B: fc.integer({ min: -99, max: 99 }),
    C: fc.integer({ min: 1, max: 99 }),
  });
  await fc.assert(
    fc.asyncProperty(
      quantities,
      quantities,
      fc.constantFrom("fhs", "historical", "riskmetrics"),
      async (x, y, method) => {
        const portfolios = {
          x: { parent: "desk", positions: x },
          y: { parent: "desk", positions: y },
          desk: { parent: "firm" },
          firm: {},
          same: { positions: { A: x.A + y.A, B: x.B + y.B, C: x.C + y.C } },
        };
        const desk = await ready({ portfolios, models: { main: { method, window: 100 } } }, rows.slice(0, 101));
        const [first, second, parent, firm, same] = Object.keys(portfolios).map((portfolio) =>
          desk.risk({ portfolio }),
        );
        expect(parent.es).toBeLessThanOrEqual((first.es + second.es) * (1 + 1e-12));
        expect([parent.var, firm.var]).toEqual([same.var, same.var]);
        expectAbsolute(parent.diversification, first.var + second.var - parent.var, 1e-9);
        const { children } = desk.queries.budget("desk");
        for (const measure of ["var", "es"])
          expectRelative(children[0][measure] + children[1][measure], parent[measure], 1e-9);
      },
    ),
    { numRuns: 12 },
  );
});

test.each([
  ["parametric", "A"],
  ["fhs", "A"],
  ["vhs", "A"],
  ["parametric", "SWAP"],
])("under %s, children whose positions in %s cancel contribute as if they nearly did", async (method, symbol) => {
  const childrenWith = async (short) => {
    const portfolios = {
      x: { parent: "desk", positions: { [symbol]: 100, B: 50, C: 20 } },
      y: { parent: "desk", positions: { [symbol]: -short } },
      desk: {},
    };
    const instruments = symbol === "SWAP" ? { SWAP: { greeks: { underlying: "A", delta: 0.5, gamma: -0.2 } } } : {};
    const models = { main: { method, window: 100 } };
    return (await ready({ portfolios, instruments, models }, rows.slice(0, 101))).queries.budget("desk").children;
  };
  const [exact, near] = [await childrenWith(100), await childrenWith(99.999)];
  for (const measure of ["volatility", "var", "es"])
    for (const child of [0, 1]) expectRelative(exact[child][measure], near[child][measure], 1e-3);
});

describe("a foreign instrument", () => {
  const prices = rows.map(({ A, B }) => ({ STOCK: A, USDJPY: 1.5 * B, EURUSD: B / 100 }));
  const historyOf = (worth) =>
    prices.slice(1, 201).map((row, t) => -worth(prices[200]) * (worth(row) / worth(prices[t]) - 1));

  test.each([
    ["EUR", (row) => 10 * row.STOCK * row.EURUSD],
    ["JPY", (row) => (10 * row.STOCK) / row.USDJPY],
  ])("in %s has the risk and profit of its price in dollars", async (currency, inDollars) => {
    const desk = await ready(
      { instruments: { STOCK: { currency } }, portfolios: { book: { positions: { STOCK: 10 } } } },
      prices.slice(0, 201),
    );
    expectRelative(desk.risk().value, inDollars(prices[200]), 1e-12);
    expectRelative(desk.risk().var, sortedTail(historyOf(inDollars), 0.01).var, 1e-9);
    expectRelative((await desk.bar(prices[201]))[0].pnl, inDollars(prices[201]) - inDollars(prices[200]), 1e-9);
  });

  test("has the same closed-form risk as its price in dollars", async () => {
    const config = {
      models: { main: { method: "riskmetrics", window: 200 } },
      instruments: { STOCK: { currency: "JPY" } },
    };
    const desk = await ready(
      { ...config, portfolios: { yen: { positions: { STOCK: 10 } }, dollars: { positions: { ADR: 10 } } } },
      prices.map((row) => ({ ...row, ADR: row.STOCK / row.USDJPY })),
    );
    expectRelative(desk.risk({ portfolio: "yen" }).var, desk.risk({ portfolio: "dollars" }).var, 1e-6);
  });

  test("that is margined bears currency risk on its gains alone", async () => {
    const instruments = { STOCK: { currency: "EUR", margined: true, multiplier: 25 } };
    const desk = await ready({ instruments, portfolios: { book: { positions: { STOCK: 2 } } } }, prices.slice(0, 201));
    expectRelative((await desk.bar({ STOCK: prices[200].STOCK + 3, EURUSD: 1.25 }))[0].pnl, 2 * 25 * 3 * 1.25, 1e-12);
  });
});

describe("options", () => {
  const terms = { underlying: "A", strike: Math.round(last.A), expiry: "2024-08-08", volatility: 0.2, rate: 0.03 };
  const instruments = {
    CALL: { multiplier: 100, option: { ...terms, type: "call" } },
    PUT: { multiplier: 100, option: { ...terms, type: "put" } },
  };
  const straddle = (spot, days) =>
    ["call", "put"].reduce(
      (sum, type) => sum + 100 * blackScholes({ ...terms, type, dividendYield: 0 }, spot, days / 365).price,
      0,
    );
  const portfolios = { book: { positions: { CALL: -1, PUT: -1 } } };

  test("are revalued in full in each scenario, a day older", async () => {
    const desk = await ready({ instruments, portfolios });
    const losses = logReturns(rows.slice(0, 201), "A").map(
      (move) => straddle(last.A * Math.exp(move), 19) - straddle(last.A, 20),
    );
    expectRelative(desk.risk().value, -straddle(last.A, 20), 1e-12);
    expectRelative(desk.risk().var, sortedTail(losses, 0.01).var, 1e-9);
    expectRelative((await desk.bar(rows[201]))[0].pnl, straddle(last.A, 20) - straddle(rows[201].A, 19), 1e-9);
  });

  test("by delta-gamma come close to that, and by delta alone miss a straddle's risk", async () => {
    const models = Object.fromEntries(
      ["full", "delta-gamma", "delta"].map((options) => [options, { ...historical.main, options }]),
    );
    const desk = await ready({ instruments, portfolios, models, officialModel: "full" });
    const full = desk.risk({ model: "full" }).var;
    expectRelative(desk.risk({ model: "delta-gamma" }).var, full, 0.1);
    expect(desk.risk({ model: "delta" }).var).toBeLessThan(full / 2);
  });

  test("with the user's own gamma lose a multiple of a chi-square under a normal model", async () => {
    const config = {
      models: { main: { method: "riskmetrics", window: 200 } },
      instruments: { SWAP: { greeks: { underlying: "A", delta: 0, gamma: -2 } } },
    };
    const desk = await ready({
      ...config,
      portfolios: { book: { positions: { SWAP: 1 } }, mixed: { positions: { SWAP: 30, A: 20, B: -50 } } },
    });
    const sigma = last.A * desk.parts.models.official.main.forecaster.volatility(0);
    expectRelative(desk.risk({ portfolio: "book" }).var, sigma ** 2 * 6.634896601021213, 1e-6);
    const report = desk.queries.budget("mixed");
    for (const measure of ["var", "es", "volatility"])
      expectRelative(
        report.contributions.reduce((sum, part) => sum + part[measure], 0),
        report[measure],
        1e-9,
      );
  });

  test("settle at their intrinsic value on expiry, and then carry no risk", async () => {
    const desk = await ready({ instruments, portfolios }, rows.slice(0, 230));
    const outcomes = select(desk.events, { type: "outcome" });
    expect(outcomes.at(-1).date).toBe("2024-08-08");
    const total = outcomes.reduce((sum, { pnl }) => sum + pnl, 0);
    expectRelative(total, straddle(last.A, 20) - 100 * Math.abs(rows[220].A - terms.strike), 1e-9);
    expect(desk.risk()).toMatchObject({ status: "ok", value: 0, var: 0 });
  });
});

describe("books that follow a rule", () => {
  test("restore fixed weights on every bar", async () => {
    const desk = await ready(
      { portfolios: { book: { weights: { A: 0.7, B: -0.2 }, capital: 1e6 } } },
      rows.slice(0, 204),
    );
    const gain = (symbol) => rows[203][symbol] / rows[202][symbol] - 1;
    expectRelative(desk.risk().value, 5e5, 1e-12);
    expectRelative(select(desk.events, { type: "outcome" }).at(-1).pnl, 7e5 * gain("A") - 2e5 * gain("B"), 1e-9);
    expectRelative(desk.risk().dayPnl, 7e5 * gain("A") - 2e5 * gain("B"), 1e-9);
  });

  test.each([
    ["min-variance", "volatility"],
    ["min-var", "var"],
  ])("%s leaves no shift of money between symbols that would lower its %s", async (optimise, measure) => {
    const drifting = rows.map((row, t) => ({ ...row, A: row.A * Math.exp(0.003 * t) }));
    const models = { main: { method: "parametric", mean: "constant", window: 200 } };
    const desk = await ready(
      { models, portfolios: { book: { optimise, symbols: ["A", "B", "C"], capital: 1e6 } } },
      drifting.slice(0, 205),
    );
    const report = desk.queries.budget("book");
    expectRelative(report.value, 1e6, 1e-9);
    for (const { symbol, marginal } of report.contributions)
      expectRelative(marginal[measure] / drifting[204][symbol], report[measure] / 1e6, 1e-9);
  });

  test.each([true, false])(
    "a method on the book is first fitted to optimised weights (history: %s)",
    async (isHistory) => {
      const desk = new TestDesk({
        models: { main: { method: "vhs", window: 100, refitEvery: 1000 } },
        portfolios: { book: { optimise: "min-variance", symbols: ["A", "B", "C"], capital: 1e6 } },
      });
      const fitted = () => desk.parts.models.official.main.forecaster.parameters.books.get("book");
      await desk.bars(rows.slice(0, 101), isHistory);
      expect(fitted()).toBeUndefined();
      await desk.bars(rows.slice(101, 110));
      const values = desk.parts.books
        .named("book")
        .own.map(({ contract, quantity }) => quantity * rows[110][contract.symbol]);
      const gross = values.reduce((total, value) => total + Math.abs(value), 0);
      await desk.bars(rows.slice(110, 112));
      for (const [i, value] of values.entries()) expectRelative(fitted().weights[i].amount, value / gross, 1e-9);
    },
  );
});

describe.each(["fhs", "parametric"])("the budget under %s", (method) => {
  const positions = { A: 300, B: -120, C: 150 };
  const bumped = (symbol, quantity) => ({ positions: { ...positions, [symbol]: positions[symbol] + quantity } });
  const books = (entries) =>
    ready({
      models: { main: { method, mean: "constant", window: 200 } },
      confidence: 0.9775,
      portfolios: { book: { positions }, ...entries },
    });

  test("has marginals that agree with finite differences, and incremental VaR with a sale", async () => {
    const desk = await books({ up: bumped("B", 1e-3), down: bumped("B", -1e-3), without: bumped("B", 120) });
    const [book, up, down, without] = ["book", "up", "down", "without"].map((name) => desk.queries.budget(name));
    const { marginal, incrementalVar, share } = book.contributions[1];
    for (const measure of method === "fhs" ? ["es", "volatility"] : ["var", "es", "volatility"]) {
      expectRelative(marginal[measure], (up[measure] - down[measure]) / 2e-3, 1e-6, measure);
    }
    expectRelative(incrementalVar, book.var - without.var, 1e-9);
    expectRelative(share.es, (-120 * marginal.es) / book.es, 1e-9);
  });

  test("has a best hedge that no nearby trade beats", async () => {
    const { quantity, var: hedgedVar } = (await books({})).queries.budget("book").contributions[1].bestHedge;
    const desk = await books({
      best: bumped("B", quantity),
      more: bumped("B", quantity - 1),
      less: bumped("B", quantity + 1),
    });
    const [best, more, less] = ["best", "more", "less"].map((name) => desk.queries.budget(name));
    expect(best.volatility).toBeLessThan(Math.min(more.volatility, less.volatility));
    expectRelative(hedgedVar, best.var, 1e-9);
  });
});

test("stress moves only the shocked symbols, or the others by their regression on them", async () => {
  const tied = rows.slice(0, 201).map(({ A, C }) => ({ A, B: (A / 100) ** 2 * 100, C }));
  const stress = { alone: { shocks: { A: -0.1 } }, together: { shocks: { A: -0.1 }, propagate: true } };
  const desk = await ready({ stress, portfolios: { book: { positions: { A: 10, B: 20 } } } }, tied);
  const { scenarios, worstBars } = desk.queries.stress("book");
  const [a, b] = [10 * tied[200].A, 20 * tied[200].B];
  expectRelative(scenarios[0].pnl, -0.1 * a, 1e-12);
  expectRelative(scenarios[1].pnl, -0.1 * a + (0.9 ** 2 - 1) * b, 1e-9);
  const moves = logReturns(tied, "A");
  const worst = Math.min(...moves);
  expect(worstBars[0].time).toBe(new Date(START_MS + (moves.indexOf(worst) + 2) * DAY_MS).toISOString());
  expectRelative(worstBars[0].pnl, a * Math.expm1(worst) + b * Math.expm1(2 * worst), 1e-9);
  expectBetween(worstBars[4].pnl, worstBars[0].pnl, 0);
});
