import { expect, test } from "vitest";
import { sphericityPValue } from "../../../../src/risk/bands/sphericity.js";
import { shocksOf } from "../../../support/band-study.mjs";
import { select, TestDesk } from "../../../support/desk.js";
import { noise } from "../../../support/simulate.js";

const window = (law, size, seed) =>
  Float64Array.from(Array.from({ length: 1000 }, shocksOf(law, size, seed)).flatMap((row) => [...row]));

test.each([
  ["normal", 1],
  ["normal", 2],
  ["t7", 2],
  ["t7", 10],
])("keeps its size on %s vectors of %i", (law, size) => {
  const pValues = Array.from({ length: 200 }, (_, seed) => sphericityPValue(window(law, size, seed), size));
  const rejected = pValues.filter((p) => p < 0.1).length;
  expect(rejected).toBeGreaterThan(8);
  expect(rejected).toBeLessThan(32);
});

test("rejects skew, and fat tails that come one at a time", () => {
  expect(sphericityPValue(window("skewed", 2, 1), 2)).toBeLessThan(0.001);
  expect(sphericityPValue(noise(5000, 1, 4), 5)).toBeLessThan(0.001);
});

test.each([
  ["spherical", "skewed", 1],
  ["spherical", "t7", 0],
  ["fhs", "skewed", 0],
])("%s on %s residuals raises %i warnings", async (method, law, count) => {
  const desk = new TestDesk({ models: { main: { method } }, portfolios: { book: { positions: { A: 1, B: 1 } } } });
  const nextShock = shocksOf(law, 2, 3);
  let [A, B] = [100, 100];
  for (let t = 0; t <= 1002; t++) {
    await desk.bar({ A, B });
    const [first, second] = nextShock();
    [A, B] = [A * Math.exp(0.01 * first), B * Math.exp(0.01 * second)];
  }
  const alerts = select(desk.events, { kind: "model", severity: "warning", state: "firing" });
  expect(alerts.filter(({ message }) => message.includes("not spherical"))).toHaveLength(count);
});
