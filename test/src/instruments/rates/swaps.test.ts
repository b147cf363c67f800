import { expect, test } from "vitest";
import { select, sortedTail } from "../../../support/desk.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { configOf, DatedDesk, daysBetween, discount, FLAT, flatAt, randomQuotes } from "../../../support/rates.js";

const TERMS = { curve: "USD", fixedRate: 0.04, start: "2024-01-15", end: "2025-01-15" };
const RESETS = ["2024-01-15", "2024-04-15", "2024-07-15", "2024-10-15", "2025-01-15"];
const swapConfig = (terms = {}, more = {}, notional = 1e6) =>
  configOf({ S: { swap: { ...TERMS, ...terms } } }, { S: notional }, { ...FLAT, ...more });
const simpleRate = (percent, from, to) => ((1 / discount(percent, from, to) - 1) * 360) / daysBetween(from, to);
const interest = (rate, period) => (rate * daysBetween(RESETS[period], RESETS[period + 1])) / 360;

/** Each floating period at its fixing or its forward rate, with no exchange of notional. */
function valueOn(date, percent, fixing) {
  let value = 0;
  for (const day of ["2024-07-15", "2025-01-15"]) if (day > date) value += 0.02 * discount(percent, date, day);
  for (const [period, end] of RESETS.slice(1).entries()) {
    const rate = RESETS[period] < date ? fixing : simpleRate(percent, RESETS[period], end);
    if (end > date) value -= interest(rate, period) * discount(percent, date, end);
  }
  return 1e6 * value;
}

const expectValue = (desk, date, percent, fixing) =>
  expectAbsolute(desk.risk().value, valueOn(date, percent, fixing), 1e-6);

test("the fixing is that of the reset date's last bar, and a restart or a reload keeps it", async () => {
  const config = swapConfig({}, { bar: "12h" });
  const desk = new DatedDesk(config);
  desk.timeMs = Date.parse("2024-04-15");
  await desk.bars([flatAt(3), flatAt(5), flatAt(6)]);
  desk.restart();
  await desk.reconfigure({ ...config, confidence: 0.99 });
  await desk.bar(flatAt(7));
  expectValue(desk, "2024-04-16", 7, simpleRate(5, RESETS[1], RESETS[2]));
  expect(desk.risk().notes).toBeUndefined();
});

test("an unseen fixing is estimated once and says so, until a reset is seen, though on the Monday after", async () => {
  const desk = new DatedDesk(swapConfig());
  await desk.on("2024-04-10", flatAt(5));
  expect(desk.risk().notes).toEqual([expect.stringContaining("S: the running period's fixing is estimated")]);
  desk.restart();
  await desk.on("2024-04-14", flatAt(6));
  expectValue(desk, "2024-04-14", 6, simpleRate(5, "2024-04-10", RESETS[1]));
  expect(desk.risk().notes).toHaveLength(1);
  await desk.on("2024-04-17", flatAt(4));
  expectValue(desk, "2024-04-17", 4, simpleRate(4, "2024-04-17", RESETS[2]));
  expect(desk.risk().notes).toBeUndefined();
});

test.each([{ currentFixing: 0.07 }, { fixings: { "2024-04-11": 0.07 } }])(
  "%j is paid for its own period, and not for the next",
  async (terms) => {
    const desk = new DatedDesk(swapConfig(terms));
    await desk.on("2024-07-14", flatAt(5));
    expectValue(desk, "2024-07-14", 5, 0.07);
    expect(desk.risk().notes).toBeUndefined();
    await desk.on("2024-07-15", flatAt(4));
    const paid = 1e6 * (0.02 - interest(0.07, 1));
    expectAbsolute(desk.risk().dayPnl, paid + valueOn("2024-07-15", 4) - valueOn("2024-07-14", 5, 0.07), 1e-6);
    desk.restart();
    await desk.on("2024-07-16", flatAt(3));
    expectValue(desk, "2024-07-16", 3, simpleRate(4, RESETS[2], RESETS[3]));
  },
);

test("after a history, currentFixing is of the last period, and has a note if the curve belies it", async () => {
  const desk = new DatedDesk(swapConfig({ currentFixing: 0.07 }));
  await desk.upTo("2024-04-18", [5, 5, 5, 5, 5, 5].map(flatAt), true);
  await desk.give({ kind: "start" });
  expectValue(desk, "2024-04-18", 5, 0.07);
  expect(desk.risk().notes).toEqual([expect.stringContaining("may be of another period")]);
});

test("over its life, the days' profits add up to what it paid less what it was worth", async () => {
  const desk = new DatedDesk(swapConfig({}, { models: { main: { method: "historical", window: 1000 } } }));
  const rates = randomQuotes({ rate: 4 }, 380).map(({ rate }) => rate);
  await desk.upTo("2025-01-20", rates.map(flatAt));
  const rateOn = (date) => rates.at(daysBetween("2025-01-20", date) - 1);
  const floating = RESETS.slice(0, -1).map((reset, period) =>
    interest(simpleRate(rateOn(reset), reset, RESETS[period + 1]), period),
  );
  const figures = select(desk.events, { type: "risk" });
  expectAbsolute(
    figures.slice(1).reduce((sum, { dayPnl }) => sum + dayPnl, 0),
    1e6 * floating.reduce((net, paid) => net - paid, 0.04) - valueOn(figures[0].date, rates[0]),
    1e-5,
  );
});

test("its scenarios hold the payments of the next day, and its exposure is its notional", async () => {
  const limits = [{ portfolio: "book", measure: "gross", max: 1e9 }];
  const desk = new DatedDesk(swapConfig({ fixings: { "2024-04-15": 0.07 } }, { limits }));
  const rates = randomQuotes({ rate: 4 }, 101).map(({ rate }) => rate);
  await desk.upTo("2024-07-14", rates.map(flatAt));
  const before = valueOn("2024-07-14", 4, 0.07) - 1e6 * (0.02 - interest(0.07, 1));
  const losses = rates.slice(1).map((rate, t) => before - valueOn("2024-07-15", 4 + rate - rates[t]));
  expectRelative(desk.risk().var, sortedTail(losses, 0.05).var, 1e-8);
  expect(desk.queries.limits()[0].value).toBe(1e6);
});

test.each([
  [4, 0, false],
  [0.04, 0, false],
  [0, 0, false],
  [-0.002, -2000, false],
  [-0.3, undefined, true],
])("a fill at %d pays %d up front", async (price, upFront, isDoubted) => {
  const desk = new DatedDesk(swapConfig({}, {}, 0));
  await desk.on("2024-01-14", flatAt(4.2));
  await desk.trade({ portfolio: "book", symbol: "S", quantity: 1e6, price });
  await desk.on("2024-01-15", flatAt(4.2));
  expectAbsolute(desk.risk().dayPnl, isDoubted ? 0 : valueOn("2024-01-15", 4.2) - upFront, 1e-6);
  expect(desk.parts.records.get("fill 1").doubt !== undefined).toBe(isDoubted);
});
