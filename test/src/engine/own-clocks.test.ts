import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { DAY_MS, MINUTE_MS } from "../../../src/market/time.js";
import { Random } from "../../../src/math/sampling/random.js";
import { METHODS } from "../../../src/risk/methods.js";
import { select, TestDesk } from "../../support/desk.js";
import { TOKYO, World } from "../../support/world.js";

const SYMBOLS = {
  A: { loading: 0.7 },
  B: { loading: 0.5 },
  AA: { loading: 0.4, volatility: 0.004 },
  Z: { loading: 0 },
};
const worldOf = (seed) => new World(SYMBOLS, 30 * MINUTE_MS, seed);
const stocks = { portfolios: { stocks: { positions: { A: 100, B: -60 } } }, bar: "30m", session: "XNYS" };

function beside(config, session) {
  const instruments = { AA: { session }, Z: { session } };
  return { ...config, instruments, portfolios: { ...config.portfolios, other: { positions: { AA: 10, Z: 10 } } } };
}

/** A price is missing now and then, the same in every run. */
const isQuoted = (symbol, { endMs }) => symbol !== "B" || new Random(endMs / MINUTE_MS).normal() < 1.5;
/** Every book is announced on the monitor's first bar, so these start at the stocks' first open. */
const eventsOf = ({ events }, portfolio = "stocks") =>
  select(events, { portfolio, provisional: undefined }).filter(
    ({ type, time }) => type !== "alert" && time > "2024-01-02T14:30",
  );

async function run(config, seed, days, quoted = isQuoted) {
  const desk = new TestDesk(config);
  await worldOf(seed).runUntil(desk, days, quoted);
  return desk;
}

/** What keeps the simulating methods quick. */
const SMALL = {
  copula: { paths: 200 },
  "msf-sbekk": { paths: 200, draws: 200 },
  "sv-garch": { paths: 200, draws: 200 },
};

describe("a book in other hours moves no figure, band, status or outcome", () => {
  test.each(Object.keys(METHODS))(
    "under %s",
    async (method) => {
      const window = Math.max(METHODS[method].minWindow, 104);
      const own = Object.entries(SMALL[method] ?? {}).filter(([key]) => key in METHODS[method].choices.shape);
      const models = { main: { method, window, refitEvery: 30, refitDelay: 3, ...Object.fromEntries(own) } };
      const config = { ...stocks, models, horizons: [1, "1d"], confidence: 0.95 };
      const days = Math.ceil(window / 9) + 6;
      const [alone, among] = [await run(config, 1, days), await run(beside(config, TOKYO), 1, days)];
      expect(select(eventsOf(alone), { status: "ok" }).length).toBeGreaterThan(50);
      expect(eventsOf(among)).toEqual(eventsOf(alone));
    },
    120_000,
  );

  test("whatever its hours, whenever a reload adds or removes it, and through a restart", async () => {
    const portfolios = { ...stocks.portfolios, least: { optimise: "min-variance", symbols: ["A", "B"], capital: 1e4 } };
    const stress = { fall: { shocks: { A: -0.1 }, propagate: true } };
    const london = { timezone: "Europe/London", hours: ["08:00-16:30"] };
    const choices = fc.record({
      seed: fc.nat(1000),
      session: fc.constantFrom("24/7", "FX", TOKYO, london),
      method: fc.constantFrom("fhs", "historical", "vhs"),
      refitDelay: fc.integer({ min: 1, max: 40 }),
      addedOn: fc.integer({ min: 0, max: 10 }),
    });
    const property = fc.asyncProperty(choices, async ({ seed, session, method, refitDelay, addedOn }) => {
      const models = { main: { method, window: 104, refitEvery: 25, refitDelay } };
      const config = { ...stocks, portfolios, stress, models, horizons: [1, "close"] };
      const [alone, among] = [new TestDesk(config), new TestDesk(config)];
      for (const [desk, changed] of [
        [alone, config],
        [among, beside(config, session)],
      ]) {
        const world = worldOf(seed);
        await world.runUntil(desk, addedOn + 0.75, isQuoted);
        await desk.reconfigure(changed);
        await world.runUntil(desk, 16.25, isQuoted);
        desk.restart();
        await world.runUntil(desk, 18.25, isQuoted);
        desk.answers = [desk.queries.stress("stocks"), desk.queries.budget("stocks"), desk.queries.model("stocks")];
        await desk.reconfigure(config);
        await world.runUntil(desk, 19, (symbol, span) => symbol.length === 1 && symbol < "Z" && isQuoted(symbol, span));
      }
      expect(among.risk({ portfolio: "stocks" }).status).toBe("ok");
      for (const book of ["stocks", "least"]) expect(eventsOf(among, book)).toEqual(eventsOf(alone, book));
      expect(among.answers).toEqual(alone.answers);
    });
    await fc.assert(property, { numRuns: 6 });
  }, 120_000);

  test("on daily bars, even over a holiday that no calendar knows of", async () => {
    const config = { ...stocks, bar: "1d", session: "24/7", models: { main: { window: 100 } }, horizons: [1, "5d"] };
    const isStockDay = (symbol, { day }) => !["A", "B"].includes(symbol) || (day % 7 > 1 && day % 31 > 0);
    const figuresOf = async (own) => {
      const desk = new TestDesk(own);
      await new World(SYMBOLS, DAY_MS, 1).runUntil(desk, 200, isStockDay);
      const onStockDays = ({ time }) => isStockDay("A", { day: Date.parse(time) / DAY_MS - 1 });
      return select(eventsOf(desk), { type: "risk" }).filter(onStockDays);
    };
    const alone = await figuresOf(config);
    expect(alone.at(-1).status).toBe("ok");
    expect(await figuresOf(beside(config, { timezone: "UTC", hours: ["01:00-07:00"] }))).toEqual(alone);
  });
});

