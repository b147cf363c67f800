import { inverse, Matrix } from "ml-matrix";
import { test } from "vitest";
import { fillGaps, fitGapModel } from "../../../src/models/gaps.js";
import { expectBetween } from "../../support/numbers.js";
import { noise, sampleOf, simulateDcc } from "../../support/simulate.js";
import { expectSame, square } from "../math/matrix/matrices.js";

const CORRELATION = new Matrix([
  [1, 0.7, 0.3],
  [0.7, 1, -0.2],
  [0.3, -0.2, 1],
]);

function hide(series, isHidden) {
  for (const t of series.values.keys()) if (isHidden(t)) [series.values[t], series.observed[t]] = [0, 0];
}

test("gaps in the sample do not dilute its correlations", () => {
  const sample = sampleOf(simulateDcc({ a: 0, b: 0, target: CORRELATION.to2DArray() }, 6000, 1).residuals);
  hide(sample[0], (t) => t % 2 === 0);
  expectSame(inverse(square(fitGapModel(sample).precision)), CORRELATION, 0.05);
});

test("over consecutive seeds, draws have the conditional mean and covariance", () => {
  const { sizes } = fitGapModel(sampleOf([noise(2000, 1, 5)]));
  const model = { sizes, precision: Float64Array.from(inverse(CORRELATION).to1DArray()) };
  const filled = new Matrix(
    Array.from({ length: 20_000 }, (_, seed) => {
      const residuals = Float64Array.of(99, 2, 99);
      fillGaps(model, residuals, Uint8Array.of(0, 1, 0), seed);
      return [...residuals];
    }),
  );
  expectSame(filled.mean("column"), [1.4, 2, -0.4], 0.025);
  const centred = filled.center("column");
  expectSame(centred.transpose().mmul(centred).div(filled.rows), [0.51, 0, 0.44, 0, 0, 0, 0.44, 0, 0.96], 0.04);
});

test("pairs that contradict each other still give draws of a sane size", () => {
  const common = noise(300, 1);
  const sample = sampleOf([common, common, common.map((value, t) => (t % 3 === 0 ? -value : value))]);
  for (const [i, series] of sample.entries()) hide(series, (t) => t % 3 === i);
  const model = fitGapModel(sample);
  for (let seed = 0; seed < 50; seed++) {
    const residuals = Float64Array.of(1, -1, 0);
    fillGaps(model, residuals, Uint8Array.of(1, 1, 0), seed);
    expectBetween(residuals[2], -5, 5);
  }
});
