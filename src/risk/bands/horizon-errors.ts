import { addScaled } from "../../math/matrix/vectors.js";
import { sum } from "../../math/moments.js";
import { remembered } from "../../math/remembered.js";
import { NUDGE } from "../../models/dynamics/nudged-models.js";
import type { MarginInfluence } from "../../models/influence/margin-influence.js";
import { DYNAMICS, type MarginSlopes } from "../../models/influence/margin-slopes.js";
import type { JointFilter } from "../../models/joint/joint-filter.js";
import { forecastMoments } from "../../models/joint/joint-forecast.js";
import type { Steps } from "../../models/steps.js";
import { momentsAhead } from "../book/garch-series.js";
import type { BookError, ErrorModel } from "./book-errors.js";

/** One symbol's return over a horizon, and its errors by group. */
interface MarginAhead {
  readonly mean: number;
  /** Its volatility over that of the model's next return. */
  readonly growth: number;
  readonly inMean: Float64Array;
  readonly inLogGrowth: Float64Array;
}

export type MarginsAhead = (asset: number) => MarginAhead;

/** Of a parameter's standard error. */
const STEP = 1e-4;

/** The delta method over several bars: the next bar's errors, and those in how each symbol's variance goes on from there. */
export class HorizonErrors implements ErrorModel {
  /** A path's draws have nothing to do with the bars that the parameters were fitted to. */
  readonly hasCrossTerms = false;
  private readonly margins = new Map<number, MarginAhead>();

  constructor(
    private readonly filter: JointFilter,
    private readonly nextBar: ErrorModel,
    private readonly marginAhead: MarginsAhead,
  ) {}

  /** @param amounts Per unit of each asset's return over the horizon. */
  of(assets: readonly number[], amounts: readonly number[]): BookError {
    const margins = assets.map((asset) => remembered(this.margins, asset, () => this.marginAhead(asset)));
    const grown = margins.map(({ growth }, k) => amounts[k] * growth);
    const inLogVolatility = this.nextBar.of(assets, grown).inLogVolatility.slice();
    const inMean = new Float64Array(inLogVolatility.length);
    for (const [k, share] of this.varianceShares(assets, grown).entries()) {
      addScaled(inLogVolatility, share, margins[k].inLogGrowth);
      addScaled(inMean, amounts[k], margins[k].inMean);
    }
    return { expected: sum(margins.map(({ mean }, k) => amounts[k] * mean)), inMean, inLogVolatility };
  }

  private varianceShares(assets: readonly number[], amounts: readonly number[]): number[] {
    const { filter } = this;
    const correlation = filter.correlation();
    const weights = assets.map((asset, k) => amounts[k] * filter.volatility(asset));
    const parts = assets.map((row, k) => {
      let covariance = 0;
      for (let m = 0; m < assets.length; m++) covariance += correlation[row * filter.size + assets[m]] * weights[m];
      return weights[k] * covariance;
    });
    const variance = sum(parts);
    return parts.map((part) => part / variance);
  }
}

/** For an AR(1)-GJR, by moving each parameter in turn, and today's mean and variance with it. */
export function marginsBySlopes(
  { state }: JointFilter,
  slopes: readonly MarginSlopes[],
  influences: readonly Pick<MarginInfluence, "indexes" | "errors">[],
  groups: number,
  { scales }: Steps,
): MarginsAhead {
  return (asset) => {
    const [{ parameters }, today] = [state.model.margins[asset], state.margins[asset]];
    const ahead = (index: number, step: number): { mean: number; growth: number } => {
      const moved = { ...parameters, [DYNAMICS[index]]: parameters[DYNAMICS[index]] + step };
      const start = {
        mean: today.mean + step * slopes[asset].mean[index],
        variance: today.variance + step * slopes[asset].variance[index],
      };
      const { mean, volatility } = momentsAhead(moved, start, scales[asset]);
      return { mean, growth: volatility / Math.sqrt(start.variance) };
    };
    const margin = { ...ahead(0, 0), inMean: new Float64Array(groups), inLogGrowth: new Float64Array(groups) };
    const { indexes, errors } = influences[asset];
    for (const [k, index] of indexes.entries()) {
      const step = STEP * Math.hypot(...errors[k]);
      if (step === 0 || margin.growth === 0) continue;
      const { mean, growth } = ahead(index, step);
      addScaled(margin.inMean, (mean - margin.mean) / step, errors[k]);
      addScaled(margin.inLogGrowth, Math.log(growth / margin.growth) / step, errors[k]);
    }
    return margin;
  };
}

/** For any dynamics, from the forecast of each group's nudged filter. */
export function marginsByShadows(filter: JointFilter, shadows: readonly JointFilter[], steps: Steps): MarginsAhead {
  const [own, ...nudged] = [filter, ...shadows].map((each) => {
    const { mean, covariance } = forecastMoments(each, steps);
    return { mean, growth: mean.map((_, i) => Math.sqrt(covariance[i * (each.size + 1)]) / each.volatility(i)) };
  });
  return (asset) => {
    const [mean, growth] = [own.mean[asset], own.growth[asset]];
    return {
      mean,
      growth,
      inMean: Float64Array.from(nudged, (other) => (other.mean[asset] - mean) / NUDGE),
      inLogGrowth: Float64Array.from(nudged, (other) => Math.log(other.growth[asset] / growth) / NUDGE || 0),
    };
  };
}
