import { describe, expect, test } from "vitest";
import { settingsOf } from "../../../../src/config/load.js";
import { SharedWork } from "../../../../src/instruments/scenarios.js";
import { randomPrices, START_MS, select, sortedTail, TestDesk } from "../../../support/desk.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { blackScholes } from "../../../support/options.js";

const [WINDOW, TODAY, LAST_DAY] = [60, 70, 200];
const dateOf = (day) => new Date(START_MS + day * 86_400_000).toISOString().slice(0, 10);
const TERMS = { type: "put", underlying: "S", strike: 100, expiry: dateOf(LAST_DAY), rate: 0.03 };
const priceOn = (day, spot, volatility) => blackScholes({ ...TERMS, volatility }, spot, (LAST_DAY - day) / 365).price;
const spots = randomPrices(["S"], 150, 3);
const walks = randomPrices(["V", "A", "B", "C", "D", "E"], 150, 4, 0.02);
const rows = walks.map((row, day) => {
  const quotes = { ...spots[day], ...Object.fromEntries(Object.entries(row).map(([name, at]) => [name, at / 4])) };
  return { ...quotes, P: priceOn(day, quotes.S, quotes.V / 100) };
});

const configOf = (volatility, instrument = {}, more = {}) => ({
  confidence: 0.95,
  instruments: { P: { option: { ...TERMS, volatility }, multiplier: 100, ...instrument } },
  models: { main: { method: "historical", window: WINDOW, refitEvery: 10 } },
  portfolios: { book: { positions: { P: -1, S: -40 } } },
  ...more,
});

async function deskAt(today, config, bars = rows) {
  const desk = new TestDesk(config);
  await desk.bars(bars.slice(0, today + 1));
  return desk;
}

const dataAlerts = (events) => select(events, { type: "alert", kind: "data" }).map(({ message }) => message);

const SURFACE = {
  surface: { "1M": { 100: "V" }, "3M": { 110: "B", 90: "A" }, "6M": { 90: "C", 110: "D" }, "2Y": { 100: "E" } },
  unit: "percent",
};

function onSurface({ S, A, B, C, D }, day) {
  const [years, part] = [(LAST_DAY - day) / 365, Math.min(1, Math.max(0, (10_000 / S - 90) / 20))];
  const [near, far] = [A + part * (B - A), C + part * (D - C)];
  return Math.sqrt((near ** 2 * 0.25 * (0.5 - years) + far ** 2 * 0.5 * (years - 0.25)) / (0.25 * years)) / 100;
}

describe.each([
  ["a symbol", { symbol: "V", unit: "percent" }, ({ V }) => V / 100],
  ["its own quotes", "implied", ({ V }) => V / 100],
  ["a surface", SURFACE, onSurface],
])("an option with the volatility of %s", (_, volatility, volatilityOf) => {
  const bookOn = (day, quotes) => -100 * priceOn(day, quotes.S, volatilityOf(quotes, day)) - 40 * quotes.S;

  test("has the market's value and outcome, and the VaR of its factors' past moves, across a restart", async () => {
    const desk = await deskAt(TODAY - 1, configOf(volatility));
    desk.restart();
    const [outcome] = select(await desk.bar(rows[TODAY]), { type: "outcome" });
    const value = bookOn(TODAY, rows[TODAY]);
    const losses = Array.from({ length: WINDOW }, (_, back) => {
      const [to, from] = [rows[TODAY - back], rows[TODAY - back - 1]];
      const moved = Object.entries(rows[TODAY]).map(([name, level]) => [name, (level * to[name]) / from[name]]);
      return value - bookOn(TODAY + 1, Object.fromEntries(moved));
    });
    expect(desk.risk().status).toBe("ok");
    expect(desk.risk().notes).toBeUndefined();
    expectRelative(desk.risk().value, value, 1e-9);
    expectAbsolute(outcome.pnl, value - bookOn(TODAY - 1, rows[TODAY - 1]), 1e-6);
    expectRelative(desk.risk().var, sortedTail(losses, 0.05).var, 1e-7);
  });

  test("has deltas and gammas that are the slopes of its revaluation", async () => {
    const desk = await deskAt(TODAY, configOf(volatility));
    const contract = desk.parts.contracts.get("P");
    const [profit, gamma, h] = [contract.revaluation(desk.timeMs), contract.gamma(), 1e-4];
    const at = (i, a, j = i, b = 0) => profit(gamma.map((_, k) => (k === i ? a : 0) + (k === j ? b : 0)));
    for (const [i, { delta }] of contract.sensitivities.entries()) {
      expectAbsolute(delta, (at(i, h) - at(i, -h)) / (2 * h), 1e-3);
      for (const j of gamma.keys()) {
        const crossed = (at(i, h, j, h) - at(i, h, j, -h) - at(i, -h, j, h) + at(i, -h, j, -h)) / (4 * h * h);
        expectAbsolute(gamma[i][j], crossed, 0.02);
      }
    }
  });

  test("takes a volatility that doubles for no split", async () => {
    const desk = await deskAt(TODAY, configOf(volatility));
    const doubled = Object.fromEntries(Object.entries(rows[TODAY]).map(([name, level]) => [name, 2 * level]));
    const { S } = rows[TODAY + 1];
    const events = await desk.bar({ ...doubled, S, P: priceOn(TODAY + 1, S, doubled.V / 100) });
    expect(dataAlerts(events)).toEqual([]);
    expect(desk.risk().status).toBe("ok");
  });
});

