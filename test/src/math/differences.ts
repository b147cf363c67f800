import { expectAbsolute } from "../../support/numbers.js";

/** By the five-point rule. */
export function derivative(f, x, step = 1e-5) {
  return (8 * (f(x + step) - f(x - step)) - (f(x + 2 * step) - f(x - 2 * step))) / (12 * step);
}

export function forEach(parameters, create) {
  return Object.fromEntries(Object.keys(parameters).map((name) => [name, create()]));
}

export function valueAt(logLikelihood, parameters) {
  return logLikelihood(
    parameters,
    forEach(parameters, () => 0),
  );
}

/** The analytic gradient, and the sum of the observations' scores, both equal the finite difference. */
export function expectExactGradient(logLikelihood, parameters, observations) {
  const gradient = forEach(parameters, () => 0);
  const scores = forEach(parameters, () => new Float64Array(observations));
  logLikelihood(parameters, gradient, scores);
  for (const name of Object.keys(parameters)) {
    const slope = derivative((x) => valueAt(logLikelihood, { ...parameters, [name]: x }), parameters[name]);
    const tolerance = 1e-6 * Math.max(1, Math.abs(slope));
    expectAbsolute(gradient[name], slope, tolerance, name);
    expectAbsolute(
      scores[name].reduce((total, score) => total + score),
      slope,
      tolerance,
      `scores of ${name}`,
    );
  }
}
