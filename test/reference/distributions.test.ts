import { expect, test } from "vitest";
import { chiSquareSurvival } from "../../src/math/distributions/chi-square.js";
import { normal } from "../../src/math/distributions/normal.js";
import { generalisedPareto } from "../../src/math/distributions/pareto.js";
import { skewedT } from "../../src/math/distributions/skewed-t.js";
import { studentT } from "../../src/math/distributions/student-t.js";
import { referenceValues } from "../support/market-data.js";
import { expectAbsolute, expectRelative } from "../support/numbers.js";

const reference = referenceValues("distributions.json");

const expectClose = (actual, expected, tolerance, label) =>
  expected === 0 ? expectAbsolute(actual, 0, 1e-12, label) : expectRelative(actual, expected, tolerance, label);

test.each([
  { name: "normal", law: normal, ...reference.normal },
  ...reference.student_t.cases.map((values) => ({ name: `t ${values.nu}`, law: studentT(values.nu), ...values })),
  ...reference.hansen_skew_t.cases.map((values) => ({
    name: `skewed t ${values.eta} ${values.lambda}`,
    law: skewedT(values.eta, values.lambda),
    ...values,
  })),
])("$name", ({ law, by_p, by_x }) => {
  for (const { p, quantile, tail_mean } of by_p) {
    expectClose(law.quantile(p), quantile, 1e-8, `quantile at ${p}`);
    expectClose(law.tailMean(p), tail_mean, 1e-8, `tail mean at ${p}`);
  }
  for (const { x, pdf, cdf } of by_x) {
    expectClose(Math.exp(law.logPdf(x)), pdf, 1e-10, `pdf at ${x}`);
    expectClose(law.cdf(x), cdf, 1e-10, `cdf at ${x}`);
  }
});

test.each(reference.gpd.cases)("generalised Pareto $xi", ({ xi, beta, by_p, by_x }) => {
  const law = generalisedPareto(xi, beta);
  for (const { p, upper_quantile, tail_mean } of by_p) {
    const { quantile, mean } = law.upperTail(p);
    expectClose(quantile, upper_quantile, 1e-8, `quantile at ${p}`);
    if (tail_mean === null) expect(mean).toBe(Number.POSITIVE_INFINITY);
    else expectClose(mean, tail_mean, 1e-8, `tail mean at ${p}`);
  }
  for (const { x, pdf, sf } of by_x) {
    expectClose(law.pdf(x), pdf, 1e-10, `pdf at ${x}`);
    expectClose(law.survival(x), sf, 1e-10, `survival at ${x}`);
  }
});

test.each(reference.chi_square.cases)("chi-square $df", ({ df, by_p, by_x }) => {
  for (const { p, upper_quantile } of by_p) expectClose(chiSquareSurvival(upper_quantile, df), p, 1e-10, `at ${p}`);
  for (const { x, sf } of by_x) expectClose(chiSquareSurvival(x, df), sf, 1e-10, `survival at ${x}`);
});
