import { determinant, inverse, Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { fitMsf } from "../../../../src/models/msf/fit-msf.js";
import { fitLinearMean } from "../../../../src/models/msf/linear-mean.js";
import { shockForms } from "../../../../src/models/msf/shock-forms.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { draws, equicorrelation, noise } from "../../../support/simulate.js";
import { columnsOf, simulateHybrid } from "../../../support/simulate-msf.js";

const TRUTH = { phi: 0.6, sigma: 0.4, beta: 0.04, gamma: 0.9, h0: 1 };
const rows = simulateHybrid(TRUTH, new Matrix(equicorrelation(5, 0.4)), 1000, draws(3)).shocks;
const columns = columnsOf(rows);

test.each([1, 4, 5, 27])("the quadratic forms of %i series are those of whole matrices", (size) => {
  const shocks = Array.from({ length: 30 }, (_, t) => [...noise(size, t + 1)]);
  const forms = shockForms(
    { size, rows: Float64Array.from(shocks.flat()), dimensions: new Float64Array(30).fill(size) },
    { ...TRUTH, h0: 2 },
  );
  let [h, logDeterminant] = [Matrix.eye(size).mul(0.06 + 0.9 * 2), 0];
  for (const [t, row] of shocks.entries()) {
    const e = Matrix.columnVector(row);
    expectRelative(forms.squares[t], e.transpose().mmul(inverse(h)).mmul(e).get(0, 0), 1e-10);
    logDeterminant += Math.log(determinant(h));
    h = Matrix.eye(size).mul(0.06).add(e.mmul(e.transpose()).mul(0.04)).add(h.mul(0.9));
  }
  expectRelative(forms.logDeterminant, logDeterminant, 1e-10);
});

describe("a fit", () => {
  const fit = fitMsf(columns, { mean: "zero", draws: 500 });

  test("finds known parameters within three posterior standard deviations, and says how it mixed", () => {
    for (const [name, widest] of Object.entries({ phi: 0.1, sigma: 0.06, beta: 0.012, gamma: 0.04 })) {
      const values = Matrix.columnVector(fit.model.draws.map((draw) => draw[name]));
      expect(values.standardDeviation()).toBeLessThan(widest);
      expectAbsolute(values.mean(), TRUTH[name], 3 * values.standardDeviation(), name);
    }
    expect(fit.faults).toEqual([]);
    expect(fit.notes.join()).toMatch(
      /acceptance over 1000 draws: parameters \d+%.*phi 0\.\d+ \(ESS \d+, R-hat 1\.0\d\)/,
    );
  });

  test("that has not converged is a fault, and the last good draws stay", () => {
    const hasty = fitMsf(columns, { mean: "zero", draws: 10 }, fit.model);
    expect(hasty.faults).toEqual([expect.stringMatching(/effective sample size is below 40.*last good draws stay/)]);
    expect(hasty.notes.join()).toMatch(/over 80 draws/);
    expect(hasty.model.draws).toBe(fit.model.draws);
    const first = fitMsf(columns, { mean: "zero", draws: 10 });
    expect(first.model.isTrusted).toBe(false);
    expect(fitMsf(columns, { mean: "zero", draws: 12 }, first.model).model.draws).not.toEqual(first.model.draws);
  });

  test("does not depend on the units, or on a series that repeats another", () => {
    const short = columns.map((column) => column.slice(0, 200));
    const other = [...short.map((column, i) => column.map((value) => value * 100 ** -i)), short[0]];
    const [plain, scaled] = [short, other].map((given) => fitMsf(given, { mean: "constant", draws: 20 }).model.draws);
    for (const [k, draw] of plain.entries()) expectRelative(scaled[k].beta, draw.beta, 1e-5);
  });
});

describe("the VAR(1)", () => {
  test("is that of least squares", () => {
    const design = new Matrix(rows.slice(0, -1).map((row) => [1, ...row]));
    const expected = solve(design, new Matrix(rows.slice(1)));
    const { intercepts, slopes } = fitLinearMean(columns, "var1").mean;
    for (let i = 0; i < 5; i++) {
      expectAbsolute(intercepts[i], expected.get(0, i), 1e-10);
      for (let j = 0; j < 5; j++) expectAbsolute(slopes[i * 5 + j], expected.get(1 + j, i), 1e-10);
    }
  });

  test("gives way to a constant where the window is short, or where it would explode", () => {
    const short = columns.map((column) => column.slice(0, 59));
    expect(fitLinearMean(short, "var1")).toMatchObject({
      mean: { slopes: undefined },
      notes: [expect.stringMatching(/window of 60/)],
    });
    const growing = noise(100, 1).map((value, t) => value + 1.1 ** t);
    expect(fitLinearMean([growing], "var1").notes).toEqual([expect.stringMatching(/not stationary/)]);
  });
});
