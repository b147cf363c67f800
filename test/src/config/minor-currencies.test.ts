import { expect, test } from "vitest";
import { TestDesk } from "../../support/desk.js";

async function bookValue(currency, instrument, exchangeRates = {}) {
  const desk = new TestDesk({
    currency,
    exchangeRates,
    instruments: { A: instrument },
    portfolios: { book: { positions: { A: 10 } } },
  });
  await desk.bar({ A: 500, CABLE: 1.25, GBPUSD: 1.25, PENNY: 0.0125, USDZAR: 20 });
  return desk.risk().value;
}

test.each([
  ["GBP", { currency: "GBX" }, {}, 50],
  ["GBP", { currency: "GBp" }, {}, 50],
  ["USD", { currency: "GBp" }, {}, 62.5],
  ["USD", { currency: "GBX" }, { GBP: { symbol: "CABLE", inverted: false } }, 62.5],
  ["USD", { currency: "GBX" }, { GBX: "GBPUSD" }, 62.5],
  ["USD", { currency: "GBp" }, { GBp: { symbol: "PENNY", inverted: false } }, 62.5],
  ["USD", { currency: "ZAc" }, {}, 2.5],
  ["USD", { currency: "USX", multiplier: 50 }, {}, 2500],
  ["GBX", { currency: "GBP" }, {}, 500_000],
  ["GBX", { currency: "GBp" }, {}, 5000],
  ["USD", { currency: "GBP", multiplier: 0.01 }, {}, 62.5],
  ["USD", { currency: "GBX" }, { GBX: { symbol: "PENNY", inverted: false } }, 62.5],
  ["USD", { currency: "GBX", multiplier: 0.01 }, { GBX: { symbol: "GBPUSD", inverted: false } }, 62.5],
])("books in %s value %j with the rates %j", async (currency, instrument, rates, value) => {
  expect(await bookValue(currency, instrument, rates)).toBeCloseTo(value, 9);
});

test("pence are not divided twice, and other codes in small letters are refused", async () => {
  await expect(bookValue("GBP", { currency: "GBX", multiplier: 0.01 })).rejects.toThrow("remove the multiplier");
  await expect(bookValue("GBP", { currency: "gbp" })).rejects.toThrow("in capitals");
});
