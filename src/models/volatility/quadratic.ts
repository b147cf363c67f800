import { clamp } from "../../math/moments.js";
import {
  type Coefficients,
  type Dynamics,
  type EquationState,
  linkName,
  NO_TERMS,
  type Terms,
} from "../dynamics/equation.js";
import type { CoefficientSlopes, Trace, VarianceRecursion } from "./form.js";
import { fallShareOf } from "./garch.js";

/** A variance that is linear in past squares: h′ = ω + Σ (αₖ·e²ₖ + γₖ·fall²ₖ + βₖ·hₖ) over the lags, plus what is spilled. */
export const QUADRATIC: VarianceRecursion = {
  blankTerms: ({ p, q }) => ({
    lags: Array.from({ length: Math.max(p, q) - 1 }, () => ({ alpha: 0, gamma: 0, beta: 0 })),
  }),
  further: { named: namedLags, termsFrom: lagsFrom },
  hasKinks: false,

  /** Every pre-sample e² and h is mean(e²), and half of the shocks were falls. */
  start(dynamics, square) {
    const { mu, terms: { lags, links } = NO_TERMS } = dynamics;
    const past = lags.length > 0 ? Float64Array.from(lags.flatMap(() => [square, square / 2, square])) : undefined;
    const spilled = links.reduce((total, link) => total + link.spillover * link.typicalSquare, 0);
    const variance = varianceAfter(dynamics, { mean: mu, variance: square, past }, square, square / 2) + spilled;
    return { mean: mu, variance, past };
  },
  next(dynamics, state, { shock, spilled }, minVariance) {
    const square = shock * shock;
    return Math.max(varianceAfter(dynamics, state, square, shock < 0 ? square : 0) + spilled, minVariance);
  },
  forecast(dynamics) {
    const falls = fallShareOf(dynamics);
    return (state, spilled) => varianceAfter(dynamics, state, state.variance, falls * state.variance) + spilled;
  },
  // Over all lags, a fall adds (α + γ)·e², and a rise α·e².
  leverage(dynamics) {
    let { alpha, gamma } = dynamics;
    for (const lag of dynamics.terms?.lags ?? []) [alpha, gamma] = [alpha + lag.alpha, gamma + lag.gamma];
    return clamp(gamma / (2 * alpha + gamma) || 0, -1, 1);
  },
  slopes: logVarianceSlopes,

  rescaledOmega: ({ omega }, factor) => omega * factor ** 2,
  inflated(coefficients, factor) {
    const entries = Object.entries(coefficients).flatMap(([name, value]) => {
      if (name.startsWith("beta")) return [[name, value]];
      const isShown = /^(omega|alpha|gamma)/.test(name) || (name.startsWith("spillover") && value > 0);
      return isShown ? [[name, factor ** 2 * value]] : [];
    });
    return Object.fromEntries(entries);
  },
};

/** alpha, alpha2, alpha3 and so on. */
export function lagName(weight: "alpha" | "gamma" | "beta", lag: number): string {
  return lag === 1 ? weight : `${weight}${lag}`;
}

function namedLags({ lags }: Terms): Coefficients {
  const named: Coefficients = {};
  for (const [k, lag] of lags.entries())
    for (const weight of ["alpha", "gamma", "beta"] as const) named[lagName(weight, k + 2)] = lag[weight];
  return named;
}

function lagsFrom(named: Coefficients, form: Terms): Pick<Terms, "lags"> {
  const lags = form.lags.map((_, k) => ({
    alpha: named[lagName("alpha", k + 2)],
    gamma: named[lagName("gamma", k + 2)],
    beta: named[lagName("beta", k + 2)],
  }));
  return { lags };
}

/** It moves `state.past` on by a bar. */
function varianceAfter(dynamics: Dynamics, state: EquationState, square: number, fall: number): number {
  const { omega, alpha, gamma, beta, terms } = dynamics;
  const { past, variance } = state;
  let next = omega + alpha * square + gamma * fall + beta * variance;
  if (!terms || !past) return next;
  for (let k = 0; k < terms.lags.length; k++) {
    const lag = terms.lags[k];
    next += lag.alpha * past[3 * k] + lag.gamma * past[3 * k + 1] + lag.beta * past[3 * k + 2];
  }
  for (let k = past.length - 1; k > 2; k--) past[k] = past[k - 3];
  past[0] = square;
  past[1] = fall;
  past[2] = variance;
  return next;
}

function logVarianceSlopes(trace: Trace, { name, ofMean, ofPresample }: CoefficientSlopes): Float64Array {
  const { equation, shocks, variances, minVariance } = trace;
  const lags = [equation, ...(equation.terms?.lags ?? [])];
  const alphas = lags.map(({ alpha }) => alpha);
  const gammas = lags.map(({ gamma }) => gamma);
  const betas = lags.map(({ beta }) => beta);
  const slopes = directSlopes(trace, name, lags.length);
  for (let t = 0; t < slopes.length; t++) {
    for (let k = 0, s = t - 1; k < lags.length; k++, s--) {
      if (s < 0) slopes[t] += (alphas[k] + gammas[k] / 2 + betas[k]) * ofPresample;
      else slopes[t] += betas[k] * slopes[s];
      if (s >= 0 && ofMean)
        slopes[t] -= 2 * (shocks[s] < 0 ? alphas[k] + gammas[k] : alphas[k]) * shocks[s] * ofMean[s];
    }
    if (variances[t] === minVariance) slopes[t] = 0;
  }
  for (let t = 0; t < slopes.length; t++) slopes[t] /= variances[t];
  return slopes;
}

/** What the coefficient multiplies in each bar's variance. */
function directSlopes(
  { equation, data, shocks, variances, presample }: Trace,
  name: string,
  lags: number,
): Float64Array {
  const squares = (): Float64Array => shocks.map((e) => e * e);
  const falls = (): Float64Array => shocks.map((e) => (e < 0 ? e * e : 0));
  for (let lag = 1; lag <= lags; lag++) {
    if (name === lagName("alpha", lag)) return delayed(squares(), lag, presample);
    if (name === lagName("gamma", lag)) return delayed(falls(), lag, presample / 2);
    if (name === lagName("beta", lag)) return delayed(variances, lag, presample);
  }
  for (const [k, link] of (equation.terms?.links ?? []).entries())
    if (name === linkName("spillover", link)) return delayed(data.links[k].squares, 1, link.typicalSquare);
  return new Float64Array(shocks.length).fill(Number(name === "omega"));
}

function delayed(series: Float64Array, lag: number, before: number): Float64Array {
  const later = new Float64Array(series.length).fill(before, 0, lag);
  later.set(series.subarray(0, series.length - lag), lag);
  return later;
}
