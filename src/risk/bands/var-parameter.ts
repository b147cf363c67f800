import { upperTails } from "../../math/tails/empirical-tail.js";
import { BekkLayout } from "../../models/bekk/bekk-layout.js";
import { inflatedCoefficients } from "../../models/dynamics/coefficients.js";
import type { Coefficients } from "../../models/dynamics/equation.js";
import { DEFAULT_DYNAMICS, type DynamicsSpecification, isBekk } from "../../models/dynamics/specification.js";
import type { Sample } from "../../models/sample.js";
import { tailProbabilityOf } from "../forecast.js";
import { spherical } from "../methods/spherical.js";

export interface VarParameter {
  readonly confidence: number;
  /** Of the pooled residuals. */
  readonly quantile: number;
  readonly margins: Readonly<Record<string, Coefficients>>;
  /** Takes the place of the margins. */
  readonly bekk?: Coefficients;
  /** What the check of sphericity found. */
  readonly warnings: readonly string[];
}

/**
 * Francq and Zakoïan's VaR parameter: the margins rescaled by the residuals' quantile, so that under them any book's
 * volatility, less its mean, is its VaR. Means and correlations stay as fitted.
 */
export function varParameter(
  sample: Sample,
  choices: Partial<DynamicsSpecification>,
  confidence: number,
): VarParameter {
  const { state, faults } = spherical.fit({
    sample: sample.toSorted((a, b) => (a.symbol < b.symbol ? -1 : 1)),
    methodSettings: { ...DEFAULT_DYNAMICS, ...choices, bands: undefined },
    firstBar: 0,
    previous: undefined,
  });
  const [{ quantile }] = upperTails(state.memory.map(Math.abs), [2 * tailProbabilityOf(confidence)]);
  const { margins, bekk } = state.filter.model;
  const common = { confidence, quantile, warnings: faults };
  if (bekk && choices.correlation && isBekk(choices.correlation)) {
    const layout = new BekkLayout(
      choices.correlation,
      margins.map(({ symbol }) => symbol),
    );
    const [omega, a] = [bekk.omega.map((entry) => quantile ** 2 * entry), bekk.a.map((entry) => quantile * entry)];
    return { ...common, margins: {}, bekk: layout.coefficientsOf({ ...bekk, omega, a }) };
  }
  const inflated = margins.map(({ symbol, parameters }) => [symbol, inflatedCoefficients(parameters, quantile)]);
  return { ...common, margins: Object.fromEntries(inflated) };
}
