import { expect, test } from "vitest";
import { runFit } from "../../../src/figures/refit.js";
import { randomPrices, select, TestDesk } from "../../support/desk.js";
import { expectBetween, expectRelative } from "../../support/numbers.js";

const rows = randomPrices(["A", "B"], 200);
const portfolios = { book: { positions: { A: 100, B: -40 } } };
const ewma = (window = 30, extra = {}) => ({ main: { method: "riskmetrics", window, refitEvery: 1000, ...extra } });

test("an outcome pairs the profit of the positions held with the forecast made before it", async () => {
  const desk = new TestDesk({ models: ewma(), portfolios });
  await desk.bars(rows);
  const figures = select(desk.events, { type: "risk" });
  const outcomes = select(desk.events, { type: "outcome" });
  expect(outcomes).toHaveLength(169);
  for (const [i, outcome] of outcomes.entries()) {
    const [before, after] = [rows[30 + i], rows[31 + i]];
    const forecast = figures[30 + i];
    expect(outcome).toMatchObject({
      forecastTime: forecast.time,
      time: figures[31 + i].time,
      var: forecast.var,
      es: forecast.es,
      violation: -outcome.pnl > forecast.var,
    });
    expectRelative(outcome.pnl, 100 * (after.A - before.A) - 40 * (after.B - before.B), 1e-9);
  }
  expect(desk.queries.backtests()[0]).toMatchObject({
    observations: 169,
    violations: select(outcomes, { violation: true }).length,
  });
  expect(figures[0]).toMatchObject({ time: "2024-01-02T00:00:00.000Z", date: "2024-01-01", horizon: "1" });
  expect(new Set(desk.events.map(({ id }) => id)).size).toBe(desk.events.length);
});

test("outcomes of a longer horizon follow each other without overlap, on positions frozen at the forecast", async () => {
  const desk = new TestDesk({ models: ewma(), horizons: [5], portfolios });
  await desk.bars(rows.slice(0, 33));
  await desk.trade({ portfolio: "book", symbol: "A", quantity: 900 });
  await desk.bars(rows.slice(33, 46));
  const outcomes = select(desk.events, { type: "outcome" });
  expect(outcomes.slice(1).map(({ forecastTime }) => forecastTime)).toEqual(
    outcomes.slice(0, 2).map(({ time }) => time),
  );
  expectRelative(outcomes[0].pnl, 100 * (rows[35].A - rows[30].A) - 40 * (rows[35].B - rows[30].B), 1e-9);
  expectRelative(outcomes[1].pnl, 1000 * (rows[40].A - rows[35].A) - 40 * (rows[40].B - rows[35].B), 1e-9);
});

test("a warm start gives no events for its history, and then the same figures as one long replay", async () => {
  const config = { models: { main: { window: 60, refitEvery: 20 } }, portfolios };
  const whole = new TestDesk(config);
  await whole.bars(rows.slice(0, 130));
  const warmed = new TestDesk(config);
  await warmed.bars(rows.slice(0, 100), true);
  expect(warmed.events).toEqual([]);
  await warmed.give({ kind: "start" });
  await warmed.bars(rows.slice(100, 130));
  const figures = ({ events }) => select(events, { type: "risk" }).map(({ dayPnl, ...rest }) => rest);
  expect(figures(warmed)).toEqual(figures(whole).slice(99));
});

test("a refit takes effect on its own bar, however long it takes", async () => {
  const config = { models: { main: { window: 60, refitEvery: 20, refitDelay: 3 } }, portfolios };
  const quick = new TestDesk(config);
  const slow = new TestDesk(
    config,
    (request) => new Promise((resolve) => setTimeout(() => resolve(runFit(request)), 30)),
  );
  const fittedOn = new Set();
  for (const row of rows.slice(0, 110)) {
    await Promise.all([quick.bar(row), slow.bar(row)]);
    fittedOn.add(slow.parts.models.official.main.progress.fittedMs);
  }
  expect(slow.events).toEqual(quick.events);
  const ends = select(quick.events, { type: "risk" }).map(({ time }) => Date.parse(time));
  expect([...fittedOn]).toEqual([undefined, ends[60], ends[83], ends[103]]);
});

