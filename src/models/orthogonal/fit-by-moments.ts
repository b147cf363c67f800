import { cholesky, solveLower } from "../../math/matrix/cholesky.js";
import { crossProducts, dot } from "../../math/matrix/products.js";
import { mean, meanSquare } from "../../math/moments.js";
import { type LogLikelihood, maximise } from "../../math/optimise/likelihood.js";
import { coefficientsOf, withCoefficients } from "../dynamics/coefficients.js";
import type { Coefficients, Equation } from "../dynamics/equation.js";
import { EquationTrace } from "../dynamics/equation-trace.js";
import type { EquationSpecification } from "../dynamics/specification.js";
import { FitError } from "../fit-error.js";
import { MEANS } from "../mean/forms.js";
import { VARIANCE_FLOOR } from "../volatility/fit-garch.js";
import { VOLATILITIES } from "../volatility/forms.js";

const MAX_STEPS = 20;
const STEP_SHARES = [1, 0.5, 0.25, 0.125];
/** Of m′·W·m, which counts squared standard errors. */
const TOLERANCE = 1e-4;
/** Residuals that take only two values leave z² no variance of its own. */
const MIN_OWN_VARIANCE = 1e-6;

/** The summed moment conditions m, and minus their expected derivative, which is also their covariance. */
interface Conditions {
  readonly moments: Float64Array;
  readonly information: Float64Array;
}

/**
 * Skoglund's efficient GMM. The errors z and z² − 1 are weighted by the inverse of their covariance, so that, unlike in
 * the normal quasi-likelihood, the residuals' skew and kurtosis count. m′·W·m is minimised by Gauss-Newton steps within
 * the parameters' bounds.
 * @param series Of about unit variance.
 * @param start The quasi-likelihood's estimate, at which the skew, the kurtosis and W are taken.
 * @throws FitError where the two errors are not distinct.
 */
export function fitByMoments(series: Float64Array, specification: EquationSpecification, start: Equation): Equation {
  const blocks = [
    ...MEANS[specification.mean].blocks([]),
    ...VOLATILITIES[specification.volatility].blocks(specification, []),
  ];
  const names = blocks.flatMap((block) => block.names);
  const conditionsAt = conditionsOf(series, start, names);
  let at = coefficientsOf(start);
  let conditions = conditionsAt(at);
  const factor = new Float64Array(names.length ** 2);
  cholesky(conditions.information, names.length, factor);
  const distance = ({ moments }: Conditions): number => {
    const whitened = moments.slice();
    solveLower(factor, names.length, whitened);
    return dot(whitened, 0, whitened, 0, names.length);
  };
  const stepTowards = (goal: Coefficients): boolean => {
    const before = distance(conditions);
    for (const share of STEP_SHARES) {
      const next = { ...at };
      for (const name of names) next[name] += share * (goal[name] - at[name]);
      const found = conditionsAt(next);
      if (!(distance(found) < before)) continue;
      [at, conditions] = [next, found];
      return before - distance(found) > TOLERANCE;
    }
    return false;
  };
  for (let step = 0; step < MAX_STEPS; step++) {
    const problem = {
      logLikelihood: linearised(conditions, at, names),
      observations: series.length,
      blocks,
      fixed: at,
    };
    if (!stepTowards(maximise(problem, at).parameters)) break;
  }
  const fitted = withCoefficients(start, at);
  return { ...fitted, terms: start.terms && fitted.terms };
}

function conditionsOf(
  series: Float64Array,
  start: Equation,
  names: readonly string[],
): (at: Coefficients) => Conditions {
  const traceOf = (equation: Equation): EquationTrace =>
    new EquationTrace(equation, { returns: series, links: [] }, VARIANCE_FLOOR);
  const first = traceOf(start).residuals();
  const skew = mean(first.map((z) => z * (z * z - 1))) / meanSquare(first);
  const ownSpread = Math.sqrt(meanSquare(first.map((z) => z * z - 1 - skew * z)));
  if (!(ownSpread ** 2 > MIN_OWN_VARIANCE)) throw new FitError("implausible", "the residuals take only two values");

  const bars = series.length;
  return (at) => {
    const trace = traceOf(withCoefficients(start, at));
    // The two errors of each bar, made uncorrelated and of unit variance, and how each parameter moves them.
    const stacked = (ofMean: (t: number) => number, ofVariance: (t: number) => number): Float64Array => {
      const both = new Float64Array(2 * bars);
      for (let t = 0; t < bars; t++) {
        both[t] = ofMean(t);
        both[bars + t] = (ofVariance(t) - skew * both[t]) / ownSpread;
      }
      return both;
    };
    const z = trace.residuals();
    const errors = stacked(
      (t) => z[t],
      (t) => z[t] * z[t] - 1,
    );
    const instruments = names.map((name) => {
      const { mean: ofMean, logVariance } = trace.slopes(name);
      return stacked(
        (t) => (ofMean ? ofMean[t] / Math.sqrt(trace.variances[t]) : 0),
        (t) => logVariance[t],
      );
    });
    return {
      moments: Float64Array.from(instruments, (own) => dot(own, 0, errors, 0, errors.length)),
      information: crossProducts(instruments),
    };
  };
}

/** m·Δ − ½·Δ′·I·Δ, whose peak is the Gauss-Newton step. */
function linearised(
  { moments, information }: Conditions,
  at: Coefficients,
  names: readonly string[],
): LogLikelihood<string> {
  return (parameters, gradient) => {
    const step = Float64Array.from(names, (name) => parameters[name] - at[name]);
    let total = 0;
    for (const [k, name] of names.entries()) {
      const pull = dot(information, k * names.length, step, 0, names.length);
      gradient[name] += moments[k] - pull;
      total += step[k] * (moments[k] - pull / 2);
    }
    return total;
  };
}
