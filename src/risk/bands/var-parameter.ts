import { upperTails } from "../../math/empirical-tail.js";
import { DEFAULT_JOINT, type JointSpecification } from "../../models/fit-joint.js";
import type { Sample } from "../../models/sample.js";
import type { GarchParameters } from "../../models/volatility/garch.js";
import { tailProbabilityOf } from "../forecast.js";
import { spherical } from "../methods/spherical.js";

export interface VarParameter {
  readonly confidence: number;
  /** Of the pooled residuals. */
  readonly quantile: number;
  readonly margins: Readonly<Record<string, Omit<GarchParameters, "mu" | "phi">>>;
  /** What the check of sphericity found. */
  readonly warnings: readonly string[];
}

/**
 * Francq and Zakoïan's VaR parameter: the margins rescaled by the residuals' quantile, so that under them any book's
 * volatility, less its mean, is its VaR. Means and correlations stay as fitted.
 */
export function varParameter(sample: Sample, choices: Partial<JointSpecification>, confidence: number): VarParameter {
  const { state, faults } = spherical.fit({
    sample: sample.toSorted((a, b) => (a.symbol < b.symbol ? -1 : 1)),
    options: { ...DEFAULT_JOINT, ...choices, bands: undefined },
    firstBar: 0,
    previous: undefined,
  });
  const [{ quantile }] = upperTails(state.memory.map(Math.abs), [2 * tailProbabilityOf(confidence)]);
  const square = quantile ** 2;
  const margins = state.filter.model.margins.map(({ symbol, parameters: { omega, alpha, gamma, beta } }) => [
    symbol,
    { omega: square * omega, alpha: square * alpha, gamma: square * gamma, beta },
  ]);
  return { confidence, quantile, margins: Object.fromEntries(margins), warnings: faults };
}
