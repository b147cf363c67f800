import { addScaled } from "../../math/matrix/vectors.js";
import { type Bekk, BekkRecursion } from "../bekk/bekk.js";
import type { ReturnRow, Sample } from "../sample.js";
import type { Dynamics, EquationState } from "./equation.js";
import { advanceEquation, inflowOf, initialEquationState } from "./equation-filter.js";

/** Equations that move together, through their links or a BEKK. */
export interface Process {
  readonly margins: readonly { readonly parameters: Dynamics; readonly minVariance: number }[];
  readonly bekk?: Bekk;
}

export interface ProcessState {
  readonly margins: readonly EquationState[];
  /** Under a BEKK this is H, whose diagonal the margins repeat. */
  readonly q: Float64Array;
}

/** Whether it is more than an AR(1)-GJR(1,1) for each symbol. */
export function isExtended({ margins, bekk }: Process): boolean {
  return bekk !== undefined || margins.some(({ parameters }) => parameters.terms);
}

/** The entries of `values` on the bars on which the asset has a return. */
export function onBarsOf(sample: Sample, asset: number, values: Float64Array): Float64Array {
  const { observed } = sample[asset];
  return observed.includes(0) ? values.filter((_, t) => observed[t] === 1) : values;
}

/** The asset's returns, and what its links add to the mean after each. */
export function meanInputs({ terms }: Dynamics, sample: Sample, asset: number): [Float64Array, Float64Array] {
  const inflows = new Float64Array(sample[asset].values.length);
  for (const link of terms?.links ?? []) addScaled(inflows, link.lead, sample[link.asset].values);
  return [onBarsOf(sample, asset, sample[asset].values), onBarsOf(sample, asset, inflows)];
}

export function initialMargins({ margins, bekk }: Process, sample: Sample): EquationState[] {
  return margins.map(({ parameters }, i) =>
    bekk
      ? { mean: parameters.mu, variance: bekk.start[i * (margins.length + 1)] }
      : initialEquationState(parameters, ...meanInputs(parameters, sample, i)),
  );
}

/** Takes a process past a bar in two halves, between which the caller fills the gaps among the residuals. */
export class ProcessStep {
  private readonly shocks: Float64Array;
  private readonly squares: Float64Array;
  private readonly recursion: BekkRecursion | undefined;

  constructor(private readonly process: Process) {
    const size = process.margins.length;
    this.shocks = new Float64Array(size);
    this.squares = new Float64Array(size);
    this.recursion = process.bekk && new BekkRecursion(process.bekk, size);
  }

  /** Writes the residuals of the symbols that have a return. The others keep their mean and variance. */
  advanceMargins(states: readonly EquationState[], { values, observed }: ReturnRow, residuals: Float64Array): void {
    const { shocks, squares } = this;
    for (let i = 0; i < shocks.length; i++) {
      shocks[i] = values[i] - states[i].mean;
      squares[i] = observed[i] ? shocks[i] * shocks[i] : Number.NaN;
    }
    for (let i = 0; i < shocks.length; i++) {
      if (!observed[i]) continue;
      const { parameters, minVariance } = this.process.margins[i];
      residuals[i] = advanceEquation(
        parameters,
        states[i],
        values[i],
        minVariance,
        inflowOf(parameters, values, squares),
      );
    }
  }

  /** Of a BEKK. A symbol without a return is scaled back to the variance that it had. */
  advanceCovariance({ margins, q }: ProcessState, observed: Uint8Array, residuals: Float64Array): void {
    const { shocks, recursion } = this;
    if (!recursion) return;
    const size = shocks.length;
    for (let i = 0; i < size; i++) if (!observed[i]) shocks[i] = residuals[i] * Math.sqrt(margins[i].variance);
    recursion.advance(q, shocks);
    for (let i = 0; i < size; i++) {
      const own = i * (size + 1);
      if (observed[i]) margins[i].variance = Math.max(q[own], this.process.margins[i].minVariance);
      else if (q[own] > 0) scaleSymbol(q, size, i, Math.sqrt(margins[i].variance / q[own]));
      q[own] = margins[i].variance;
    }
  }
}

/** Multiplies a symbol's volatility, and keeps its correlations. */
export function scaleSymbol(covariance: Float64Array, size: number, asset: number, factor: number): void {
  for (let j = 0; j < size; j++) {
    covariance[asset * size + j] *= factor;
    covariance[j * size + asset] *= factor;
  }
}
