import { cholesky, isPositiveDefinite } from "../../math/matrix/cholesky.js";
import { crossProducts, dot } from "../../math/matrix/products.js";
import { estimatedNames, gradientOf, information, type Problem } from "../../math/optimise/likelihood.js";
import { solveScores } from "../influence/solve-scores.js";
import type { Coefficients } from "./equation.js";

/** For each estimated coefficient, what each bar, or each group of bars, adds to its error. */
export type Errors = Readonly<Record<string, Float64Array>>;

/** A likelihood at its maximum. */
export interface Peak {
  readonly problem: Problem<string>;
  readonly at: Coefficients;
  /** Each bar's scores, and the expected information where that is known. */
  scores?(): { byBar: Float64Array[]; information: Float64Array };
}

/** Keeps the error finite along a direction in which the likelihood is flat. */
const RIDGE = 1e-8;

/**
 * information⁻¹·score for each bar. The `observed` information is the Hessian, which on a bound need not be concave,
 * and on a kink does not exist. The `expected` one then stands in. Where that is not known, the scores' own spread estimates it.
 */
export function errorsByBar(peak: Peak, kind: "observed" | "expected"): Errors {
  const names = estimatedNames(peak.problem);
  const size = names.length;
  if (size === 0) return {};
  const { byBar, information: expected } = peak.scores?.() ?? outerScores(peak);
  const observed = kind === "observed" && !peak.problem.hasKinks ? information(peak.problem, peak.at) : undefined;
  const factor = observed && isPositiveDefinite(observed, size) ? observed : expected;
  for (let k = 0; k < factor.length; k += size + 1) factor[k] *= 1 + RIDGE;
  cholesky(factor, size, factor);
  solveScores(factor, byBar);
  return Object.fromEntries(names.map((name, k) => [name, byBar[k]]));
}

export function outerScores({ problem, at }: Peak): { byBar: Float64Array[]; information: Float64Array } {
  const scores = mapValues(problem.fixed, () => new Float64Array(problem.observations));
  gradientOf(problem, at, scores);
  const byBar = estimatedNames(problem).map((name) => scores[name]);
  return { byBar, information: byBar.length > 0 ? crossProducts(byBar) : new Float64Array(0) };
}

/** Left out for a coefficient that the data cannot tell from the others. */
export function standardErrorsOf(errors: Errors): Coefficients {
  const all = mapValues(errors, (terms) => Math.sqrt(dot(terms, 0, terms, 0, terms.length)));
  return Object.fromEntries(Object.entries(all).filter(([, error]) => error > 0 && Number.isFinite(error)));
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));
}
