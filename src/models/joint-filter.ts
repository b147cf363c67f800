import { toCorrelation } from "../math/matrix/products.js";
import { clamp } from "../math/moments.js";
import { advanceDcc } from "./correlation/dcc.js";
import type { JointParameters } from "./correlation/fit-dcc.js";
import { fillGaps, type GapModel } from "./gaps.js";
import { observedValues, type ReturnRow, type Sample } from "./sample.js";
import type { MarginParameters } from "./volatility/fit-garch.js";
import { advance, type GarchState, initialState } from "./volatility/garch.js";

export interface Margin {
  readonly symbol: string;
  readonly parameters: MarginParameters;
  readonly minVariance: number;
}

/** A GARCH model for each symbol, joined by a DCC. */
export interface JointModel {
  readonly margins: readonly Margin[];
  readonly joint: JointParameters;
  readonly gaps: GapModel;
}

export interface JointState {
  readonly model: JointModel;
  readonly margins: readonly GarchState[];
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
    margins: model.margins.map(({ parameters }, i) => initialState(parameters, observedValues(sample[i]))),
    q: model.joint.target.slice(),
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

  constructor(readonly state: JointState) {
    this.size = state.margins.length;
    this.residuals = new Float64Array(this.size);
    this.innovation = new Float64Array(this.size);
    this.nextCorrelation = new Float64Array(this.size ** 2);
  }

  /** A symbol without a return keeps its variance. */
  update({ values, observed }: ReturnRow): void {
    const { state, residuals } = this;
    const { margins, joint, gaps } = state.model;
    for (let i = 0; i < this.size; i++) {
      if (observed[i])
        residuals[i] = capResidual(advance(margins[i].parameters, state.margins[i], values[i], margins[i].minVariance));
    }
    fillGaps(gaps, residuals, observed, state.bar++);
    advanceDcc(joint, state.q, residuals, this.innovation);
    this.correlationIsCurrent = false;
  }

  /** Valid until the next update. */
  correlation(): Float64Array {
    if (!this.correlationIsCurrent) toCorrelation(this.state.q, this.size, this.nextCorrelation);
    this.correlationIsCurrent = true;
    return this.nextCorrelation;
  }

  volatility(asset: number): number {
    return Math.sqrt(this.state.margins[asset].variance);
  }

  /** Whether a run of zero returns has taken the variance to its floor. */
  isFlat(asset: number): boolean {
    return this.state.margins[asset].variance <= this.state.model.margins[asset].minVariance;
  }
}
