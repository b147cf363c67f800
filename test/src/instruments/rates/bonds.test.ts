import { describe, expect, test } from "vitest";
import { select, sortedTail } from "../../../support/desk.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import {
  configOf,
  curveOf,
  DatedDesk,
  daysAfter,
  discount,
  FLAT,
  flatAt,
  randomQuotes,
} from "../../../support/rates.js";

const TERMS = { curve: "USD", coupon: 0.06, issue: "2023-02-15", maturity: "2025-02-15" };
const FLOWS = { "2024-02-15": 0.03, "2024-08-15": 0.03, "2025-02-15": 1.03 };
const dirtyOn = (date, percent, flows = FLOWS) =>
  Object.entries(flows).reduce(
    (sum, [day, amount]) => sum + (day > date ? amount * discount(percent, date, day) : 0),
    0,
  );
const deskOf = (terms = {}, more = {}, face = 1e6) =>
  new DatedDesk(configOf({ B: { bond: { ...TERMS, ...terms } } }, { B: face }, { ...FLAT, ...more }));
const rates = randomQuotes({ rate: 4 }, 110).map(({ rate }) => rate);

test("a coupon is income in the scenarios, the outcome and the day's profit", async () => {
  const desk = deskOf();
  await desk.upTo("2024-02-14", rates.map(flatAt));
  const profitAt = (percent) => 1e6 * (0.03 + dirtyOn("2024-02-15", percent) - dirtyOn("2024-02-14", 4));
  const losses = rates.slice(-100).map((rate, t) => -profitAt(4 + rate - rates.at(t - 101)));
  expect(desk.risk().status).toBe("ok");
  expectRelative(desk.risk().var, sortedTail(losses, 0.05).var, 1e-8);
  desk.restart();
  const [outcome] = select(await desk.on("2024-02-15", flatAt(4.1)), { type: "outcome" });
  expectRelative(outcome.pnl, profitAt(4.1), 1e-9);
  expectRelative(desk.risk().dayPnl, profitAt(4.1), 1e-9);
  expectRelative(desk.risk().value, 1e6 * dirtyOn("2024-02-15", 4.1), 1e-12);
});

test("a redemption on a Saturday is income on the next bar, and nothing is left", async () => {
  const desk = deskOf({}, { session: "XNYS" });
  await desk.on("2025-02-14", flatAt(4));
  await desk.on("2025-02-18", flatAt(5));
  expectRelative(desk.risk().dayPnl, 1e6 * (1.03 - dirtyOn("2025-02-14", 4)), 1e-9);
  expect(desk.risk().value).toBe(0);
  expect(() => desk.queries.whatIf([{ portfolio: "book", symbol: "B", quantity: 1 }])).toThrow("B has expired");
});

test("within a day it is valued as of the trading date, and earns its carry on the next day's first bar", async () => {
  const desk = deskOf({}, { bar: "1h", session: "XTKS" });
  desk.timeMs = Date.parse("2024-02-14T00:00Z");
  const seen = [];
  for (let bar = 0; bar < 8; bar++) {
    await desk.bar(flatAt(4));
    seen.push(desk.risk());
  }
  expect(new Set(seen.map(({ date }) => date)).size).toBe(2);
  for (const { date, value } of seen) expectRelative(value, 1e6 * dirtyOn(date, 4), 1e-12);
  expectRelative(desk.risk().dayPnl, 1e6 * (0.03 + dirtyOn("2024-02-15", 4) - dirtyOn("2024-02-14", 4)), 1e-8);
});

test.each([
  [{ coupon: 0 }, { "2025-02-15": 1 }],
  [{ coupon: 0, frequency: 0 }, { "2025-02-15": 1 }],
  [
    { issue: "2023-12-01", frequency: 1 },
    { "2024-02-15": (0.06 * 76) / 365, "2025-02-15": 1.06 },
  ],
  [{ maturity: "2024-09-30" }, { "2024-03-31": 0.03, "2024-09-30": 1.03 }],
  [
    { maturity: "2024-09-30", endOfMonth: false },
    { "2024-03-30": 0.03, "2024-09-30": 1.03 },
  ],
])("with %j it pays %j, also below zero", async (terms, flows) => {
  const desk = deskOf(terms);
  await desk.on("2024-01-10", flatAt(-0.5));
  expectRelative(desk.risk().value, 1e6 * dirtyOn("2024-01-10", -0.5, flows), 1e-12);
});

