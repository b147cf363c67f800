import { expect, test } from "vitest";
import { BarGrid } from "../../../src/market/hours/bar-grid.js";
import { dayOf } from "../../../src/market/hours/calendar.js";
import { Market } from "../../../src/market/market.js";
import { DIFFERENCE, INVERTED } from "../../../src/market/move-kinds.js";
import { plainQuoting } from "../../../src/market/quoting.js";
import { MINUTE_MS } from "../../../src/market/time.js";
import { calendarOf, utc } from "./calendars.js";

const [FRIDAY, MONDAY, MINUTE_LATER] = ["2026-03-06T20:59", "2026-03-09T13:30", "2026-03-09T13:31"];
const action = (ratio, dividend, date = "2026-03-09") => ({
  actions: [{ day: dayOf(Date.parse(date)), ratio, dividend }],
});

/** The risk factor of A after its prices, on bars in which B always trades. */
function after(quoting, prices) {
  const grid = new BarGrid(MINUTE_MS, calendarOf("XNYS"));
  const plain = plainQuoting(grid.main);
  const market = new Market(
    grid,
    new Map([
      ["A", { ...plain, ...quoting }],
      ["B", plain],
    ]),
  );
  for (const [time, price] of Object.entries(prices)) {
    const quotes = price === undefined ? { B: 1 } : { A: price, B: 1 };
    market.advance({ ...grid.spanFrom(utc(time)), symbols: Object.keys(quotes), prices: Object.values(quotes) });
  }
  return market.peek("A");
}

test("the first bar, however little of it was seen, gives no return", () => {
  expect(after({}, { [`${MONDAY}:55`]: 100 })).toMatchObject({ move: undefined, spot: 100 });
});

test.each(["2026-03-09", "2026-03-07"])(
  "100 to 50 over a 2:1 split on %s is no return, and doubles the shares",
  (date) => {
    const riskFactor = after(action(2, 0, date), { [FRIDAY]: 100, [MONDAY]: 50 });
    expect(riskFactor).toMatchObject({ move: 0, spot: 100, state: { splitFactor: 2 } });
  },
);

test("a split is applied once, even if its first bar has no price", () => {
  const riskFactor = after(action(2, 0), { [FRIDAY]: 100, [MONDAY]: undefined, [MINUTE_LATER]: 50 });
  expect(riskFactor).toMatchObject({ move: 0, moveBars: 2, state: { splitFactor: 2 } });
});

test("a split before the first bar changes nothing", () => {
  expect(after(action(2, 0), { [MONDAY]: 50, [MINUTE_LATER]: 50 })).toMatchObject({ move: 0, spot: 50 });
});

test("an undeclared halving is a return like any other", () => {
  expect(after({}, { [FRIDAY]: 100, [MONDAY]: 50 })).toMatchObject({ move: Math.log(0.5), moveBars: 1 });
});

test("a dividend is income for each original share, and no return", () => {
  expect(after(action(2, 1), { [FRIDAY]: 100, [MONDAY]: 49 })).toMatchObject({ move: 0, income: 2, spot: 98 });
  expect(after(action(1, 200), { [FRIDAY]: 100, [MONDAY]: 98 })).toMatchObject({ move: Math.log(0.98), income: 0 });
});

test("oil from 18.27 to -37.63 is a difference of -55.90", () => {
  expect(after({ moveKind: DIFFERENCE }, { [FRIDAY]: 18.27, [MONDAY]: -37.63 }).move).toBeCloseTo(-55.9, 12);
});

test("an inverted quote that falls is a gain", () => {
  expect(after({ moveKind: INVERTED }, { [FRIDAY]: 2, [MONDAY]: 1.6 })).toMatchObject({
    move: Math.log(1.25),
    spot: 0.625,
  });
});

test("after a gap too long to bridge there is a price but no return", () => {
  expect(after({}, { [FRIDAY]: 100, "2026-06-01T14:00": 130 })).toMatchObject({ move: undefined, spot: 130 });
});