test.each([
  ["decimal", 1, "V gives a volatility of 2,500%"],
  ["percent", 0.01, "V gives a volatility of 0.25%"],
])("a volatility that is not in %s is not ok", async (unit, scale, reason) => {
  const desk = await deskAt(
    TODAY - 1,
    configOf({ symbol: "V", unit }),
    rows.map(({ S, V }) => ({ S, V: V * scale })),
  );
  await desk.bar({ S: 100, V: 25 * scale });
  expect(desk.risk()).toMatchObject({ status: "incomplete", reason: `${reason}, so its unit may be wrong` });
});

test("a surface needs only the points around the option, and a new one borrows its neighbour's history", async () => {
  const sparse = rows.map((row, day) => ({ ...row, E: undefined, V: day < 105 ? undefined : row.V }));
  const desk = await deskAt(100, configOf(SURFACE), sparse);
  expect(desk.risk().status).toBe("ok");
  await desk.bars(sparse.slice(101, 112));
  expect(desk.risk()).toMatchObject({ status: "incomplete", reason: "A is a proxy for V, which lacks history" });
  expect(desk.risk().var).toBeGreaterThan(0);
  const lacking = await deskAt(
    TODAY,
    configOf(SURFACE),
    rows.map((row) => ({ ...row, D: undefined })),
  );
  expect(lacking.risk()).toMatchObject({ status: "incomplete", reason: "no price yet for D" });
});

