import { expect } from "vitest";

export function expectRelative(actual, expected, tolerance, label = "") {
  expect(Math.abs(actual - expected), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

export function expectAbsolute(actual, expected, tolerance, label = "") {
  expect(Math.abs(actual - expected), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectBetween(actual, lowest, highest, label = "") {
  expect(actual, label).toBeGreaterThanOrEqual(lowest);
  expect(actual, label).toBeLessThanOrEqual(highest);
}
