import { expect, test } from "vitest";
import { mixingOf } from "../../../../../src/math/sampling/mcmc/diagnostics.js";
import { expectBetween, expectRelative } from "../../../../support/numbers.js";
import { garchPath, noise } from "../../../../support/simulate.js";

const chain = (phi, seed) => garchPath({ phi, omega: 1, alpha: 0, beta: 0 }, noise(20_000, seed)).returns;

test.each([0, 0.5, 0.9])("an AR(1) with phi %f is worth (1 − phi) / (1 + phi) of its length", (phi) => {
  const { effectiveSize, rHat } = mixingOf([chain(phi, 1), chain(phi, 2)]);
  expectRelative(effectiveSize, (40_000 * (1 - phi)) / (1 + phi), 0.15);
  expectBetween(rHat, 0.99, 1.01);
});

test("R-hat sees chains that disagree, a drift that they share, and chains that never move", () => {
  const apart = mixingOf([chain(0, 1), chain(0, 2).map((value) => value + 2)]);
  expectRelative(apart.rHat, Math.sqrt(1 + 4 / 3), 0.02);
  expect(mixingOf([1, 2].map((seed) => chain(0, seed).map((value, t) => value + t / 5000))).rHat).toBeGreaterThan(1.3);
  expect(mixingOf([new Float64Array(50).fill(0.1), new Float64Array(50).fill(0.1)]).rHat).toBe(Infinity);
});
