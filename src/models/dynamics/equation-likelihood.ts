import { crossProducts } from "../../math/matrix/products.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { sum } from "../../math/moments.js";
import type { LogLikelihood } from "../../math/optimise/likelihood.js";
import { ridgePenalty, ridgePenaltySlope } from "../mean/forms/arma.js";
import { VARIANCE_FLOOR } from "../volatility/fit-garch.js";
import type { Innovation } from "../volatility/innovations.js";
import { withCoefficients } from "./coefficients.js";
import type { Equation, EquationData } from "./equation.js";
import { EquationTrace } from "./equation-trace.js";

/** Σ log f(eₜ / √hₜ) − ½ log hₜ and the penalty, for an equation of the given form, with its derivatives in `names`. */
export function equationLikelihood(
  form: Equation,
  data: EquationData,
  innovation: Innovation,
  names: readonly string[],
): LogLikelihood<string> {
  const bars = data.returns.length;
  const [byMean, byLogVariance, byNu, byLambda, own] = Array.from({ length: 5 }, () => new Float64Array(bars));
  const scoresOf = (trace: EquationTrace, name: string): Float64Array => {
    if (name === "nu" || name === "lambda") return name === "nu" ? byNu : byLambda;
    const { mean, logVariance } = trace.slopes(name);
    for (let t = 0; t < bars; t++) own[t] = byLogVariance[t] * logVariance[t] + (mean ? byMean[t] * mean[t] : 0);
    return own;
  };
  return (coefficients, gradient, scores) => {
    const equation = withCoefficients(form, coefficients);
    const trace = new EquationTrace(equation, data, VARIANCE_FLOOR);
    const density = innovation.density(equation);
    let total = 0;
    for (let t = 0; t < bars; t++) {
      const precision = 1 / Math.sqrt(trace.variances[t]);
      const z = trace.shocks[t] * precision;
      total += density.logPdf(z) + Math.log(precision);
      byMean[t] = -density.byZ * precision;
      byLogVariance[t] = -(1 + z * density.byZ) / 2;
      byNu[t] = density.byNu;
      byLambda[t] = density.byLambda;
    }
    for (const name of names) {
      const byBar = scoresOf(trace, name);
      gradient[name] += sum(byBar);
      if (scores) addScaled(scores[name], 1, byBar);
    }
    const { theta } = coefficients;
    gradient.theta += ridgePenaltySlope(theta);
    return total + ridgePenalty(theta);
  };
}

/** The expected information of the normal likelihood: Σ ∂m·∂mᵀ / h + ½ ∂log h·∂log hᵀ. */
export function normalInformation(equation: Equation, data: EquationData, names: readonly string[]): Float64Array {
  const trace = new EquationTrace(equation, data, VARIANCE_FLOOR);
  const loadings = names.map((name) => {
    const { mean, logVariance } = trace.slopes(name);
    return [
      ...logVariance.map((slope) => slope * Math.SQRT1_2),
      ...trace.variances.map((variance, t) => (mean ? mean[t] / Math.sqrt(variance) : 0)),
    ];
  });
  return crossProducts(loadings);
}
