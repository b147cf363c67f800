import { expect, test } from "vitest";
import { MetricRegistry } from "../../../../connectors/prometheus/registry.js";
import { addSensitivityMetrics } from "../../../../connectors/prometheus/sensitivity-metrics.js";
import { TestDesk } from "../../../support/desk.js";
import { expectRelative } from "../../../support/numbers.js";
import {
  BARS,
  CONFIG,
  DAY_MS,
  deskOf,
  last,
  NOW_MS,
  optionValue,
  rows,
  Z6_SHARE_OF_10Y,
  Z6_YEARS,
  z6Value,
} from "./desk.js";

const positionOf = (report, symbol) => report.positions.find((position) => position.symbol === symbol);
const book = (positions) => ({ portfolios: { book: { positions } } });

test("an option's greeks are the differences of its price, at a quoted or constant volatility and in any currency", async () => {
  const report = (await deskOf(book({ PUT: -7, FIXED: 3, "EUR-CALL": 2, S: 50 }))).queries.positions("book");
  for (const [symbol, type, volatility, amount, rate] of [
    ["PUT", "put", last.VOL / 100, -7, 1],
    ["FIXED", "call", 0.3, 3, 1],
    ["EUR-CALL", "call", 0.3, 2, last.EURUSD],
  ]) {
    const at = (rise, points = 0, timeMs = NOW_MS) =>
      amount * rate * optionValue(type, last.S * (1 + rise), volatility + points / 100, timeMs);
    const { price, value, sensitivities } = positionOf(report, symbol);
    const h = 1e-4;
    expectRelative(value, at(0), 1e-9);
    expectRelative(price, at(0) / amount / rate / 100, 1e-9);
    expectRelative(sensitivities.delta, (at(h) - at(-h)) / (2 * h), 1e-5);
    expectRelative(sensitivities.deltaUnits * last.S, sensitivities.delta, 1e-9);
    expectRelative(sensitivities.gamma, (at(h) - 2 * at(0) + at(-h)) / h ** 2 / 100, 1e-4);
    expectRelative(sensitivities.vega, (at(0, h) - at(0, -h)) / (2 * h), 1e-6);
    expectRelative(sensitivities.theta, at(0, 0, NOW_MS + DAY_MS) - at(0), 1e-8);
  }
  for (const key of ["delta", "gamma", "vega", "theta"]) {
    const total = report.positions.reduce((sum, { sensitivities }) => sum + sensitivities[key], 0);
    expectRelative(report.sensitivities[key], total, 1e-12);
  }
  const { delta, gamma, vega } = report.sensitivities;
  expect(report.underlyings).toEqual([
    { underlying: "S", delta: expect.closeTo(delta), deltaUnits: expect.closeTo(delta / last.S), gamma, vega },
  ]);
  expect(report).toMatchObject({ status: "ok", notes: [expect.stringContaining("no vega risk")] });
});

test("a bond has DV01 at the tenors around it and in its spread, and no delta", async () => {
  const report = (await deskOf(book({ CORP: 1e6, S: 10 }))).queries.positions("book");
  const dv01 = 100 * Z6_YEARS * z6Value(last.R2, last.R10, last.OAS / 100);
  const own = positionOf(report, "CORP").sensitivities;
  expect(own).toMatchObject({ delta: 0, gamma: 0, vega: 0, deltaUnits: undefined });
  expectRelative(own.dv01, dv01, 1e-9);
  expectRelative(own.spreadDv01, dv01, 1e-9);
  expect(Object.keys(own.keyRateDv01.USD)).toEqual(["1Y", "2Y", "10Y"]);
  expectRelative(own.keyRateDv01.USD["10Y"], dv01 * Z6_SHARE_OF_10Y, 1e-9);
  expectRelative(own.keyRateDv01.USD["2Y"], dv01 * (1 - Z6_SHARE_OF_10Y), 1e-9);
  expect(report.sensitivities).toMatchObject({ delta: 10 * last.S, dv01: own.dv01, keyRateDv01: own.keyRateDv01 });
});

test("on a flat curve a bond's theta is a day's interest, also before a weekend and a coupon", async () => {
  const bond = { curve: "USD", coupon: 0.06, issue: "2020-01-09", maturity: "2030-01-09" };
  const desk = new TestDesk({ ...CONFIG, session: "XNYS", instruments: { B: { bond } }, ...book({ B: 1e6 }) });
  for (let day = 0; day < 7; day++) {
    await desk.bar({ R1: 4, R2: 4, R10: 4 });
    const { value, sensitivities } = desk.queries.positions("book");
    expectRelative(sensitivities.theta, (value * 0.04) / 365, 1e-3);
  }
});