describe("an implied volatility", () => {
  test.each([
    [{ S: 80, P: 15 }, "the option's price is below its intrinsic value"],
    [{ S: 100, P: 101 }, "the option's price is above its upper bound"],
    [{ S: 100, P: 1e-9 }, "the option has no vega at its price"],
    [{ P: 6 }, "the underlying has no price of the same time"],
  ])("refuses %j by reason, and stands meanwhile", async (quotes, reason) => {
    const desk = await deskAt(TODAY, configOf("implied", {}, { staleAfter: "2d" }));
    expect(dataAlerts(await desk.bar(quotes))).toContain(`A quote was refused for P: ${reason}`);
    const spot = quotes.S ?? rows[TODAY].S;
    expectRelative(desk.risk().value, -100 * priceOn(TODAY + 1, spot, rows[TODAY].V / 100) - 40 * spot, 1e-9);
    desk.restart();
    await desk.bar(quotes);
    expect(desk.risk()).toMatchObject({ status: "stale", reason: expect.stringContaining(` P (${reason})`) });
    expect(dataAlerts(await desk.bar(rows[TODAY + 3]))).toContain(`Cleared: A quote was refused for P: ${reason}`);
    expect(desk.risk().status).toBe("ok");
  });

  test("is named plainly while it has no quote, and then no history", async () => {
    const late = rows.map((row, day) => (day <= TODAY ? { ...row, P: undefined } : row));
    const desk = await deskAt(TODAY, configOf("implied"), late);
    expect(desk.risk()).toMatchObject({ status: "incomplete", reason: "no price yet for P" });
    await desk.bar(late[TODAY + 1]);
    expect(desk.risk().reason).toMatch(/^the implied volatility of P needs \d+ more returns$/);
  });

  test("has a proxy's history until it has its own", async () => {
    const late = rows.map((row, day) => (day < TODAY ? { ...row, P: undefined } : row));
    const desk = await deskAt(TODAY, configOf("implied", { proxy: { symbol: "V" } }), late);
    const direct = await deskAt(TODAY, configOf({ symbol: "V", unit: "percent" }));
    expect(desk.risk()).toMatchObject({
      status: "incomplete",
      reason: "V is a proxy for the implied volatility of P, which lacks history",
    });
    expectRelative(desk.risk().var, direct.risk().var, 1e-7);
    await desk.bars(late.slice(TODAY + 1));
    expect(desk.risk().status).toBe("ok");
  });

  test("that a scenario takes below zero leaves the option its least value", async () => {
    const desk = await deskAt(TODAY, configOf("implied"));
    const contract = desk.parts.contracts.get("P");
    const least = 100 * priceOn(TODAY, rows[TODAY].S, 1e-9) - contract.value;
    const moves = [Float64Array.of(0), Float64Array.of(-1.5)];
    expectAbsolute(contract.revaluation(desk.timeMs)([0, -1.5]), least, 1e-6);
    expectAbsolute(contract.profitsIn(moves, desk.timeMs, "full", new SharedWork())[0], least, 1e-6);
  });

  test("is worked out again under a new rate, so that the change is neither a profit nor a move", async () => {
    const desk = await deskAt(TODAY, configOf("implied"));
    await desk.reconfigure(configOf("implied", { option: { ...TERMS, rate: 0.08, volatility: "implied" } }));
    const bookOn = ({ P, S }) => -100 * P - 40 * S;
    expectRelative(desk.risk().value, bookOn(rows[TODAY]), 1e-9);
    const [outcome] = select(await desk.bar(rows[TODAY + 1]), { type: "outcome" });
    expectAbsolute(outcome.pnl, bookOn(rows[TODAY + 1]) - bookOn(rows[TODAY]), 1e-6);
  });

  test("need not be fresh once the option is worth nothing at twice that volatility", async () => {
    const desk = await deskAt(
      TODAY,
      configOf("implied", { option: { ...TERMS, expiry: dateOf(TODAY + 12), volatility: "implied" } }),
      rows.map(({ S, V }, day) => ({
        S,
        P: blackScholes({ ...TERMS, volatility: V / 100 }, S, (TODAY + 12 - day) / 365).price,
      })),
    );
    await desk.bars([115, 130, 140, 141, 142, 143].map((S) => ({ S })));
    expect(desk.risk().status).toBe("ok");
    await desk.bar({ S: 115 });
    expect(desk.risk()).toMatchObject({ status: "stale", reason: "no recent price for P" });
  });

  test("is in doubt after a split, until the option is stated anew", async () => {
    const config = configOf("implied");
    config.instruments.S = { splits: { [dateOf(TODAY + 1)]: 2 } };
    const desk = await deskAt(TODAY, config);
    await desk.bar({ S: rows[TODAY + 1].S / 2, P: rows[TODAY + 1].P / 2 });
    expect(desk.risk()).toMatchObject({ status: "incomplete", reason: expect.stringContaining("S has split") });
    config.instruments.P = { option: { ...TERMS, strike: 50, volatility: "implied" }, multiplier: 200 };
    await desk.reconfigure(config);
    expect(desk.risk().status).toBe("ok");
    expectRelative(desk.risk().value, -100 * rows[TODAY + 1].P - 40 * rows[TODAY + 1].S, 1e-9);
  });

  test("pairs a quote with the underlying's price of the bar before, but not across a night", async () => {
    const desk = new TestDesk(
      configOf("implied", {}, { bar: "30m", session: "XNYS", portfolios: { book: { positions: { P: 1 } } } }),
    );
    const valueNow = () => desk.parts.contracts.get("P").value;
    await desk.bars([{ S: 100 }, { P: 6 }]);
    expectRelative(valueNow(), 600, 1e-9);
    await desk.bars(Array.from({ length: 11 }, (_, i) => ({ S: 100 + i / 100, P: 6 - i / 100 })));
    expect(dataAlerts(await desk.bar({ P: 9 }))).toEqual([expect.stringContaining("no price of the same time")]);
    await desk.bar({ S: 94, P: 9 });
    expectRelative(valueNow(), 900, 1e-9);
  });
});

test.each([
  [25, "write 25% as 0.25"],
  ["market", "expected one of implied"],
  [{ symbol: "V" }, "unit"],
  [{ unit: "percent" }, "give a symbol or a surface"],
  [{ symbol: "S", unit: "percent" }, "cannot be both its underlying and its volatility"],
  [{ symbol: "V", unit: "price" }, "needs model: bachelier"],
  [{ surface: { soon: { 100: "V" } }, unit: "percent" }, "expected a tenor"],
  [{ surface: { "3M": { 0.95: "V" } }, unit: "percent" }, "in per cent of the underlying's price"],
  [{ surface: { "12M": { 100: "A" }, "1Y": { 100: "B" } }, unit: "percent" }, "two points at one tenor"],
])("a volatility of %j is refused", (volatility, fault) => {
  expect(() => settingsOf({ bar: "1d", ...configOf(volatility) })).toThrow(fault);
});
