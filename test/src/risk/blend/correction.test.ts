import { expect, test } from "vitest";
import { addSize, correctionOf, noBias } from "../../../../src/backtest/bias.js";
import { settingsOf } from "../../../../src/config/load.js";
import { Engine } from "../../../../src/engine/engine.js";
import { mean } from "../../../../src/math/moments.js";
import { Stepper } from "../../../../src/pipeline/stepper.js";
import { select, TestDesk } from "../../../support/desk.js";
import { expectBetween, expectRelative } from "../../../support/numbers.js";
import { noise } from "../../../support/simulate.js";
import { blended, median, pricesFrom } from "./rig.js";

function correctionsAt(bias, seed, count) {
  const state = noBias();
  return Array.from(noise(count, seed), (shock) => {
    addSize(state, (bias * Math.abs(shock)) / Math.sqrt(2 / Math.PI));
    return correctionOf(state);
  });
}

test("a right model is left alone, and a lasting bias is found", () => {
  const right = correctionsAt(1, 1, 50_000);
  expect(mean(right.map((factor) => Number(factor !== 1)))).toBeLessThan(0.05);
  expectRelative(median(correctionsAt(1.3, 2, 5000)), 1.3, 0.03);
  expect(correctionsAt(2, 3, 60).at(-1)).toBeGreaterThan(1.5);
  expect(correctionsAt(0, 4, 1000).at(-1)).toBe(0.8);
});

// Forty symbols on a hundred bars: the optimiser's book looks far safer in the window than it is.
const [market, ...own] = Array.from({ length: 41 }, (_, seed) => noise(260, seed + 1));
const rows = pricesFrom(
  Object.fromEntries(own.map((shocks, i) => [`S${i}`, shocks.map((shock, t) => 0.01 * (shock + market[t]))])),
);
const model = { method: "blend", window: 100, refitEvery: 25, volatility: "ewma" };
const config = {
  portfolios: {
    firm: {},
    quiet: { parent: "firm", optimise: "min-variance", symbols: Object.keys(rows[0]), capital: 1e6 },
    plain: { parent: "firm", positions: { S1: 10 } },
  },
  limits: [{ id: "cap", portfolio: "quiet", measure: "var", max: 1e9 }],
};

test("an optimised book's figures, limit, components and what-if all carry its correction, also after a restart", async () => {
  const desk = await blended(config, rows, model);
  desk.restart();
  const figure = desk.risk({ portfolio: "quiet" });
  expect(figure.correction).toBeGreaterThan(1.2);
  const late = select(desk.events, { type: "outcome", portfolio: "quiet" }).slice(-100);
  expectBetween(Math.sqrt(mean(late.map((outcome) => ((2.33 * outcome.pnl) / outcome.var) ** 2))), 0.8, 1.25);
  expectRelative(desk.queries.limits()[0].value, figure.var, 1e-12);
  expectRelative(
    desk.queries.budget("quiet").contributions.reduce((total, part) => total + part.var, 0),
    figure.var,
    1e-9,
  );
  const [, { before }] = desk.queries.whatIf([{ portfolio: "plain", symbol: "S1", quantity: 1 }]).portfolios;
  expect(desk.risk({ portfolio: "firm" }).correction).toBeGreaterThan(1.2);
  expectRelative(before.var, desk.risk({ portfolio: "firm" }).var, 1e-12);
});

test("shards give the figures of one engine, and any of them its what-if once it has the owner's corrections", async () => {
  const { definition } = settingsOf({ bar: "1d", models: { main: model }, ...config });
  const [whole, ...shards] = [undefined, 0, 1, 2, 3].map((index) => {
    const desk = new TestDesk({ models: { main: model }, ...config });
    if (index !== undefined) desk.stepper = new Stepper(new Engine(definition, { index, count: 4 }), desk.fit);
    return desk;
  });
  for (const desk of [whole, ...shards]) await desk.bars(rows.slice(0, 170));
  const ownerOf = (portfolio) => shards.find((shard) => shard.risk({ portfolio }));
  for (const portfolio of Object.keys(config.portfolios))
    expect(ownerOf(portfolio).risk({ portfolio })).toEqual(whole.risk({ portfolio }));
  const trades = [{ portfolio: "plain", symbol: "S1", quantity: 1 }];
  const stranger = shards.find(({ queries }) => queries.booksCorrectedElsewhere(["plain"]).includes("firm"));
  const borrowed = stranger.queries
    .booksCorrectedElsewhere(["plain"])
    .flatMap((name) => ownerOf(name).queries.corrections(name));
  expect(stranger.queries.whatIf(trades)).not.toEqual(whole.queries.whatIf(trades));
  expect(stranger.queries.whatIf(trades, {}, borrowed)).toEqual(whole.queries.whatIf(trades));
});
