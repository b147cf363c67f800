import { beforeAll, describe, expect, test } from "vitest";
import { spansAhead } from "../../../src/figures/horizons.js";
import { DAY_MS, MINUTE_MS } from "../../../src/market/time.js";
import { select, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";
import { TOKYO, World } from "../../support/world.js";
import { calendarOf } from "../market/calendars.js";

const STEP_MS = 30 * MINUTE_MS;
const NORMAL_99 = 2.3263;
const [XNYS, FX] = ["XNYS", "FX"].map((name) => calendarOf(name));
/** A night hour has a fifth of the news of an open one, and a weekend none. */
const share = (timeMs) => (XNYS.isOpenDuring(timeMs, timeMs + 1) ? 1 : FX.isOpenDuring(timeMs, timeMs + 1) ? 0.2 : 0);
const SYMBOLS = {
  STOCK: { loading: 0.999, share },
  FUTURE: { loading: 0.999, share },
  COIN: { loading: 0.6, volatility: 0.0007 },
  SONY: { loading: 0.7, volatility: 0.0005, share: (timeMs) => Number(FX.isOpenDuring(timeMs, timeMs + 1)) },
  ADR: { loading: 0.5, share },
  EURUSD: { loading: -0.5, volatility: 0.0005, share: (timeMs) => Number(FX.isOpenDuring(timeMs, timeMs + 1)) },
};
const MARKET = {
  bar: "30m",
  session: "XNYS",
  horizons: [1, "1d"],
  instruments: {
    // Its own hours, as a market has one pattern by time of day, and the currency's is flat.
    FUTURE: { session: { timezone: "America/New_York", hours: ["18:00-17:00"] } },
    COIN: { session: "24/7" },
    SONY: { session: TOKYO },
    ADR: { currency: "EUR" },
    EURUSD: { session: "FX" },
  },
};
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The 99% VaR by the world's own covariances: each price moves from its last bar to its last in the horizon. */
function trueVar(world, { parts }, book, horizon) {
  const { grid, state } = parts.market;
  const sensitivities = book.holdings.flatMap(({ contract, quantity }) =>
    contract.sensitivities.map(({ riskFactor, delta }) => ({ riskFactor, amount: quantity * delta })),
  );
  const hours = [...new Set(sensitivities.map(({ riskFactor }) => riskFactor.calendar))];
  const [spans, nowMs] = [spansAhead(grid, hours, state.span, horizon), state.span.endMs];
  const exposures = sensitivities.map(({ riskFactor: { symbol, calendar }, amount }) => {
    const fromMs = calendar.isOpenDuring(nowMs - 1, nowMs) ? nowMs : calendar.lastCloseMs(nowMs);
    const untilMs = spans.findLast(({ startMs, endMs }) => calendar.isOpenDuring(startMs, endMs))?.endMs ?? fromMs;
    return { symbol, amount, fromMs, untilMs };
  });
  return NORMAL_99 * Math.sqrt(world.varianceOf(exposures));
}

describe.each([{ method: "parametric", distribution: "normal" }, { method: "blend" }])("under $method", (model) => {
  const long = (weights) => ({ weights, capital: 1e6 });
  const portfolios = {
    firm: {},
    stocks: { parent: "firm", ...long({ STOCK: 1 }) },
    coins: { parent: "firm", ...long({ COIN: 1 }) },
    spread: long({ STOCK: 1, COIN: -1 }),
    hedge: long({ STOCK: 1, FUTURE: -1 }),
    foreign: { positions: { ADR: 100 } },
    apart: long({ STOCK: 1, SONY: 1 }),
  };
  const BOOKS = ["firm", "spread", "hedge", "foreign", "apart"];
  const desk = new TestDesk({ ...MARKET, portfolios, models: { main: { ...model, window: 500, refitEvery: 500 } } });
  const ratios = [];

  beforeAll(async () => {
    const world = new World(SYMBOLS, STEP_MS, 1);
    await world.runUntil(desk, 75);
    desk.events.length = 0;
    for (const untilMs = desk.timeMs + 45.75 * DAY_MS; desk.timeMs < untilMs; ) {
      const { span, events } = await world.step(desk);
      const [wasOpen, isOpen] = [span.startMs, span.endMs].map((timeMs) => XNYS.isOpenDuring(timeMs, timeMs + 1));
      const when = isOpen ? (wasOpen ? "by day" : "at the open") : "at night";
      for (const { portfolio, horizon, var: figure } of select(events, { type: "risk" })) {
        const own = desk.parts.definition.horizons.find(({ label }) => label === horizon);
        const truth = trueVar(world, desk, desk.parts.books.named(portfolio), own);
        if (truth > 0) ratios.push({ portfolio, horizon, when, ratio: figure / truth });
      }
    }
  }, 300_000);

  test.each(BOOKS)("the VaR of %s is near the truth by day, at the open and at night", (portfolio) => {
    for (const horizon of ["1", "1d"]) {
      const own = select(ratios, { portfolio, horizon });
      for (const when of new Set(own.map(({ when }) => when))) {
        const ratio = median(select(own, { when }).map(({ ratio }) => ratio));
        expect(Math.abs(Math.log(ratio)), `${horizon} ${when}`).toBeLessThan(Math.log(1.25));
      }
    }
  });

  test("a book over two markets is ok, with a band, once both are", () => {
    const figures = select(desk.events, { type: "risk" });
    expect(new Set(figures.map(({ status }) => status))).toEqual(new Set(["ok"]));
    for (const figure of select(figures, { horizon: "1", portfolio: "firm" }))
      expect(figure.varLow < figure.var && figure.var < figure.varHigh).toBe(true);
  });

  test("its violations are as many as they should be", () => {
    const outcomes = BOOKS.flatMap((portfolio) => select(desk.events, { type: "outcome", portfolio }));
    const rate = select(outcomes, { violation: true }).length / outcomes.length;
    expect(rate).toBeGreaterThan(0.006);
    expect(rate).toBeLessThan(0.015);
  });

  test.each(BOOKS)("the contributions of %s add up", (portfolio) => {
    for (const horizon of ["1", "1d"]) {
      const budget = desk.queries.budget(portfolio, { horizon });
      for (const measure of ["volatility", "var", "es"])
        expectRelative(total(budget.contributions.map((own) => own[measure])), budget[measure], 1e-9);
    }
  });
});
