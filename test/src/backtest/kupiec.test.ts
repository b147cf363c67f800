import { expect, test } from "vitest";
import { kupiec } from "../../../src/backtest/kupiec.js";

test.each([
  [14_000, 140, 0.01, 0, 9],
  [250, 0, 0.01, 5.0252, 4],
  [5936, 83, 0.01, 8.462, 3],
  [5936, 119, 0.01, 46.857, 3],
  [5936, 357, 0.05, 12.105, 3],
  [1239, 109, 0.1, 2.0665, 4],
  [1239, 0, 0.001, 2.4792, 4],
])(
  "%i forecasts with %i violations at %f give the published statistic %f",
  (observations, violations, probability, statistic, digits) => {
    expect(kupiec(observations, violations, probability).statistic).toBeCloseTo(statistic, digits);
  },
);

test("the p-values are those that Francq and Zakoïan print", () => {
  expect(kupiec(582, 2, 0.01).pValue).toBeCloseTo(0.065, 3);
  expect(kupiec(582, 20, 0.05).pValue).toBeCloseTo(0.067, 3);
});

test("the other published figures are met", () => {
  expect([3, 4, 0].map((count) => kupiec(200, count, 0.01).pValue.toFixed(3))).toEqual(["0.508", "0.211", "0.045"]);
  expect(kupiec(5936, 55, 0.01).statistic).toBeCloseTo(0.332, 3);
  expect(kupiec(1239, 31, 0.01).statistic).toBeCloseTo(19.9238, 4);
});
