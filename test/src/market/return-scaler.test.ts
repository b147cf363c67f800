import { expect, test } from "vitest";
import { BarGrid } from "../../../src/market/hours/bar-grid.js";
import { Market } from "../../../src/market/market.js";
import { DIFFERENCE } from "../../../src/market/move-kinds.js";
import { plainQuoting } from "../../../src/market/quoting.js";
import { ReturnScaler } from "../../../src/market/return-scaler.js";
import { MINUTE_MS } from "../../../src/market/time.js";
import { calendarOf, utc } from "./calendars.js";

/** A stock in New York hours and a coin that never closes, both in differences, stale after five bars. */
function rig(isSeasonal = false) {
  const [stock, coin] = ["XNYS", "24/7"].map((name) => ({ ...plainQuoting(calendarOf(name)), moveKind: DIFFERENCE }));
  const grid = new BarGrid(MINUTE_MS, stock.calendar, [coin.calendar]);
  const market = new Market(grid, new Map(Object.entries({ stock, coin })));
  const scaler = new ReturnScaler(grid, isSeasonal, 5 * MINUTE_MS);
  const spanAt = (time) => grid.spanFrom(utc(`2026-03-${time}`));
  return {
    bar(time, prices) {
      const advance = market.advance({ ...spanAt(time), symbols: Object.keys(prices), prices: Object.values(prices) });
      const byMarket = scaler.advance(advance, [...market.riskFactors], new Set());
      return Object.fromEntries([...byMarket.values()].flatMap((returns) => [...returns]));
    },
    ahead: (...times) => scaler.ahead(times.map(spanAt), [market.peek("stock")])[0],
  };
}

test("a move over four bars is halved, whether or not others traded meanwhile", () => {
  const { bar } = rig();
  bar("05T15:00", { stock: 100, coin: 100 });
  expect(bar("05T15:01", { coin: 101 })).toEqual({ coin: 1 });
  expect(bar("05T15:04", { stock: 106 })).toEqual({ stock: 3 });
  expect(bar("05T15:05", { stock: 107, coin: 105 })).toEqual({ stock: 1, coin: 2 });
});

test.each([
  [false, 1],
  [true, 1 + 0.2 * 17.5 * 60],
])("the night is one return for the stock (seasonal: %s)", (isSeasonal, variance) => {
  const { bar } = rig(isSeasonal);
  bar("05T20:59", { stock: 100, coin: 100 });
  const { stock, coin } = bar("06T14:30", { stock: 101, coin: 101 });
  expect(stock).toBeCloseTo(1 / Math.sqrt(variance), 12);
  expect(coin).toBeCloseTo(1 / Math.sqrt(17.5 * 60 + 1), 12);
});

test("a quiet symbol's next bar also carries the moves it missed, up to the point of staleness", () => {
  const { bar, ahead } = rig();
  bar("05T15:00", { stock: 100, coin: 100 });
  bar("05T15:03", { coin: 100 });
  expect([...ahead("05T15:04", "05T15:05")]).toEqual([2, 1]);
  bar("05T20:59", { coin: 100 });
  const [shut, open] = ahead("05T21:00", "06T14:30");
  expect(shut).toBe(0);
  expect(open).toBeCloseTo(Math.sqrt(6), 12);
});
