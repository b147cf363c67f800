import { cholesky } from "../../math/matrix/cholesky.js";
import { crossProducts } from "../../math/matrix/products.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { estimatedNames, gradientOf, type Values } from "../../math/optimise/likelihood.js";
import { type DccSpecification, dccProblem } from "../correlation/fit-dcc.js";
import type { DccName } from "../correlation/pair-likelihood.js";
import { inRingOrder, sumByGroup } from "./groups.js";
import { solveScores } from "./solve-scores.js";

/** The errors of the estimated parameters, by group. */
export type DccInfluence = Partial<Record<DccName, Float64Array>>;

const STEP = 1e-6;

/**
 * The second stage's sandwich.
 * @param level The margins' average error in log volatility, through which the first stage moves the second.
 */
export function dccInfluence(
  residuals: readonly Float64Array[],
  specification: DccSpecification,
  { a, b, nu }: Values<DccName>,
  level: Float64Array,
  firstBar: number,
): DccInfluence {
  const problem = dccProblem(residuals, specification);
  // Without a, Q never leaves its target, whatever b is.
  const estimated = estimatedNames(problem).filter((name) => name !== "b" || a > 0);
  if (estimated.length === 0) return {};
  const at = { a, b, nu };
  const bars = problem.observations;
  const byBar = { a: new Float64Array(bars), b: new Float64Array(bars), nu: new Float64Array(bars) };
  const gradient = gradientOf(problem, at, byBar);
  const deflated = residuals.map((series) => series.map((value) => value * (1 - STEP)));
  const afterLevel = gradientOf(dccProblem(deflated, specification), at);
  const scores = estimated.map((name) => {
    const grouped = sumByGroup(inRingOrder(byBar[name], firstBar));
    addScaled(grouped, (afterLevel[name] - gradient[name]) / STEP, level);
    return grouped;
  });

  const size = estimated.length;
  const factor = Float64Array.from(
    estimated.flatMap((name) => {
      const step = STEP * Math.max(1, at[name]);
      const shifted = gradientOf(problem, { ...at, [name]: at[name] + step });
      return estimated.map((other) => (gradient[other] - shifted[other]) / step);
    }),
  );
  // On a bound the likelihood need not be concave, and the scores' own spread stands in for its curvature.
  if (!cholesky(factor, size, factor)) cholesky(crossProducts(estimated.map((name) => byBar[name])), size, factor);
  solveScores(factor, scores);
  return Object.fromEntries(estimated.map((name, k) => [name, scores[k]]));
}