test("a bar that another market's open would cut is warned of", () => {
  const warningsOf = (bar) => settingsOf({ ...beside(stocks, "24/7"), bar, version: 2 }).warnings;
  expect(warningsOf("1h")).toEqual([expect.stringMatching(/within a bar of AA.* Z.* 30m fits/)]);
  expect(warningsOf("30m")).toEqual([]);
});

describe("one window over all hours, as release 0.1.0 stored it", () => {
  test.each(["fhs", "naive"])("gives each market its own returns, and %s goes on without a pause", async (method) => {
    const models = { main: { method, window: 1400, refitEvery: 400, seasonality: false } };
    const config = beside({ ...stocks, models, confidence: 0.95 }, "24/7");
    // With no hours declared, the stocks' nights are gaps in one window.
    const desk = new TestDesk({ ...config, session: "24/7", instruments: {}, staleAfter: "4d" });
    const [world, { main }] = [worldOf(1), new TestDesk(config).parts.market.grid];
    const inHours = (symbol, { startMs, endMs }) => !["A", "B"].includes(symbol) || main.isOpenDuring(startMs, endMs);
    await world.runUntil(desk, 30.75, inHours);
    const before = desk.parts.models.official.main.window.sample(["A"])[0];
    await desk.reconfigure(config);
    const [own, other] = desk.parts.models.official.markets;
    expect(own.window.sample(["A"])[0].values).toEqual(before.values.filter((_, t) => before.observed[t]));
    expect(other.window.filled).toBe(1400);

    desk.restart();
    desk.events.length = 0;
    await world.runUntil(desk, 33);
    expect(new Set(select(desk.events, { type: "risk" }).map(({ status }) => status))).toEqual(new Set(["ok"]));
    expect(desk.parts.models.official.markets.map(({ forecaster }) => forecaster.symbols)).toEqual([
      ["A", "B"],
      ["AA", "Z"],
    ]);
  });
});