test("delta is in units of the underlying as it is traded, whatever its multiplier, history, splits or sign", async () => {
  const desk = new TestDesk({
    instruments: {
      F: { multiplier: 1000, future: { root: "CL", expiry: "2025-01-20" } },
      ON_F: { multiplier: 1000, greeks: { underlying: "F", delta: 0.4 } },
      NEW: { proxy: { symbol: "S", beta: 2 } },
      S: { splits: { "2024-01-02": 2 } },
      SPREAD: { differences: true },
      JPY: { inverted: true },
    },
    ...book({ F: 3, ON_F: 10, NEW: 5, S: 10, SPREAD: 4, JPY: 15_000 }),
  });
  await desk.bars([100, 50].map((S) => ({ F: 80, NEW: 20, S, SPREAD: -5, JPY: 150 })));
  const report = desk.queries.positions("book");
  for (const [symbol, price, delta, deltaUnits] of [
    ["F", 80, 240_000, 3],
    ["ON_F", 0, 320_000, 4],
    ["NEW", 20, 100, 5],
    ["S", 50, 1000, 20],
    ["SPREAD", -5, 20, 4],
    ["JPY", 150, 100, 15_000],
  ])
    expect(positionOf(report, symbol), symbol).toMatchObject({
      price: expect.closeTo(price),
      sensitivities: { delta: expect.closeTo(delta), deltaUnits: expect.closeTo(deltaUnits) },
    });
  expect(report.underlyings.map(({ underlying }) => underlying)).toEqual(["F", "JPY", "NEW", "S", "SPREAD"]);
});

test("what is unknown is absent from a position and from its book, and the status says why", async () => {
  const desk = await deskOf({
    portfolios: { given: { positions: { GIVEN: 1, CALL: 1 } }, dark: { positions: { S: 1, X: 1 } } },
  });
  const given = desk.queries.positions("given");
  expect(given.sensitivities).toMatchObject({ vega: undefined, theta: undefined, gamma: expect.any(Number) });
  expect(positionOf(given, "CALL").sensitivities.vega).toBeGreaterThan(0);
  const dark = desk.queries.positions("dark");
  expect(dark).toMatchObject({ status: "incomplete", reason: "no price yet for X", dayPnl: undefined });
  expect(JSON.stringify([dark.sensitivities, positionOf(dark, "X").sensitivities])).toBe("[{},{}]");
  expect(positionOf(dark, "S")).toMatchObject({ status: "ok", value: last.S });

  const late = desk.queries.servedWith(() => [{ reason: "VOL is late", symbols: ["VOL"] }]).positions("given");
  expect([late, ...late.positions].map(({ status }) => status)).toEqual(["stale", "stale", "ok"]);
});

test("a pending fill counts at once, and a position that is closed keeps its part of the day's profit", async () => {
  const desk = await deskOf(book({ CALL: 2, S: 10 }));
  await desk.trade({ portfolio: "book", symbol: "S", quantity: -10, price: last.S + 0.1 });
  const pending = desk.queries.positions("book");
  expect(pending.provisional).toBe(true);
  expect(pending.sensitivities.delta).toBe(positionOf(pending, "CALL").sensitivities.delta);
  await desk.bar(rows[BARS]);
  const report = desk.queries.positions("book");
  expect(positionOf(report, "S")).toMatchObject({ quantity: 0, value: 0, dayPnl: expect.closeTo(1) });
  expectRelative(positionOf(report, "CALL").dayPnl + 1, desk.risk().dayPnl, 1e-9);
  desk.restart();
  expect(desk.queries.positions("book")).toEqual(report);
});

test("metrics give a book of shares its delta alone, key rates by tenor, and only the largest positions", async () => {
  const desk = await deskOf({
    portfolios: { shares: { positions: { S: 10 } }, mixed: { positions: { CALL: 1, PUT: -5, Z6: 1e6, Z2: 1e3 } } },
  });
  const registry = new MetricRegistry();
  addSensitivityMetrics(registry, { engines: [desk.queries] }, 1);
  const linesOf = (name) => registry.renderFor((portfolio) => portfolio === name).match(/^tailwatch_.*/gm);
  expect(linesOf("shares")).toEqual([
    `tailwatch_portfolio_delta{portfolio="shares"} ${10 * last.S}`,
    `tailwatch_position_delta{portfolio="shares",symbol="S"} ${10 * last.S}`,
    'tailwatch_sensitivity_status{portfolio="shares",status="ok"} 1',
  ]);
  const { vega, keyRateDv01 } = desk.queries.positions("mixed").sensitivities;
  const lines = linesOf("mixed");
  expect(lines).toContain(`tailwatch_portfolio_vega{portfolio="mixed"} ${vega}`);
  expect(lines).toContain(
    `tailwatch_portfolio_key_rate_dv01{portfolio="mixed",curve="USD",tenor="10Y"} ${keyRateDv01.USD["10Y"]}`,
  );
  expect(lines.join().match(/position_(vega|dv01)\{[^}]*/g)).toEqual([
    'position_vega{portfolio="mixed",symbol="PUT"',
    'position_dv01{portfolio="mixed",symbol="Z6"',
  ]);
  await desk.bars(Array(5).fill({ ...last, VOL: undefined }));
  expect(linesOf("mixed")).toContain('tailwatch_sensitivity_status{portfolio="mixed",status="stale"} 1');
});
