// What must hold of every row of the two tables. A new form needs only its line in textbook-forms.ts.
import { describe, expect, test } from "vitest";
import { mean as average, meanSquare } from "../../../../src/math/moments.js";
import {
  coefficientsOf,
  inflatedCoefficients,
  rescaled,
  withCoefficients,
} from "../../../../src/models/dynamics/coefficients.js";
import { copyOfState } from "../../../../src/models/dynamics/equation.js";
import { advanceEquation, filterEquation } from "../../../../src/models/dynamics/equation-filter.js";
import { equationLikelihood } from "../../../../src/models/dynamics/equation-likelihood.js";
import { EquationTrace } from "../../../../src/models/dynamics/equation-trace.js";
import { fitEquation } from "../../../../src/models/dynamics/fit-equation.js";
import { DEFAULT_DYNAMICS, isBasicEquation } from "../../../../src/models/dynamics/specification.js";
import { MEANS } from "../../../../src/models/mean/forms.js";
import { fitGarch } from "../../../../src/models/volatility/fit-garch.js";
import { recursionOf, VOLATILITIES } from "../../../../src/models/volatility/forms.js";
import { INNOVATIONS } from "../../../../src/models/volatility/innovations.js";
import { expectAbsolute, expectRelative } from "../../../support/numbers.js";
import { noise } from "../../../support/simulate.js";
import { seriesPath } from "../../../support/simulate-dynamics.mjs";
import { derivative } from "../../math/differences.js";
import { expectSame } from "../../math/matrix/matrices.js";
import { TEXTBOOK_MEANS, TEXTBOOK_VOLATILITIES } from "./textbook-forms.js";

const BARS = 150;
const [returns, others] = [1, 2].map((seed) => noise(BARS, seed, 5));
const LINK = { symbol: "B", asset: 1, lead: 0, spillover: 0, typicalSquare: 1.1 };
const dataOf = (own = returns, other = others) => ({
  returns: own,
  links: [{ returns: other, squares: other.map((x) => x * x) }],
});

/** Off every bound and away from zero, so that no term can go missing unseen. */
const inside = ({ starts, upper }) => (starts[1] ?? starts[0]).map((x, i) => x + 0.03 * (upper[i] - x));

function caseOf(choices) {
  const specification = { ...DEFAULT_DYNAMICS, decay: 0.9, ...choices };
  const form = VOLATILITIES[specification.volatility];
  const blocks = [...MEANS[specification.mean].blocks([LINK]), ...form.blocks(specification, [LINK])];
  const estimated = Object.fromEntries(
    blocks.flatMap((block) => block.fromBox(inside(block)).map((value, k) => [block.names[k], value])),
  );
  const blank = {
    ...{ mu: 0, phi: 0, omega: 0, alpha: 0, gamma: 0, beta: 0, nu: 6, lambda: 0 },
    ...form.given?.(specification),
    terms: { theta: 0, lags: [], links: [LINK], ...form.recursion.blankTerms(specification) },
  };
  return { specification, form, blocks, estimated, equation: withCoefficients(blank, estimated) };
}

function textbookRun(specification, coefficients) {
  const otherBefore = (t) => ({ value: others[t - 1], square: t > 0 ? others[t - 1] ** 2 : LINK.typicalSquare });
  const [y, e, h] = [[...returns], [], []];
  for (let t = 0; t < BARS; t++) {
    const past = { y: y.slice(0, t), e, other: otherBefore(t) };
    e.push(y[t] - (t === 0 ? (coefficients.mu ?? 0) : TEXTBOOK_MEANS[specification.mean](coefficients, past)));
  }
  const presample = e.reduce((total, shock) => total + shock ** 2, 0) / BARS;
  for (let t = 0; t < BARS; t++) {
    const past = { e: e.slice(0, t), h, presample, other: otherBefore(t) };
    h.push(TEXTBOOK_VOLATILITIES[specification.volatility](coefficients, past, specification));
  }
  return { shocks: e, variances: h };
}

const volatilities = Object.entries(VOLATILITIES).flatMap(([volatility, { keys }]) => [
  { volatility },
  ...(keys.includes("p")
    ? [
        { volatility, p: 3, q: 2 },
        { volatility, p: 2, q: 0 },
        { volatility, p: 1, q: 3 },
      ]
    : []),
]);
const pairs = Object.keys(MEANS).flatMap((mean) => volatilities.map((volatility) => ({ mean, ...volatility })));

test("every form has a textbook recursion", () => {
  expect(Object.keys(TEXTBOOK_MEANS).sort()).toEqual(Object.keys(MEANS).sort());
  expect(Object.keys(TEXTBOOK_VOLATILITIES).sort()).toEqual(Object.keys(VOLATILITIES).sort());
});

