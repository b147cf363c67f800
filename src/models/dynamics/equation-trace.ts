import { mean, meanSquare } from "../../math/moments.js";
import { addScaled } from "../influence/groups.js";
import { lagName, linkName, NO_TERMS } from "./coefficients.js";
import {
  advanceEquation,
  type Equation,
  initialEquationState,
  MAX_EGARCH_STEP,
  MEAN_SIZE,
  shocksOf,
} from "./equation.js";

/** One symbol's returns without gaps, and on the same bars each link's returns and squared shocks. */
export interface EquationData {
  readonly returns: Float64Array;
  readonly links: readonly { readonly returns: Float64Array; readonly squares: Float64Array }[];
}

/** The derivatives of each bar's mean and log variance in one coefficient. */
export interface Slopes {
  readonly mean: Float64Array | undefined;
  readonly logVariance: Float64Array;
}

/** An equation run over its data by the live filter, with the recursions of its derivatives. */
export class EquationTrace {
  readonly shocks: Float64Array;
  readonly variances: Float64Array;
  private readonly presample: number;

  constructor(
    private readonly equation: Equation,
    private readonly data: EquationData,
    private readonly minVariance: number,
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

  slopes(name: string): Slopes {
    const ofMean = this.meanSlopes(name);
    const isLogarithmic = this.equation.terms?.logarithmic;
    return {
      mean: ofMean,
      logVariance: isLogarithmic ? this.egarchSlopes(name, ofMean) : this.garchSlopes(name, ofMean),
    };
  }

  private meanSlopes(name: string): Float64Array | undefined {
    const { mu, phi, terms = NO_TERMS } = this.equation;
    const { returns, links } = this.data;
    const own: Record<string, (() => Float64Array) | undefined> = {
      mu: () => new Float64Array(returns.length).fill(1 - phi),
      phi: () => returns.map((value) => value - mu),
      theta: () => this.shocks,
    };
    const drive = own[name]?.() ?? links[terms.links.findIndex((link) => linkName("lead", link) === name)]?.returns;
    if (!drive) return undefined;
    const slopes = new Float64Array(returns.length);
    slopes[0] = Number(name === "mu");
    for (let t = 1; t < slopes.length; t++) slopes[t] = drive[t - 1] - terms.theta * slopes[t - 1];
    return slopes;
  }

  private presampleSlope(ofMean: Float64Array | undefined): number {
    return ofMean ? -2 * mean(this.shocks.map((shock, t) => shock * ofMean[t])) : 0;
  }

  private garchSlopes(name: string, ofMean: Float64Array | undefined): Float64Array {
    const { equation, shocks, variances, minVariance } = this;
    const lags = [equation, ...(equation.terms?.lags ?? [])];
    const alphas = lags.map(({ alpha }) => alpha);
    const gammas = lags.map(({ gamma }) => gamma);
    const betas = lags.map(({ beta }) => beta);
    const before = this.presampleSlope(ofMean);
    const slopes = this.directSlopes(name, lags.length);
    for (let t = 0; t < slopes.length; t++) {
      for (let k = 0, s = t - 1; k < lags.length; k++, s--) {
        if (s < 0) slopes[t] += (alphas[k] + gammas[k] / 2 + betas[k]) * before;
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
  private directSlopes(name: string, lags: number): Float64Array {
    const { shocks, variances, presample } = this;
    const delayed = (series: Float64Array, lag: number, before: number): Float64Array => {
      const slopes = new Float64Array(series.length).fill(before, 0, lag);
      slopes.set(series.subarray(0, series.length - lag), lag);
      return slopes;
    };
    for (let lag = 1; lag <= lags; lag++) {
      if (name === lagName("alpha", lag))
        return delayed(
          shocks.map((e) => e * e),
          lag,
          presample,
        );
      if (name === lagName("gamma", lag))
        return delayed(
          shocks.map((e) => (e < 0 ? e * e : 0)),
          lag,
          presample / 2,
        );
      if (name === lagName("beta", lag)) return delayed(variances, lag, presample);
    }
    for (const [k, link] of (this.equation.terms?.links ?? []).entries())
      if (name === linkName("spillover", link)) return delayed(this.data.links[k].squares, 1, link.typicalSquare);
    return new Float64Array(shocks.length).fill(Number(name === "omega"));
  }

  private egarchSlopes(name: string, ofMean: Float64Array | undefined): Float64Array {
    const { shocks, variances, presample, minVariance } = this;
    const { alpha, gamma, beta } = this.equation;
    const [ofOmega, ofAlpha, ofGamma, ofBeta] = ["omega", "alpha", "gamma", "beta"].map((own) => Number(own === name));
    const slopes = new Float64Array(shocks.length);
    slopes[0] = ofOmega + ofBeta * Math.log(presample) + (beta * this.presampleSlope(ofMean)) / presample;
    for (let t = 0; t + 1 < slopes.length; t++) {
      const [shock, shockSlope, next] = [shocks[t], ofMean ? -ofMean[t] : 0, variances[t + 1]];
      if (next === minVariance) slopes[t + 1] = 0;
      else if (next === MAX_EGARCH_STEP * variances[t]) slopes[t + 1] = slopes[t];
      else if (next === shock * shock) slopes[t + 1] = (2 * shockSlope) / shock;
      else {
        const volatility = Math.sqrt(variances[t]);
        const z = shock / volatility;
        const direct = ofOmega + ofAlpha * (Math.abs(z) - MEAN_SIZE) + ofGamma * z + (ofBeta && Math.log(variances[t]));
        const zSlope = shockSlope / volatility - (z * slopes[t]) / 2;
        slopes[t + 1] = direct + (alpha * Math.sign(z) + gamma) * zSlope + beta * slopes[t];
      }
    }
    return slopes;
  }
}
