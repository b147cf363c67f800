import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { estimateTarget } from "../../../../src/models/correlation/fit-dcc.js";
import { shrinkTarget } from "../../../../src/models/correlation/shrinkage.js";
import { expectRelative } from "../../../support/numbers.js";
import { equicorrelation, simulateDcc } from "../../../support/simulate.js";
import { expectSame, flat, square, unitDiagonal } from "../../math/matrix/matrices.js";

const { residuals } = simulateDcc({ a: 0, b: 0, target: equicorrelation(12, 0.4) }, 80, 1);

function shrink(series) {
  const centred = new Matrix(series.map((values) => [...values])).center("row");
  const correlation = unitDiagonal(centred.mmul(centred.transpose()));
  const rows = centred.to2DArray().map((row) => Float64Array.from(row));
  return { rows, correlation, ...shrinkTarget(flat(correlation), rows) };
}

test("the intensity is the correlations' sampling variance over their squared size", () => {
  const { rows, correlation, intensity, target } = shrink(residuals);
  const units = rows.map((row) => row.map((value) => (value * Math.sqrt(80)) / Math.hypot(...row)));
  let [variance, size] = [0, 0];
  for (let i = 0; i < 12; i++) {
    for (let j = 0; j < i; j++) {
      size += correlation.get(i, j) ** 2;
      for (let t = 0; t < 80; t++) variance += (units[i][t] * units[j][t] - correlation.get(i, j)) ** 2 / 80 ** 2;
    }
  }
  expectRelative(intensity, variance / size, 1e-10);
  expectSame(target, correlation.mul(1 - intensity).add(Matrix.eye(12).mul(intensity)));
});

test("a hedge between twins is not shrunk", () => {
  const { target, intensity } = shrink([...residuals, residuals[0].map((value) => -value)]);
  expect(intensity).toBeGreaterThan(0.01);
  expectRelative(target[12], -1, 1e-12);
});

test.each([0, 1, 0.1])("residuals that are always %f leave the others' correlations alone", (constant) => {
  const targetOf = (series) => square(estimateTarget(series, { a: 0.02, b: 0.9 }, true).target);
  const widened = targetOf([...residuals, new Float64Array(80).fill(constant)]);
  expectSame(widened.subMatrix(0, 11, 0, 11), targetOf(residuals));
  expectSame(widened.getRow(12), [...Array(12).fill(0), 1]);
});
