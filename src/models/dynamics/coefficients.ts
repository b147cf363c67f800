// An equation's parameters as a flat list of names, as searches and reports need them.
import type { Values } from "../../math/optimise/likelihood.js";
import { type Equation, type Link, MEAN_SIZE, type Terms } from "./equation.js";

export type Coefficients = Values<string>;

export const NO_TERMS: Terms = { theta: 0, lags: [], links: [] };

/** alpha, alpha2, alpha3 and so on. */
export function lagName(weight: "alpha" | "gamma" | "beta", lag: number): string {
  return lag === 1 ? weight : `${weight}${lag}`;
}

export function linkName(weight: "lead" | "spillover", { symbol }: Pick<Link, "symbol">): string {
  return `${weight}[${symbol}]`;
}

export function coefficientsOf({ terms = NO_TERMS, ...basic }: Equation): Coefficients {
  const named: Coefficients = { ...basic, theta: terms.theta };
  for (const [k, lag] of terms.lags.entries())
    for (const weight of ["alpha", "gamma", "beta"] as const) named[lagName(weight, k + 2)] = lag[weight];
  for (const link of terms.links)
    for (const weight of ["lead", "spillover"] as const) named[linkName(weight, link)] = link[weight];
  return named;
}

/** An equation of the same form. Coefficients that are not given stay as they are. */
export function withCoefficients(form: Equation, given: Coefficients): Equation {
  const named = { ...coefficientsOf(form), ...given };
  const { mu, phi, theta, omega, alpha, gamma, beta, nu, lambda } = named;
  const { terms = NO_TERMS } = form;
  const lags = terms.lags.map((_, k) => ({
    alpha: named[lagName("alpha", k + 2)],
    gamma: named[lagName("gamma", k + 2)],
    beta: named[lagName("beta", k + 2)],
  }));
  const links = terms.links.map((link) => ({
    ...link,
    lead: named[linkName("lead", link)],
    spillover: named[linkName("spillover", link)],
  }));
  return { mu, phi, omega, alpha, gamma, beta, nu, lambda, terms: { ...terms, theta, lags, links } };
}

/** The same model for returns multiplied by `factor`, and each link's by its entry of `linkFactors`. */
export function rescaled(equation: Equation, factor: number, linkFactors: readonly number[]): Equation {
  const { mu, omega, beta, terms = NO_TERMS } = equation;
  const links = terms.links.map((link, k) => ({
    ...link,
    lead: (link.lead * factor) / linkFactors[k],
    spillover: link.spillover * (factor / linkFactors[k]) ** 2,
    typicalSquare: link.typicalSquare * linkFactors[k] ** 2,
  }));
  return {
    ...equation,
    mu: mu * factor,
    omega: terms.logarithmic ? omega + 2 * (1 - beta) * Math.log(factor) : omega * factor ** 2,
    terms: { ...terms, links },
  };
}

/** The coefficients under which the same returns give `factor` times the volatility. */
export function inflatedCoefficients(equation: Equation, factor: number): Coefficients {
  const { omega, alpha, gamma, beta, terms } = equation;
  if (terms?.logarithmic) {
    const level = omega + 2 * (1 - beta) * Math.log(factor) + (factor - 1) * alpha * MEAN_SIZE;
    return { omega: level, alpha: factor * alpha, gamma: factor * gamma, beta };
  }
  const entries = Object.entries(coefficientsOf(equation)).flatMap(([name, value]) => {
    if (name.startsWith("beta")) return [[name, value]];
    const isShown = /^(omega|alpha|gamma)/.test(name) || (name.startsWith("spillover") && value > 0);
    return isShown ? [[name, factor ** 2 * value]] : [];
  });
  return Object.fromEntries(entries);
}