test("a failed fit keeps the last good parameters, and its alert clears with the next good one", async () => {
  let fits = 0;
  const desk = new TestDesk({ models: { main: { window: 100, refitEvery: 20 } }, portfolios }, async (request) =>
    ++fits === 2 ? { failure: "no luck" } : runFit(request),
  );
  await desk.bars(rows.slice(0, 101));
  const { parameters } = desk.parts.models.official.main.forecaster;
  await desk.bars(rows.slice(101, 130));
  expect(desk.parts.models.official.main.forecaster.parameters).toBe(parameters);
  expect(desk.risk().status).toBe("ok");
  await desk.bars(rows.slice(130, 150));
  expect(select(desk.events, { kind: "model" })).toMatchObject([
    { state: "firing", message: expect.stringContaining("no luck") },
    { state: "resolved" },
  ]);
});

test("a declared split is no return and doubles the quantity; an undeclared one is flagged and counts as real", async () => {
  const split = rows.slice(0, 45).map((row, t) => ({ A: t < 40 ? row.A : t === 40 ? rows[39].A / 2 : row.A / 2 }));
  const [declared, undeclared] = [{ A: { splits: { "2024-02-10": "2:1" } } }, {}].map(
    (instruments) => new TestDesk({ models: ewma(), instruments, portfolios: { book: { positions: { A: 100 } } } }),
  );
  for (const desk of [declared, undeclared]) await desk.bars(split);
  expect(select(declared.events, { type: "outcome", date: "2024-02-10" })).toMatchObject([{ pnl: 0 }]);
  expectRelative(declared.risk().value, 200 * split[44].A, 1e-12);
  expect(select(declared.events, { kind: "data" })).toEqual([]);
  expect(select(undeclared.events, { type: "outcome", date: "2024-02-10" })).toMatchObject([{ violation: true }]);
  expect(select(undeclared.events, { kind: "data", state: "firing" })).toMatchObject([
    { date: "2024-02-10", message: expect.stringContaining("-50%") },
  ]);
});

test("a split within the history leaves today's quantities as they are stated", async () => {
  const desk = new TestDesk({
    models: ewma(),
    instruments: { A: { splits: { "2024-01-10": 4 } } },
    portfolios: { book: { positions: { A: 100 } } },
  });
  await desk.bars(
    rows.slice(0, 40).map(({ A }, t) => ({ A: t < 9 ? A : A / 4 })),
    true,
  );
  await desk.give({ kind: "start" });
  expectRelative(desk.risk().value, 25 * rows[39].A, 1e-12);
});

test("a dividend is neither a loss nor a return", async () => {
  const desk = new TestDesk({
    models: ewma(),
    instruments: { A: { dividends: { "2024-02-10": 5 } } },
    portfolios: { book: { positions: { A: 100 } } },
  });
  await desk.bars(rows.slice(0, 40));
  const [outcome] = await desk.bar({ A: rows[39].A - 5 });
  expect(outcome.pnl).toBeCloseTo(0, 9);
  expect(desk.parts.market.peek("A").move).toBe(0);
});

test("oil in differences goes from 18.27 to −37.63 for a loss of 55.90 a barrel", async () => {
  const desk = new TestDesk({
    models: ewma(),
    instruments: { CL: { differences: true, multiplier: 1000 } },
    portfolios: { book: { positions: { CL: 1 } } },
  });
  await desk.bars([...rows.slice(0, 40).map(({ A }) => ({ CL: A / 5 })), { CL: 18.27 }]);
  const [outcome, figure] = await desk.bar({ CL: -37.63 });
  expect(outcome.pnl).toBeCloseTo(-55_900, 6);
  expect(figure).toMatchObject({ status: "ok", value: -37_630 });
  expectBetween(figure.var, 25_000, 40_000);
});

test("a quiet symbol keeps its variance, turns its books stale, and has its next return scaled", async () => {
  const desk = new TestDesk({
    bar: "1m",
    staleAfter: "3m",
    models: ewma(30, { seasonality: false }),
    portfolios: { a: { positions: { A: 1 } }, b: { positions: { B: 1 } } },
  });
  await desk.bars(rows.slice(0, 40));
  const volatility = () => desk.parts.models.official.main.forecaster.volatility(1);
  const [before, { var: fresh }] = [volatility(), desk.risk({ portfolio: "b" })];
  const statuses = [];
  for (const { A } of rows.slice(40, 43))
    statuses.push(select(await desk.bar({ A }), { type: "risk" }).map(({ status }) => status));
  expect(statuses).toEqual([
    ["ok", "ok"],
    ["ok", "ok"],
    ["ok", "stale"],
  ]);
  expect(volatility()).toBe(before);
  expectRelative(desk.risk({ portfolio: "b" }).var, 2 * fresh, 1e-12);
  await desk.bar({ A: rows[43].A, B: rows[39].B * Math.exp(0.04) });
  expectRelative(volatility() ** 2, 0.94 * before ** 2 + 0.06 * 0.02 ** 2, 1e-9);
  expect(select(desk.events, { kind: "data", portfolio: "b" }).map(({ state }) => state)).toEqual([
    "firing",
    "resolved",
  ]);
});

