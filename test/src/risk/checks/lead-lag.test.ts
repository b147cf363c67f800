import { describe, expect, test } from "vitest";
import { randomPrices, TestDesk } from "../../../support/desk.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";
import { draws } from "../../../support/simulate.js";

const CLOSES = { TOKYO: 6, LONDON: 16, NEW_YORK: 21 };
const [COMMON, OWN] = [0.009, 0.004];
const BOOKS = { long: { TOKYO: 1, LONDON: 1, NEW_YORK: 1 }, hedged: { TOKYO: 1, NEW_YORK: -1 }, alone: { TOKYO: 1 } };

/** Each market is one world price, which moves every hour, plus a walk of its own, as of its closing hour. */
function closes(days, seed) {
  const { normal } = draws(seed);
  const own = { TOKYO: 0, LONDON: 0, NEW_YORK: 0 };
  let world = 0;
  return Array.from({ length: days + 1 }, () => {
    const row = {};
    for (let hour = 1; hour <= 24; hour++) {
      world += (COMMON * normal()) / Math.sqrt(24);
      for (const symbol of Object.keys(own).filter((name) => CLOSES[name] === hour)) {
        own[symbol] += OWN * normal();
        row[symbol] = 1 + world + own[symbol];
      }
    }
    return row;
  });
}

/** Two markets' ten days overlap but for the hours between their closes. */
function trueVar(positions) {
  let variance = 0;
  for (const [a, x] of Object.entries(positions))
    for (const [b, y] of Object.entries(positions))
      variance += x * y * (COMMON ** 2 * (10 - Math.abs(CLOSES[a] - CLOSES[b]) / 24) + (a === b ? 10 * OWN ** 2 : 0));
  return 2.3263 * Math.sqrt(variance);
}

async function deskOn(rows, models, extra = {}) {
  const desk = new TestDesk({
    horizons: [1, 10],
    instruments: Object.fromEntries(Object.keys(CLOSES).map((symbol) => [symbol, { differences: true }])),
    officialModel: Object.keys(models)[0],
    models: Object.fromEntries(
      Object.entries(models).map(([name, own]) => [name, { ...own, window: rows.length - 1 }]),
    ),
    portfolios: Object.fromEntries(Object.entries(BOOKS).map(([name, positions]) => [name, { positions }])),
    ...extra,
  });
  await desk.bars(rows.slice(0, -1), true);
  await desk.bar(rows.at(-1));
  return desk;
}

describe("on closes in three time zones", () => {
  const rows = closes(2000, 1);

  test("ten-day VaR is within 15% of the truth, long or hedged", async () => {
    const methods = ["fhs", "historical", "spherical", "parametric", "vhs", "static", "copula"];
    const desk = await deskOn(rows, Object.fromEntries(methods.map((method) => [method, { method }])));
    for (const model of methods) {
      for (const [portfolio, positions] of Object.entries(BOOKS)) {
        const figure = desk.risk({ model, portfolio, horizon: "10" });
        expect(figure.status).toBe("ok");
        expectRelative(figure.var, trueVar(positions), 0.15, `${model}, ${portfolio}`);
      }
    }
    const { varLow, varHigh } = desk.risk({ model: "fhs", portfolio: "hedged", horizon: "10" });
    expectBetween(trueVar(BOOKS.hedged), varLow, varHigh);
  });

  test("contributions are the slopes of the corrected figure, and add up to it", async () => {
    const { models, contracts, definition } = (await deskOn(rows, { main: { method: "parametric" } })).parts;
    const held = (tokyo) => contracts.hold(Object.entries({ TOKYO: tokyo, NEW_YORK: -0.8 }));
    const figure = (holdings) => models.figure(models.official, holdings, definition.horizons[1], { name: "hedged" });
    const varOf = (tokyo) => figure(held(tokyo)).tails[0].quantile;
    const [newYork, tokyo] = figure(held(1)).horizonRisk.losses.marginals(held(1), 0);
    expectRelative(tokyo.var, (varOf(1.001) - varOf(0.999)) / 0.002, 1e-4);
    expectRelative(tokyo.var - 0.8 * newYork.var, varOf(1), 1e-9);
  });

  test("a model with an autoregressive mean, and a book with options, are incomplete beyond one bar", async () => {
    const desk = await deskOn(
      rows.slice(0, 501),
      { main: { method: "fhs" }, ar: { method: "fhs", mean: "ar1" } },
      {
        instruments: { CALL: { greeks: { underlying: "TOKYO", delta: 1, gamma: 0.1 } } },
        portfolios: { hedged: { positions: BOOKS.hedged }, curved: { positions: { CALL: 1, NEW_YORK: -1 } } },
      },
    );
    for (const series of [
      { model: "ar", portfolio: "hedged" },
      { model: "main", portfolio: "curved" },
    ]) {
      expect(desk.risk({ ...series, horizon: "1" }).status).toBe("ok");
      expect(desk.risk({ ...series, horizon: "10" }).reason).toContain("lead and lag");
    }
  });
});

test("prices that close together keep the square root of time", async () => {
  for (let seed = 1; seed <= 5; seed++) {
    const desk = await deskOn(randomPrices(Object.keys(CLOSES), 300, seed), { main: { method: "riskmetrics" } });
    for (const portfolio of Object.keys(BOOKS)) {
      const [one, ten] = ["1", "10"].map((horizon) => desk.risk({ portfolio, horizon }).var);
      expectRelative(ten, Math.sqrt(10) * one, 1e-9);
    }
  }
});