test.each([
  ["bp", 1e4],
  ["percent", 100],
  ["decimal", 1],
])("a spread in %s is a risk factor in differences", async (unit, scale) => {
  const desk = deskOf({ spread: { symbol: "OAS", unit } });
  const spreads = randomQuotes({ spread: 0 }, 110, 2).map(({ spread }) => spread);
  await desk.upTo(
    "2024-01-10",
    rates.map((rate, t) => ({ ...flatAt(rate), OAS: (scale * spreads[t]) / 100 })),
  );
  const yields = rates.map((rate, t) => rate + spreads[t]);
  const losses = yields
    .slice(-100)
    .map((y, t) => 1e6 * (dirtyOn("2024-01-10", 4) - dirtyOn("2024-01-11", 4 + y - yields.at(t - 101))));
  expectRelative(desk.risk().var, sortedTail(losses, 0.05).var, 1e-8);
});

test.each(["EUR", "eur-govt", "EURIBOR"])("on a curve named %s it is in euros", async (curve) => {
  const desk = deskOf({ curve }, { curves: { [curve]: curveOf("zero", ["1Y", "30Y"]) } });
  await desk.on("2024-01-09", flatAt(4));
  expect(desk.risk().value).toBeUndefined();
  await desk.on("2024-01-10", { ...flatAt(4), EURUSD: 1.1 });
  expectRelative(desk.risk().value, 1.1e6 * dirtyOn("2024-01-10", 4), 1e-12);
});

describe("fills", () => {
  const DATE = "2024-01-10";
  const [dirty, accrued] = [dirtyOn(DATE, 4), (0.03 * 148) / 184];
  const clean = 100 * (dirty - accrued);
  async function filled(price, more) {
    const desk = deskOf({}, more, 0);
    await desk.upTo(daysAfter(DATE, -1), rates.map(flatAt));
    await desk.trade({ portfolio: "book", symbol: "B", quantity: 1e6, price });
    await desk.on(DATE, flatAt(4));
    return {
      desk,
      doubts: select(desk.events, { type: "alert" }).filter((alert) => /far from/.test(JSON.stringify(alert))),
    };
  }

  test.each([clean - 0.25, dirty - 0.0025])("a purchase at %d is a quarter of a point cheap", async (price) => {
    const { desk, doubts } = await filled(price);
    expectAbsolute(desk.risk().dayPnl, 2500, 1e-6);
    expect(doubts).toEqual([]);
  });

  test.each([
    [clean - 10, clean],
    [dirty - 0.1, dirty],
  ])("one at %d is doubted against %d, and gains nothing", async (price, market) => {
    const { desk, doubts } = await filled(price);
    expect(doubts).not.toEqual([]);
    expectRelative(desk.parts.records.get("fill 1").doubt.market, market, 1e-12);
    expectAbsolute(desk.risk().dayPnl, 0, 1e-6);
  });

  test("a what-if gives the risk of holding it, and the loss of a dear price", async () => {
    const limits = [
      { portfolio: "book", measure: "dayLoss", max: 1e9 },
      { portfolio: "book", measure: "gross", max: 1e9 },
    ];
    const [flat, holding] = [deskOf({}, { limits }, 0), deskOf()];
    for (const desk of [flat, holding]) await desk.upTo(DATE, rates.map(flatAt));
    const report = flat.queries.whatIf([{ portfolio: "book", symbol: "B", quantity: 1e6, price: clean + 0.5 }]);
    expectRelative(report.portfolios[0].after.var, holding.risk().var, 1e-9);
    expectRelative(report.limits[0].after, 5000, 1e-9);
    expectRelative(report.limits[1].after, 1e6 * dirty, 1e-12);
  });
});
