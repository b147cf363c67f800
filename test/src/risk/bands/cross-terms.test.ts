import { expect, test } from "vitest";
import { errorModelOf } from "../../../../src/risk/bands/estimation-risk.js";
import { fhs } from "../../../../src/risk/methods/fhs.js";
import { equicorrelation, sampleOf, simulateMarket } from "../../../support/simulate.js";

const MARGIN = { omega: 0.1, alpha: 0.12, beta: 0.78 };
const methodSettings = fhs.choices.parse({});
const fitted = (sample) => fhs.forecaster(fhs.fit({ sample, methodSettings, firstBar: 0 }).state, methodSettings);
const market = (size, bars) =>
  simulateMarket(MARGIN, { a: 0.05, b: 0.9, target: equicorrelation(size, 0.5) }, bars, 1).sample;

test("a symbol that never moves spoils no other's errors", () => {
  const sample = market(2, 400);
  const [plain, withFlat] = [[], [new Float64Array(400)]].map((flat) => {
    const model = fitted(sampleOf([...sample.map(({ values }) => values), ...flat]));
    expect(JSON.stringify(model.state.errors)).not.toContain("null");
    return errorModelOf("book", model).of([0, 1], [1, -1]).inLogVolatility;
  });
  for (const [g, term] of plain.entries()) expect(withFlat[g]).toBeCloseTo(term, 8);
});

test.each([
  [20, true],
  [21, false],
])("%i symbols have cross terms: %s", (size, hasCrossTerms) => {
  const errors = errorModelOf("book", fitted(market(size, 120)));
  expect(errors.hasCrossTerms).toBe(hasCrossTerms);
  expect(Math.hypot(...errors.of([0, 1], [1, 1]).inLogVolatility)).toBeGreaterThan(0);
});
