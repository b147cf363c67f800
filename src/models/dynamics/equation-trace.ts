import { addScaled } from "../../math/matrix/vectors.js";
import { mean, meanSquare } from "../../math/moments.js";
import { meanSlopes, shocksOf } from "../mean/recursion.js";
import type { Trace } from "../volatility/form.js";
import { recursionOf } from "../volatility/forms.js";
import type { Equation, EquationData } from "./equation.js";
import { advanceEquation, initialEquationState } from "./equation-filter.js";

/** The derivatives of each bar's mean and log variance in one coefficient. */
export interface Slopes {
  readonly mean: Float64Array | undefined;
  readonly logVariance: Float64Array;
}

/** An equation run over its data by the live filter, with the recursions of its derivatives. */
export class EquationTrace implements Trace {
  readonly shocks: Float64Array;
  readonly variances: Float64Array;
  readonly presample: number;

  constructor(
    readonly equation: Equation,
    readonly data: EquationData,
    readonly minVariance: number,
  ) {
    const { returns } = data;
    const [leads, spills] = [new Float64Array(returns.length), new Float64Array(returns.length)];
    for (const [k, { lead, spillover }] of (equation.terms?.links ?? []).entries()) {
      addScaled(leads, lead, data.links[k].returns);
      addScaled(spills, spillover, data.links[k].squares);
    }
    this.shocks = shocksOf(equation, returns, leads);
    this.presample = meanSquare(this.shocks);
    this.variances = new Float64Array(returns.length);
    const state = initialEquationState(equation, returns, leads);
    for (let t = 0; t < returns.length; t++) {
      this.variances[t] = state.variance;
      advanceEquation(equation, state, returns[t], minVariance, { mean: leads[t], variance: spills[t] });
    }
  }

  /** The standardised shocks. */
  residuals(): Float64Array {
    return this.shocks.map((shock, t) => shock / Math.sqrt(this.variances[t]));
  }

  slopes(name: string): Slopes {
    const { equation, data, shocks } = this;
    const ofMean = meanSlopes(equation, data, shocks, name);
    const ofPresample = ofMean ? -2 * mean(shocks.map((shock, t) => shock * ofMean[t])) : 0;
    return { mean: ofMean, logVariance: recursionOf(equation).slopes(this, { name, ofMean, ofPresample }) };
  }
}
