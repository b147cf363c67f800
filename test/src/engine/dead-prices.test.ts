import { describe, expect, test } from "vitest";
import { Random } from "../../../src/math/sampling/random.js";
import { METHODS } from "../../../src/risk/methods.js";
import { randomPrices, select, TestDesk } from "../../support/desk.js";

const portfolios = { a: { positions: { A: 100 } }, b: { positions: { B: 100 } } };
const config = {
  confidence: 0.95,
  models: { main: { method: "riskmetrics", window: 60, seasonality: false } },
  portfolios,
};
const statusesOf = (desk, portfolio) => select(desk.events, { type: "risk", portfolio }).map(({ status }) => status);

describe.each(["1m", "1d"])("a price that sticks, on bars of %s", (bar) => {
  const models = { main: { ...config.models.main, window: 190 } };
  const rows = randomPrices(["A", "B"], 400);
  const frozen = rows.map((row, t) => (t >= 200 && t < 350 ? { ...row, A: rows[199].A } : row));

  test("is stale from its eighth bar until it moves, and no other book is", async () => {
    const desk = new TestDesk({ ...config, bar, models });
    await desk.bars(frozen);
    expect(statusesOf(desk, "a").slice(200, 352)).toEqual([
      ...Array(7).fill("ok"),
      ...Array(143).fill("stale"),
      "ok",
      "ok",
    ]);
    expect(new Set(statusesOf(desk, "b").slice(190))).toEqual(new Set(["ok"]));
    expect(select(desk.events, { kind: "data", state: "firing" })).toMatchObject([
      { message: "a is stale: the price of A is stuck" },
    ]);
  });

  test("does not wear the variance down meanwhile", async () => {
    const desk = new TestDesk({ ...config, bar, models });
    await desk.bars(frozen.slice(0, 200));
    const shareOf = ({ value, var: loss }) => loss / value;
    const before = shareOf(desk.risk({ portfolio: "a" }));
    await desk.bars(frozen.slice(200, 300));
    desk.restart();
    await desk.bars(frozen.slice(300, 351));
    // Only the seven bars before it was known count as zeros, and then the return that ends it.
    expect(shareOf(desk.risk({ portfolio: "a" })) / before).toBeGreaterThan(0.94 ** 4);
  });
});

test.each([0.3, 0.7, 0.95])("a thin price that stands still on %f of its bars is never called stuck", async (share) => {
  const random = new Random(7);
  let price = 100;
  const rows = randomPrices(["B"], 3000).map((row) => {
    if (random.uniform() > share) price += random.uniform() < 0.5 ? 0.01 : -0.01;
    return { ...row, A: price };
  });
  const desk = new TestDesk({ ...config, bar: "1m" });
  await desk.bars(rows);
  expect(statusesOf(desk, "a")).not.toContain("stale");
});

test.each([
  ["stuck", 50],
  ["dead", undefined],
])("a price that is %s at the close leaves the next day's profit unknown", async (_, price) => {
  const desk = new TestDesk({ ...config, bar: "1h" });
  const rows = randomPrices(["A", "B"], 122).map((row, t) => (t >= 84 && t < 98 ? { ...row, A: price } : row));
  await desk.give({ kind: "feed-clock", clock: "live" });
  await desk.bars(rows.slice(0, 100));
  expect(
    [desk.risk({ portfolio: "a" }), desk.risk({ portfolio: "b" })].map(({ status, dayPnl }) => [status, typeof dayPnl]),
  ).toEqual([
    ["ok", "undefined"],
    ["ok", "number"],
  ]);
  await desk.bars(rows.slice(100));
  expect(desk.risk({ portfolio: "a" }).dayPnl).toBeCloseTo(100 * (rows[121].A - rows[119].A), 8);
});

describe("after a gap in which volatility has gone up fourfold", () => {
  /** The VaR of the first bars after it, as shares of the book's value, over the last before it. */
  async function rise(model, isTold, seed = 1) {
    const desk = new TestDesk({
      ...config,
      bar: "1m",
      models: { main: { window: 250, seasonality: false, ...model } },
    });
    const rows = randomPrices(["A", "B"], 252, seed, 0.001);
    await desk.bars(rows);
    const shareNow = () => desk.risk({ portfolio: "a" }).var / desk.risk({ portfolio: "a" }).value;
    const [before, fromMs] = [shareNow(), desk.timeMs];
    desk.timeMs += 900 * 60_000;
    if (isTold) await desk.give({ kind: "price-gap", source: "feed", since: [["A", fromMs]], untilMs: desk.timeMs });
    await desk.bar({ A: rows[251].A * Math.exp(0.004 * Math.sqrt(900)), B: rows[251].B * 1.001 });
    desk.restart();
    return shareNow() / before;
  }

  const quick = Object.keys(METHODS).filter(
    (method) => !["msf-sbekk", "sv-garch", "orthogonal-evt", "copula"].includes(method),
  );
  test.each(quick)("%s is widened", async (method) => {
    const [told, untold] = [await rise({ method }, true), await rise({ method }, false)];
    expect(told / untold).toBeGreaterThan(2);
    expect(told / untold).toBeLessThan(4);
  });
});

describe("a live feed of shares whose config has no session", () => {
  const rows = randomPrices(["A", "B"], 24 * 30);
  /** Whether each day from the third week on has a profit. It trades from 14:00 to 21:00 on weekdays. */
  async function knownDays(isDead = () => false) {
    const desk = new TestDesk({ ...config, bar: "1h" });
    const trades = (t) => t % 24 >= 14 && t % 24 < 21 && Math.floor(t / 24) % 7 < 5 && !isDead(t);
    const live = rows.map((row, t) => (trades(t) ? row : {}));
    await desk.bars(live.slice(0, 24 * 15), true);
    await desk.give({ kind: "feed-clock", clock: "live" });
    await desk.bars(live.slice(24 * 15));
    const figures = select(desk.events, { type: "risk", portfolio: "a" });
    return [...new Map(figures.map(({ date, dayPnl }) => [date, dayPnl !== undefined])).values()];
  }

  test("keeps its day's profit over the nights and weekends that its history has too", async () => {
    expect(await knownDays()).toEqual(Array(11).fill(true));
  });

  test("loses it for a day after a week of silence", async () => {
    expect(await knownDays((t) => t >= 24 * 17 && t < 24 * 24)).toEqual([true, true, false, true, true, true]);
  });
});
