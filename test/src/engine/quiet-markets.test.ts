import { describe, expect, test } from "vitest";
import { settingsOf } from "../../../src/config/load.js";
import { HOUR_MS } from "../../../src/market/time.js";
import { FeedWatch } from "../../../src/pipeline/feeds/feed-watch.js";
import { Sources, traitsOf } from "../../../src/pipeline/feeds/sources.js";
import { randomPrices, select, TestDesk } from "../../support/desk.js";
import { World } from "../../support/world.js";
import { utc } from "../market/calendars.js";

const rows = randomPrices(["A", "B"], 100);
const models = { main: { method: "riskmetrics", window: 20 } };
const portfolios = { book: { positions: { A: 10 } }, other: { positions: { B: 1 } } };
const withHoliday = (date) => ({ calendar: "XNYS", holidays: [date] });

describe("the pattern by time of day", () => {
  const base = { bar: "1h", session: "XNYS", models, portfolios };
  const later = withHoliday("2024-06-03");

  test.each([{ session: later }, { instruments: { A: { session: later } } }])(
    "outlasts the declaration of a holiday (%#)",
    async (change) => {
      const [steady, reloaded] = [new TestDesk(base), new TestDesk(base)];
      // Ten days of seven bars, so the next is an opening bar.
      for (const desk of [steady, reloaded]) await desk.bars(rows.slice(0, 70));
      await reloaded.reconfigure({ ...base, ...change });
      expect(reloaded.risk({ portfolio: "book" }).var).toBe(steady.risk({ portfolio: "book" }).var);
      const { scaler } = reloaded.parts.models.official;
      expect(scaler.state.seasons.size).toBe(reloaded.parts.market.grid.calendars.length);
    },
  );

  test("starts anew with other hours, and the audit trail says so", async () => {
    const desk = new TestDesk(base);
    await desk.bars(rows.slice(0, 10));
    await desk.reconfigure({ ...base, session: "FX" });
    expect(desk.audit.map(({ subject }) => subject)).toContain("seasonality");
  });
});

describe("a backtest", () => {
  const base = { models, portfolios, horizons: [1, 3] };
  const countsOf = ({ engine }) =>
    engine.queries.backtests({ portfolio: "book" }).map(({ observations, unscored }) => [observations, unscored]);

  test("gains no outcomes from a book without prices, however other books' symbols tick", async () => {
    const desk = new TestDesk(base);
    await desk.bars(rows.slice(0, 30));
    expect(countsOf(desk)).toEqual([
      [9, 0],
      [3, 0],
    ]);
    await desk.bars(rows.slice(30, 60).map(({ B }) => ({ B })));
    expect(countsOf(desk)).toEqual([
      [9, 30],
      [3, 10],
    ]);
    await desk.bar(rows[60]);
    desk.restart();
    await desk.bars(rows.slice(61, 63).map(({ B }) => ({ B })));
    const pnl = expect.closeTo(10 * (rows[60].A - rows[29].A), 9);
    expect(select(desk.events, { type: "outcome", portfolio: "book" }).slice(-2)).toMatchObject([
      { horizon: "1", pnl },
      { horizon: "3", pnl },
    ]);
  });

  test("scores the night of a shut stock whose currency trades", async () => {
    const instruments = { A: { currency: "EUR", session: "XNYS" } };
    const config = { bar: "1h", currency: "USD", instruments, models, portfolios: { book: portfolios.book } };
    const desk = new TestDesk(config);
    const world = new World({ A: { loading: 0 }, EURUSD: { loading: 0 } }, HOUR_MS / 2, 1);
    // Until Thursday's close.
    await world.runUntil(desk, 3 + 21 / 24);
    const [[before]] = countsOf(desk);
    await world.runUntil(desk, 4 + 2 / 24);
    expect(countsOf(desk)).toEqual([[before + 5, 0]]);
  });

  test("counts the forecast that a change of confidences gives up", async () => {
    const desk = new TestDesk({ ...base, horizons: [1] });
    await desk.bars(rows.slice(0, 30));
    await desk.reconfigure({ ...base, horizons: [1], confidence: [0.99, 0.95] });
    await desk.bars(rows.slice(30, 32));
    expect(countsOf(desk)).toEqual([
      [10, 1],
      [1, 0],
    ]);
  });

  test("lets a violation's incident end when the book has been closed out", async () => {
    const desk = new TestDesk({ models, portfolios });
    await desk.bars(rows.slice(0, 30));
    await desk.trade({ portfolio: "book", symbol: "A", quantity: -10 });
    const states = (events) => select(events, { kind: "violation", portfolio: "book" }).map(({ state }) => state);
    expect(states(await desk.bar({ ...rows[29], A: 0.8 * rows[29].A }))).toEqual(["firing"]);
    expect(states(await desk.bar(rows[29]))).toEqual(["resolved"]);
  });
});

describe("after Friday's close", () => {
  const base = { bar: "1h", session: "XNYS", models, portfolios };
  const { rules } = settingsOf(base);

  async function closed() {
    const desk = new TestDesk(base);
    await desk.bars(rows.slice(0, 28));
    const watch = new FeedWatch(new Sources(traitsOf([{ name: "feed" }]), desk.timeMs), () => ({
      engine: desk.queries,
      rules,
    }));
    /** The status of the figures and the open incidents, once the feed has been judged at the time. */
    const judge = async (time, kind) => {
      if (kind) watch.sources.named("feed").noteConnection({ kind, partitions: [], cause: "reset" }, utc(time));
      const news = watch.news(utc(time));
      if (news) await desk.give(news);
      return [desk.risk().status, desk.queries.feedAlerts().size];
    };
    expect(await judge("2024-01-05T21:01", "connected")).toEqual(["ok", 0]);
    return { desk, judge };
  }

  test("a holiday that is declared for Monday is no silence", async () => {
    const { desk, judge } = await closed();
    await desk.reconfigure({ ...base, session: withHoliday("2024-01-08") });
    expect(await judge("2024-01-08T19:00")).toEqual(["ok", 0]);
    expect(await judge("2024-01-09T19:00")).toEqual(["stale", 1]);
  });

  test("declaring it on the day ends the alarm", async () => {
    const { desk, judge } = await closed();
    expect(await judge("2024-01-08T19:00")).toEqual(["stale", 1]);
    await desk.reconfigure({ ...base, session: withHoliday("2024-01-08") });
    expect(await judge("2024-01-08T19:01")).toEqual(["ok", 0]);
  });

  test("a reload does not hide a silence", async () => {
    const { desk, judge } = await closed();
    await judge("2024-01-08T19:00");
    await desk.reconfigure({ ...base, confidence: 0.95 });
    expect(await judge("2024-01-08T19:01")).toEqual(["stale", 1]);
  });

  test.each([
    ["2024-01-06T13:00", "ok"],
    ["2024-01-08T15:31", "stale"],
  ])("an outage that ends at %s leaves the figures %s", async (time, status) => {
    const { desk, judge } = await closed();
    const before = desk.risk().var;
    await judge("2024-01-06T12:00", "disconnected");
    expect(await judge("2024-01-06T12:01")).toEqual(["stale", 1]);
    expect(await judge(time, "connected")).toEqual([status, 0]);
    expect(desk.risk().var).toBe(before);
  });
});
