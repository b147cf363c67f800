import { expect, test } from "vitest";
import { cornishFisherTail } from "../../../../src/models/static/cornish-fisher.js";
import { fitNu } from "../../../../src/models/static/fit-nu.js";
import { fitStudentT } from "../../../../src/models/static/fit-t.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { draws, noise } from "../../../support/simulate.js";

test("a multivariate t is recovered, and a repeated series changes nothing", () => {
  const { shocks } = draws(1);
  const rows = Array.from({ length: 8000 }, () => shocks(2, 5));
  const series = [Float64Array.from(rows, ([a]) => 1 + 2 * a), Float64Array.from(rows, ([a, b]) => 0.6 * a + 0.8 * b)];
  const { location, scatter, nu } = fitStudentT(series);
  expectAbsolute(nu, 5, 0.5);
  expectAbsolute(location[0], 1, 0.06);
  for (const [k, covariance] of [4, 1.2, 1.2, 1].entries()) expectRelative(scatter[k], (covariance * 3) / 5, 0.07);
  expectRelative(fitStudentT([...series, series[0]]).nu, nu, 1e-4);
});

test("a t law is refused where nine returns in ten are zero", () => {
  expect(() => fitStudentT([noise(500, 1).map((value, t) => (t % 10 ? 0 : value))])).toThrow("collapses");
});

test("the degrees of freedom of unit residuals are recovered", () => {
  expectAbsolute(fitNu([...noise(10_000, 2, 5)]), 5, 0.5);
});

test("Cornish-Fisher is the normal without skew or kurtosis, and undefined outside its domain", () => {
  expectRelative(cornishFisherTail({ skew: 0, excessKurtosis: 0 }, 0.01).mean, 2.665214220345808, 1e-12);
  expect(cornishFisherTail({ skew: 0, excessKurtosis: 7.9 }, 0.01)).toBeDefined();
  expect(cornishFisherTail({ skew: 0, excessKurtosis: 12 }, 0.01)).toBeUndefined();
  expect(cornishFisherTail({ skew: 1.5, excessKurtosis: 1 }, 0.01)).toBeUndefined();
});
