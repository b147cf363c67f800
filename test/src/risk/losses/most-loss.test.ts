import { expect, test } from "vitest";
import { mostLossOf } from "../../../../src/risk/losses/most-loss.js";
import { randomPrices, select, TestDesk } from "../../../support/desk.js";

const instruments = {
  SPREAD: { differences: true },
  ABROAD: { currency: "EUR" },
  FUTURE: { currency: "EUR", margined: true },
  CALL: { option: { type: "call", underlying: "A", strike: 100, expiry: "2030-01-01", volatility: 0.2 } },
  GIVEN: { greeks: { underlying: "A", delta: 0.5, price: 3 } },
};

test.each([
  [{ A: 2, ABROAD: 3, CALL: 5 }, true],
  [{ A: 2, ABROAD: -1 }, false],
  [{ SPREAD: 1 }, false],
  [{ FUTURE: 1 }, false],
  [{ GIVEN: 1 }, false],
])("%j can lose at most its value: %s", async (positions, isBounded) => {
  const desk = new TestDesk({
    currency: "USD",

    instruments,
    portfolios: { book: { positions } },
  });
  await desk.bar({ A: 100, SPREAD: 5, ABROAD: 40, FUTURE: 70, EURUSD: 1.1 });
  const most = mostLossOf(desk.parts.contracts.hold(Object.entries(positions)));
  expect(most).toBe(isBounded ? desk.risk().value : Number.POSITIVE_INFINITY);
});

test.each(["fhs", "historical"])("under %s a long book's band stops at its value", async (method) => {
  const desk = new TestDesk({
    models: { main: { method, window: 100 } },
    portfolios: { book: { positions: { A: 1 } } },
  });
  await desk.bars(randomPrices(["A"], 130, 1, 1.5));
  const figures = select(desk.events, { type: "risk", status: "ok" });
  expect(figures.some(({ varHigh, esHigh, value }) => varHigh === value || esHigh === value)).toBe(true);
  for (const { varHigh, esHigh = 0, value } of figures) expect(Math.max(varHigh, esHigh)).toBeLessThanOrEqual(value);
});
