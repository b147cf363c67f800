import { scaleBothSides } from "../../math/kernels/elementwise.js";
import { clamp } from "../../math/moments.js";
import type { Bekk } from "../bekk/bekk.js";
import { advanceDcc } from "../correlation/dcc.js";
import type { JointParameters } from "../correlation/fit-dcc.js";
import type { Equation, EquationState } from "../dynamics/equation.js";
import { initialMargins, isExtended, ProcessStep } from "../dynamics/process.js";
import { fillGaps, type GapModel } from "../gaps.js";
import { observedValues, type ReturnRow, type Sample } from "../sample.js";
import { advance, initialState } from "../volatility/garch.js";

export interface Margin {
  readonly symbol: string;
  readonly parameters: Equation;
  readonly minVariance: number;
}

/** A GARCH model for each symbol, joined by a DCC. */
export interface JointModel {
  readonly margins: readonly Margin[];
  readonly joint: JointParameters;
  readonly gaps: GapModel;
  /** Takes the place of the margins' variances and of the DCC. */
  readonly bekk?: Bekk;
}

export interface JointState {
  readonly model: JointModel;
  readonly margins: readonly EquationState[];
  /** The DCC's Q, or the BEKK's H. */
  readonly q: Float64Array;
  /** Counts bars, and seeds the draws that fill a bar's gaps. */
  bar: number;
}

/**
 * Residuals are capped at this size for the correlations and scenarios; a symbol's own variance sees the whole move.
 * A broken peg gives hundreds of sigmas, which replayed at the next day's volatility would be a move of billions.
 */
export const MAX_RESIDUAL = 25;

export function capResidual(residual: number): number {
  return clamp(residual, -MAX_RESIDUAL, MAX_RESIDUAL);
}

/** The state just before the first bar of `sample`, which is bar number `firstBar`. */
export function initialJointState(model: JointModel, sample: Sample, firstBar: number = 0): JointState {
  return {
    model,
    margins: isExtended(model)
      ? initialMargins(model, sample)
      : model.margins.map(({ parameters }, i) => initialState(parameters, observedValues(sample[i]))),
    q: (model.bekk?.start ?? model.joint.target).slice(),
    bar: firstBar,
  };
}

/** The conditional means and covariance of the next returns, updated in O(symbols²) for each bar. */
export class JointFilter {
  readonly size: number;
  /** The last bar's standardised residuals, with its gaps filled. */
  readonly residuals: Float64Array;
  private readonly innovation: Float64Array;
  private readonly nextCorrelation: Float64Array;
  private correlationIsCurrent = false;
  private readonly extension: ProcessStep | undefined;

  constructor(readonly state: JointState) {
    this.size = state.margins.length;
    this.residuals = new Float64Array(this.size);
    this.innovation = new Float64Array(this.size);
    this.nextCorrelation = new Float64Array(this.size ** 2);
    this.extension = isExtended(state.model) ? new ProcessStep(state.model) : undefined;
  }

  /** A symbol without a return keeps its variance. */
  update(row: ReturnRow): void {
    const { state, residuals, extension } = this;
    const { values, observed } = row;
    const { margins, joint, gaps, bekk } = state.model;
    extension?.advanceMargins(state.margins, row, residuals);
    for (let i = 0; i < this.size; i++) {
      if (!observed[i]) continue;
      const { parameters, minVariance } = margins[i];
      residuals[i] = capResidual(
        extension ? residuals[i] : advance(parameters, state.margins[i], values[i], minVariance),
      );
    }
    fillGaps(gaps, residuals, observed, state.bar++);
    if (bekk) extension?.advanceCovariance(state, observed, residuals);
    else advanceDcc(joint, state.q, residuals, this.innovation);
    this.correlationIsCurrent = false;
  }

  /** Valid until the next update. */
  correlation(): Float64Array {
    const { nextCorrelation, size } = this;
    if (this.correlationIsCurrent) return nextCorrelation;
    scaleBothSides(this.state.q, this.correlationScales(), nextCorrelation);
    for (let k = 0; k < size * size; k += size + 1) nextCorrelation[k] = 1;
    this.correlationIsCurrent = true;
    return nextCorrelation;
  }

  /** What gives Q a unit diagonal, from both sides. */
  correlationScales(): Float64Array {
    const { state, size } = this;
    return this.residuals.map((_, i) => (state.q[i * size + i] > 0 ? 1 / Math.sqrt(state.q[i * size + i]) : 0));
  }

  volatility(asset: number): number {
    return Math.sqrt(this.state.margins[asset].variance);
  }

  /** Whether a run of zero returns has taken the variance to its floor. */
  isFlat(asset: number): boolean {
    return this.state.margins[asset].variance <= this.state.model.margins[asset].minVariance;
  }
}
