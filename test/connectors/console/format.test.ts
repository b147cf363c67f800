import { expect, test } from "vitest";
import { exact, money, parseAmount, profit } from "../../../connectors/console/browser/format/amounts.js";
import { Times } from "../../../connectors/console/browser/format/times.js";
import { barClock } from "../../../connectors/console/report-data.js";

test("money has no false zero and no negative zero", () => {
  const amounts = [undefined, 0, -0, 1234567.89, -99.5, 0.000123];
  expect(amounts.map(money)).toEqual(["–", "0", "0", "1,234,568", "−99.50", "0.000123"]);
  expect([250, -250, 0].map(profit)).toEqual(["+250", "−250", "0"]);
});

test.each([
  ["1,500", 1500],
  [" 2.5K ", 2500],
  ["−1.1m", -1_100_000],
  [".5bn", 5e8],
  ["25%", 0.25],
  ...["", ".", "k", "1,5", "0,500", "1.500,00", "1e3", "12 34"].map((text) => [text, undefined]),
])("%j is read as %s", (text, amount) => {
  expect(parseAmount(text)).toBe(amount);
});

test.each([
  ["UTC", 86_400_000, "2015-01-16T00:00:00Z", "15 Jan 2015"],
  ["Asia/Tokyo", 86_400_000, "2025-03-03T15:00:00Z", "3 Mar 2025"],
  ["America/New_York", 300_000, "2025-07-01T20:00:00Z", "1 Jul 2025 16:00"],
  ["UTC", 5000, "2025-07-01T00:00:00Z", "1 Jul 2025 00:00:00"],
])("in %s a bar of %d ms that ends at %s is %s", (timezone, barMs, end, name) => {
  expect(new Times(barClock(timezone, barMs)).bar(end)).toBe(name);
});

test("a price that a correction leaves alone is read back as the same number", () => {
  const prices = [0.1, 0.1 + 0.2, 1.23456789e-9, 1234567.891, -37.63, 1e21];
  expect(prices.map(exact).map(parseAmount)).toEqual(prices);
  expect(exact(0.1)).toBe("0.1");
});
