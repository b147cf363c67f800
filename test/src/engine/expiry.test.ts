import { describe, expect, test } from "vitest";
import { START_MS, TestDesk } from "../../support/desk.js";
import { expectBetween, expectRelative } from "../../support/numbers.js";
import { DAY_MS, last, ready } from "./warm-desk.js";

const dateOfBar = (bar) => new Date(START_MS + bar * DAY_MS).toISOString().slice(0, 10);
const optionOnA = (type, strike, bar) => ({
  option: { type, underlying: "A", strike, expiry: dateOfBar(bar), volatility: 0.2 },
});

describe("a fill in an option", () => {
  test.each([
    ["bought for 5 that expires worthless", 0, 10, 90, () => -50],
    ["bought for 5 that settles at 8", 0, 10, 108, () => 30],
    ["sold for 5 before it expires worthless", 10, -10, 90, (value) => 50 - value],
  ])("%s on that bar counts in the day's profit", async (_, held, quantity, close, expected) => {
    const desk = new TestDesk({
      instruments: { CALL: optionOnA("call", 100, 1) },
      portfolios: { book: { positions: held ? { CALL: held } : {} } },
    });
    await desk.bar({ A: 104 });
    const { value } = desk.risk();
    await desk.trade({ portfolio: "book", symbol: "CALL", quantity, price: 5 });
    await desk.bar({ A: close });
    expect(desk.risk().dayPnl).toBeCloseTo(expected(value), 9);
  });

  test("with the user's own greeks has no mark to gain against, so its profit is counted once", async () => {
    const desk = new TestDesk({
      bar: "1h",
      instruments: { OTC: { greeks: { underlying: "A", delta: 0.4 } } },
      portfolios: { book: {} },
    });
    await desk.trade({ portfolio: "book", symbol: "OTC", quantity: 10, price: 5 });
    await desk.bar({ A: 100 });
    expect(desk.risk().dayPnl).toBe(0);
    await desk.bar({ A: 110 });
    await desk.trade({ portfolio: "book", symbol: "OTC", quantity: -10, price: 9 });
    await desk.bar({ A: 110 });
    expect(desk.risk().dayPnl).toBeCloseTo(40, 9);
  });
});

describe("an option that expires within the horizon", () => {
  // A put this deep moves as a short share, until it is settled after two of the ten bars.
  const config = (model) => ({
    models: { main: { window: 200, ...model } },
    horizons: [2, 10],
    confidence: 0.95,
    instruments: { PUT: optionOnA("put", 3 * last.A, 202) },
    portfolios: {
      hedged: { positions: { A: 100, PUT: 100 } },
      long: { positions: { A: 100 } },
      short: { positions: { A: -100 } },
      put: { positions: { PUT: 100 } },
    },
  });
  const varOf = (desk, portfolio, horizon) => desk.risk({ portfolio, horizon }).var;

  test.each(["delta-gamma", "delta"])("hedges only until then, in closed form by %s", async (options) => {
    const desk = await ready(config({ method: "riskmetrics", options }));
    expectRelative(varOf(desk, "hedged", "10"), Math.sqrt(8 / 10) * varOf(desk, "long", "10"), 1e-6);
    expectRelative(varOf(desk, "put", "10"), varOf(desk, "short", "2"), 1e-6);
    const { contributions, var: total } = desk.queries.budget("hedged", { horizon: "10" });
    // The last eight bars, which are all the risk, are independent of the put's two.
    expectRelative(contributions[0].var, total, 1e-5);
  });

  test.each([
    { method: "historical" },
    { method: "fhs", bands: false },
    { method: "copula", paths: 1000 },
    { method: "orthogonal-evt", paths: 1000, mean: "zero" },
    { method: "msf-sbekk", paths: 1000, draws: 10, mean: "zero" },
  ])("is settled on its own path under $method", async (model) => {
    const desk = await ready(config(model));
    expectRelative(varOf(desk, "put", "10"), varOf(desk, "short", "2"), 1e-6);
    // √0.8 but for sampling error. On unrelated paths it would be √1.2.
    expectBetween(varOf(desk, "hedged", "10") / varOf(desk, "long", "10"), 0.75, 1);
  });

  test("is not ok under a method on the book, which knows no path", async () => {
    const desk = await ready(config({ method: "static", options: "delta" }));
    expect(desk.risk({ portfolio: "hedged", horizon: "2" }).status).toBe("ok");
    expect(desk.risk({ portfolio: "hedged", horizon: "10" })).toMatchObject({
      status: "incomplete",
      reason: expect.stringContaining("PUT expires within the horizon"),
    });
  });
});

test("an expired option no longer lends its market's hours to its book", async () => {
  const desk = new TestDesk({
    bar: "1h",
    session: { timezone: "UTC", hours: "00:00-04:00" },
    models: { main: { method: "historical", window: 20 } },
    instruments: { A: { session: "24/7" }, CALL: optionOnA("call", 100, 0) },
    portfolios: { once: { positions: { B: 1, CALL: 1 } }, never: { positions: { B: 1 } } },
  });
  for (let hour = 0; hour < 148; hour++)
    await desk.bar({ A: 100 + (hour % 3), B: hour % 24 < 4 ? 100 + (hour % 5) : undefined });
  expect(desk.risk({ portfolio: "never" }).var).toBeGreaterThan(0);
  expect(desk.risk({ portfolio: "once" }).var).toBe(desk.risk({ portfolio: "never" }).var);
});