test("an outage feeds no zeros to the filter, and the loss across it is not scored as one bar's", async () => {
  const desk = new TestDesk({
    bar: "1m",
    models: ewma(30, { seasonality: false }),
    portfolios: { book: { positions: { A: 1 } } },
  });
  await desk.bars(rows.slice(0, 40));
  const before = desk.parts.models.official.main.forecaster.volatility(0);
  desk.timeMs += 99 * 60_000;
  const events = await desk.bar({ A: rows[39].A * Math.exp(-0.1) });
  expect(events.map(({ type }) => type)).toEqual(["risk"]);
  expectRelative(
    desk.parts.models.official.main.forecaster.volatility(0) ** 2,
    0.94 * before ** 2 + 0.06 * 0.01 ** 2,
    1e-9,
  );
  expect(desk.queries.backtests()[0].unscored).toBe(1);
});

test("a shut stock is not stale beside a currency, and its own book carries the overnight risk through the night", async () => {
  const config = {
    bar: "30m",
    session: "XNYS",
    instruments: { B: { session: "FX" } },
    models: ewma(54),
    horizons: [1, "close"],
  };
  const desk = new TestDesk({
    ...config,
    portfolios: {
      stock: { positions: { A: 100 } },
      mixed: { positions: { A: 100, B: 100 } },
      currency: { positions: { B: 100 } },
    },
  });
  const { grid } = desk.parts.market;
  for (const { A, B } of randomPrices(["A", "B"], 400, 1, 0.001)) {
    const { startMs, endMs } = grid.spanFrom(desk.timeMs);
    await desk.bar({ A: grid.main.isOpenDuring(startMs, endMs) ? A : undefined, B });
  }
  const at = (portfolio, time, horizon = "1") =>
    select(desk.events, { type: "risk", portfolio, horizon, time: `2024-01-${time}:00.000Z` })[0];
  expect(at("mixed", "10T03:00").status).toBe("ok");
  expectRelative(at("mixed", "10T03:00").var, at("currency", "10T03:00").var, 1e-12);
  expect(at("stock", "10T03:00")).toBeUndefined();
  expect(
    select(desk.events, { type: "outcome", portfolio: "stock", horizon: "1", time: "2024-01-10T15:00:00.000Z" }),
  ).toMatchObject([{ forecastTime: "2024-01-09T21:00:00.000Z", var: at("stock", "09T21:00").var }]);
  expect(at("stock", "09T20:30", "close").var).toBe(at("stock", "09T20:30").var);
  expect(at("stock", "09T21:00", "close").var).toBeGreaterThan(at("stock", "09T21:00").var);
  expect(
    select(desk.events, { type: "outcome", portfolio: "stock", horizon: "close" }).map(({ time }) =>
      time.slice(11, 16),
    ),
  ).toEqual(Array(4).fill("21:00"));
});

test("a new config keeps the filters, drops what was removed, and says what must warm up again", async () => {
  const limits = [{ id: "tight", portfolio: "book", measure: "var", max: 1 }];
  const [desk, undisturbed] = [0, 1].map(
    () => new TestDesk({ models: ewma(), portfolios: { ...portfolios, old: { positions: { A: 1 } } }, limits }),
  );
  for (const each of [desk, undisturbed]) await each.bars(rows.slice(0, 50));
  const events = await desk.reconfigure({
    models: { ...ewma(), fresh: { method: "historical", window: 20 } },
    portfolios,
  });
  expect(select(events, { kind: "limit" })).toMatchObject([
    { state: "resolved", message: "Limit tight was removed from the config" },
  ]);
  expect([...new Set(desk.queries.figures().map(({ portfolio }) => portfolio))]).toEqual(["book"]);
  expect(desk.audit.filter(({ actor }) => actor === "config").map(({ subject }) => subject)).toEqual([
    "tight",
    "old",
    "fresh",
  ]);
  for (const each of [desk, undisturbed]) await each.bars(rows.slice(50, 55));
  expect(desk.risk({ model: "main" })).toEqual(undisturbed.risk({ portfolio: "book" }));
  expect(desk.risk({ model: "fresh" })).toMatchObject({ status: "warming", reason: "needs 15 more returns" });
});
