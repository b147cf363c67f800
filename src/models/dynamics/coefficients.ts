// Between an equation and the flat list of its coefficients.
import { recursionOf } from "../volatility/forms.js";
import { type Coefficients, type Equation, linkName, NO_TERMS } from "./equation.js";

export function coefficientsOf(equation: Equation): Coefficients {
  const { terms = NO_TERMS, ...basic } = equation;
  const named: Coefficients = { ...basic, theta: terms.theta, ...recursionOf(equation).further?.named(terms) };
  for (const link of terms.links)
    for (const weight of ["lead", "spillover"] as const) named[linkName(weight, link)] = link[weight];
  return named;
}

/** An equation of the same form. Coefficients that are not given stay as they are. */
export function withCoefficients(form: Equation, given: Coefficients): Equation {
  const named = { ...coefficientsOf(form), ...given };
  const { mu, phi, theta, omega, alpha, gamma, beta, nu, lambda } = named;
  const { terms = NO_TERMS } = form;
  const further = recursionOf(form).further?.termsFrom(named, terms);
  const links = terms.links.map((link) => ({
    ...link,
    lead: named[linkName("lead", link)],
    spillover: named[linkName("spillover", link)],
  }));
  return { mu, phi, omega, alpha, gamma, beta, nu, lambda, terms: { ...terms, theta, ...further, links } };
}

/** The same model for returns multiplied by `factor`, and each link's by its entry of `linkFactors`. */
export function rescaled(equation: Equation, factor: number, linkFactors: readonly number[]): Equation {
  const { mu, terms = NO_TERMS } = equation;
  const links = terms.links.map((link, k) => ({
    ...link,
    lead: (link.lead * factor) / linkFactors[k],
    spillover: link.spillover * (factor / linkFactors[k]) ** 2,
    typicalSquare: link.typicalSquare * linkFactors[k] ** 2,
  }));
  return {
    ...equation,
    mu: mu * factor,
    omega: recursionOf(equation).rescaledOmega(equation, factor),
    terms: { ...terms, links },
  };
}

/** The coefficients under which the same returns give `factor` times the volatility. */
export function inflatedCoefficients(equation: Equation, factor: number): Coefficients {
  return recursionOf(equation).inflated(coefficientsOf(equation), factor);
}
