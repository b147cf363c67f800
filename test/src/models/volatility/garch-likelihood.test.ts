import { describe, expect, test } from "vitest";
import { normal } from "../../../../src/math/distributions/normal.js";
import { skewedT } from "../../../../src/math/distributions/skewed-t.js";
import { studentT } from "../../../../src/math/distributions/student-t.js";
import { CORRELATIONS } from "../../../../src/models/correlation/fit-dcc.js";
import { VOLATILITIES } from "../../../../src/models/volatility/forms.js";
import { garchLikelihood } from "../../../../src/models/volatility/garch-likelihood.js";
import { DEGREES_OF_FREEDOM, INNOVATIONS } from "../../../../src/models/volatility/innovations.js";
import { expectRelative } from "../../../support/numbers.js";
import { noise } from "../../../support/simulate.js";
import { derivative, expectExactGradient, valueAt } from "../../math/differences.js";
import { expectSame } from "../../math/matrix/matrices.js";
import { plainLogLikelihood } from "./plain-garch.js";

const RETURNS = noise(150, 1, 5);
const DYNAMICS = { omega: 0.1, alpha: 0.05, gamma: 0.1, beta: 0.8 };

describe.each([
  ["normal", { nu: 500, lambda: 0 }, normal],
  ["t", { nu: 5, lambda: 0 }, studentT(5)],
  ["skew-t", { nu: 3.5, lambda: -0.4 }, skewedT(3.5, -0.4)],
])("the %s likelihood", (law, shape, distribution) => {
  test.each([
    { mu: 0, phi: 0 },
    { mu: 0.2, phi: 0 },
    { mu: -0.1, phi: 0.4 },
  ])("and its gradient, at mu $mu and phi $phi", (mean) => {
    const parameters = { ...mean, ...DYNAMICS, ...shape };
    const logLikelihood = garchLikelihood(RETURNS, INNOVATIONS[law], 0);
    expectRelative(valueAt(logLikelihood, parameters), plainLogLikelihood(parameters, RETURNS, distribution), 1e-12);
    expectExactGradient(logLikelihood, parameters, RETURNS.length);
  });

  test("has the right gradient where the variance is at its floor", () => {
    const logLikelihood = garchLikelihood(RETURNS.slice().fill(0, 40, 90), INNOVATIONS[law], 0.6);
    expectExactGradient(logLikelihood, { mu: 0.1, phi: 0.1, ...DYNAMICS, ...shape }, RETURNS.length);
  });
});

test.each([
  ["GARCH", VOLATILITIES.garch.basicBlocks[0]],
  ["GJR", VOLATILITIES.gjr.basicBlocks[0]],
  ["nu", DEGREES_OF_FREEDOM],
  ["DCC", CORRELATIONS.cdcc.blocks[0]],
])("the box of %s has the right inverse and Jacobian", (_, block) => {
  for (const x of block.starts) {
    expectSame(block.toBox(block.fromBox(x)), x);
    for (const [i, row] of block.jacobian(x).entries()) {
      expectSame(
        row,
        block.names.map((_, k) => derivative((value) => block.fromBox(x.with(i, value))[k], x[i])),
        1e-7,
      );
    }
  }
  expect(block.toBox(block.fromBox(block.lower)).every(Number.isFinite)).toBe(true);
});