test.each([
  ["mean", MEANS],
  ["volatility", VOLATILITIES],
])("a %s that reads other symbols gives way to one that does not", (_, forms) => {
  for (const form of Object.values(forms)) {
    const names = (links) =>
      (forms === MEANS ? form.blocks(links) : form.blocks(DEFAULT_DYNAMICS, links)).flatMap(({ names }) => names);
    expect(names([LINK]).length > names([]).length).toBe(form.crossSymbol !== undefined);
    if (form.crossSymbol) expect(forms[form.crossSymbol.instead].crossSymbol).toBeUndefined();
  }
});

describe.each(pairs)("%j", (choices) => {
  const { specification, blocks, estimated, equation } = caseOf(choices);
  const trace = new EquationTrace(equation, dataOf(), 0);

  test("follows the textbook recursion", () => {
    const { shocks, variances } = textbookRun(specification, estimated);
    expectSame(trace.shocks, shocks);
    expectSame(trace.variances, variances);
  });

  test("has an exact gradient", () => {
    const at = coefficientsOf(equation);
    const likelihood = equationLikelihood(equation, dataOf(), INNOVATIONS["skew-t"], Object.keys(estimated));
    const gradient = Object.fromEntries(Object.keys(at).map((name) => [name, 0]));
    likelihood(at, gradient);
    for (const name of Object.keys(estimated)) {
      const slope = derivative((value) => likelihood({ ...at, [name]: value }, { ...gradient }), at[name]);
      expectAbsolute(gradient[name], slope, 1e-6 * Math.max(1, Math.abs(slope)), name);
    }
  });

  test("has boxes with the right inverse and Jacobian", () => {
    for (const block of blocks) {
      const x = inside(block);
      expectSame(block.toBox(block.fromBox(x)), x);
      const slopes = (i) => block.names.map((_, k) => derivative((value) => block.fromBox(x.with(i, value))[k], x[i]));
      for (const [i, row] of block.jacobian(x).entries()) expectSame(row, slopes(i), 1e-7);
    }
  });

  test("gives the same residuals in other units", () => {
    const data = dataOf(
      returns.map((x) => 0.01 * x),
      others.map((x) => 3 * x),
    );
    expectSame(new EquationTrace(rescaled(equation, 0.01, [3]), data, 0).residuals(), trace.residuals());
  });
});

describe.each(volatilities)("%j", (choices) => {
  const { form, equation } = caseOf(choices);

  test("is known by its terms", () => {
    expect(recursionOf(structuredClone(equation))).toBe(form.recursion);
  });

  test("has a VaR parameter that gives the quantile times its volatility, once the start is forgotten", () => {
    const inflated = withCoefficients(equation, inflatedCoefficients(equation, 2.5));
    const data = dataOf(noise(2000, 3, 5), noise(2000, 4, 5));
    const [own, scaled] = [equation, inflated].map((dynamics) => new EquationTrace(dynamics, data, 0).variances.at(-1));
    expectRelative(scaled, 2.5 ** 2 * own, 1e-9);
  });

  test("forecasts the mean of its own simulated variances", () => {
    const [paths, steps, spilled] = [20_000, 6, equation.terms.links[0].spillover];
    const draws = noise(paths * steps, 5);
    const fitted = { ...equation, terms: { ...equation.terms, ...form.recursion.termsAfterFit?.(equation, draws) } };
    const today = { ...filterEquation(fitted, returns).next, variance: 30 };
    const simulated = Float64Array.from({ length: paths }, (_, path) => {
      const state = copyOfState(today);
      for (const z of draws.subarray(path * steps, (path + 1) * steps))
        advanceEquation(fitted, state, Math.sqrt(state.variance) * z, 0, { mean: 0, variance: spilled });
      return state.variance;
    });
    const [state, expected] = [copyOfState(today), form.recursion.forecast(fitted)];
    for (let step = 0; step < steps; step++) state.variance = expected(state, spilled);
    const standardError = Math.sqrt(meanSquare(simulated, average(simulated)) / paths);
    expectAbsolute(state.variance, average(simulated), 4 * standardError);
  });
});

describe.each(pairs.filter((choices) => isBasicEquation({ ...DEFAULT_DYNAMICS, ...choices })))("%j", (choices) => {
  const { specification, equation } = caseOf(choices);

  test("is the same through the fast filter", () => {
    const fast = filterEquation({ ...equation, terms: undefined }, returns);
    expectSame(fast.residuals, new EquationTrace(equation, dataOf(), 0).residuals());
  });

  test("reaches the same peak by the fast fit", () => {
    const truth = { mu: 0.1, phi: 0.2, omega: 0.1, alphas: [0.08], gammas: [0.1], betas: [0.8] };
    const series = Float64Array.from(seriesPath(truth, noise(600, 6), { variance: 1 }).returns);
    const [fast, plain] = [fitGarch(series, specification), fitEquation({ returns: series, links: [] }, specification)];
    expectAbsolute(fast.logLikelihood, plain.logLikelihood, 1e-6);
    expect(fast.estimated).toEqual(plain.estimated);
  });
});
