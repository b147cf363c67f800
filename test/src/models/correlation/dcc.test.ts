import gammaln from "@stdlib/math-base-special-gammaln";
import { determinant, Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { advanceDcc } from "../../../../src/models/correlation/dcc.js";
import { dccLikelihood } from "../../../../src/models/correlation/dcc-likelihood.js";
import { fitDcc } from "../../../../src/models/correlation/fit-dcc.js";
import { expectAbsolute, expectBetween, expectRelative } from "../../../support/numbers.js";
import { equicorrelation, simulateDcc } from "../../../support/simulate.js";
import { expectExactGradient, valueAt } from "../../math/differences.js";
import { expectSame, flat, square, unitDiagonal } from "../../math/matrix/matrices.js";
import { AWKWARD } from "../awkward-samples.js";

const TRUTH = { a: 0.05, b: 0.9, nu: 7, target: equicorrelation(3, 0.4) };

function plainLogLikelihood(residuals, { a, b, nu }, { corrected, studentT }) {
  const size = residuals.length;
  const innovations = residuals.map((series) => {
    let q = 1;
    return [...series].map((z) => {
      const v = corrected ? Math.sqrt(q) * z : z;
      q = 1 - a - b + a * v * v + b * q;
      return v;
    });
  });
  const centred = new Matrix(innovations).center("row");
  const covariance = centred.mmul(centred.transpose()).div(centred.columns - 1);
  const target = corrected ? unitDiagonal(covariance) : covariance;
  let [q, total] = [target, 0];
  for (let t = 0; t < centred.columns; t++) {
    const [z, v] = [residuals, innovations].map((rows) => Matrix.columnVector(rows.map((series) => series[t])));
    const distance = z.dot(solve(unitDiagonal(q), z));
    total -= Math.log(determinant(unitDiagonal(q))) / 2;
    total += studentT
      ? gammaln((nu + size) / 2) -
        gammaln(nu / 2) -
        (size * Math.log(Math.PI * (nu - 2)) + (nu + size) * Math.log(1 + distance / (nu - 2))) / 2
      : -(size * Math.log(2 * Math.PI) + distance) / 2;
    q = Matrix.mul(target, 1 - a - b)
      .add(v.mmul(v.transpose()).mul(a))
      .add(Matrix.mul(q, b));
  }
  return total;
}

describe.each([
  ["cdcc", true],
  ["dcc", false],
])("%s", (correlation, corrected) => {
  const { residuals, correlations } = simulateDcc({ ...TRUTH, corrected }, 100, 1);

  test("the recursion follows the true correlations", () => {
    const parameters = { ...TRUTH, corrected, target: flat(TRUTH.target) };
    const q = parameters.target.slice();
    for (const [t, truth] of correlations.entries()) {
      expectSame(unitDiagonal(square(q)), truth.flat());
      advanceDcc(
        parameters,
        q,
        Float64Array.from(residuals, (series) => series[t]),
        new Float64Array(3),
      );
    }
  });

  describe.each([false, true])("with a t: %s", (studentT) => {
    test.each([
      ["full", [[0, 1, 2]]],
      [
        "composite",
        [
          [0, 1],
          [1, 2],
        ],
      ],
    ])("the %s likelihood and its gradient", (_, groups) => {
      const [parameters, form] = [
        { a: 0.07, b: 0.85, nu: 6 },
        { corrected, studentT },
      ];
      const logLikelihood = dccLikelihood(residuals, groups, form);
      const plain = groups.map((group) =>
        plainLogLikelihood(
          group.map((i) => residuals[i]),
          parameters,
          form,
        ),
      );
      expectRelative(
        valueAt(logLikelihood, parameters),
        plain.reduce((total, value) => total + value),
        1e-11,
      );
      expectExactGradient(logLikelihood, parameters, 100);
    });

    test.each(AWKWARD)("no small sample of %s is refused", (_, make) => {
      for (let seed = 0; seed < 4; seed++) {
        const length = [20, 40, 100, 300][seed];
        const common = make(length, seed + 99);
        const sample = Array.from({ length: 2 + (seed % 2) }, (_, i) => {
          const values = make(length, 10 * seed + i).map((value, t) => value + common[t]);
          const scale = Math.hypot(...values) / Math.sqrt(length);
          return values.map((value) => value / scale);
        });
        const { a, b } = fitDcc(sample, { correlation, studentT }).parameters;
        expectBetween(a, 0, 0.5);
        expectBetween(b, 0, 1 - a);
      }
    });
  });

  test.each([3, 11])("known parameters of %i assets are recovered", (size) => {
    const truth = { ...TRUTH, corrected, target: equicorrelation(size, 0.4) };
    const fit = fitDcc(simulateDcc(truth, 1500, 2).residuals, { correlation, studentT: true });
    const errors = fit.standardErrors();
    for (const name of ["a", "b", "nu"]) {
      expectAbsolute(fit.parameters[name], truth[name], 3.5 * errors[name], name);
      expect(errors[name], name).toBeLessThan(0.2 * truth[name]);
    }
    expect(fit.notes.join().includes("composite")).toBe(size > 10);
  });
});

test("robust standard errors match the spread of the estimates", () => {
  const truth = { a: 0.08, b: 0.85, target: equicorrelation(2, 0.4) };
  const fits = Array.from({ length: 30 }, (_, seed) =>
    fitDcc(simulateDcc(truth, 1000, seed).residuals, { correlation: "cdcc", studentT: false }),
  );
  for (const name of ["a", "b"]) {
    const ratios = fits.map((fit) => (fit.parameters[name] - truth[name]) / fit.standardErrors()[name]);
    expectBetween(Math.hypot(...ratios) / Math.sqrt(fits.length), 0.7, 1.4, name);
  }
});
