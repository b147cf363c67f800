import { normal } from "../../math/distributions/normal.js";
import { type BandModel, intervalAround } from "../bands/band.js";
import type { LossModel } from "../losses/loss-model.js";
import { BlendLosses } from "./blend-losses.js";

/** The relative standard error of a law's VaR and ES through its shape: a quarter of the way from the normal to a t(4). */
const SHAPE_ERRORS = { quantile: 0.035, mean: 0.1 };

/** Smoothed tails are about as precise as plain ones from so many times the scenarios. */
const SMOOTHING_GAIN = 2;

/** So few scenarios in the tail cannot tell ES from VaR, and ES is taken to be at least a quarter higher. */
const FEW = 5;
const USUAL_EXCESS = 0.25;

/** The error in the book's volatility, joined to that in the shape of its tail. */
export function blendBands(
  losses: LossModel,
  tailProbabilities: readonly number[],
  confidence: number,
): BandModel | undefined {
  if (!(losses instanceof BlendLosses)) return undefined;
  const z = normal.quantile((1 + confidence) / 2);
  return (holdings, tails) => {
    const { sizeError, scenarios } = losses.precisionOf(holdings);
    return tails.map(({ quantile, mean }, level) => {
      // In an exponential tail of k scenarios, VaR errs by (ES − VaR) / √k, and ES by √2 times that.
      const inTail = scenarios * tailProbabilities[level];
      const excess = inTail < FEW ? Math.max(mean - quantile, USUAL_EXCESS * quantile) : mean - quantile;
      const sampling = excess / Math.sqrt(SMOOTHING_GAIN * inTail);
      const [ofVar, ofEs] = Number.isFinite(scenarios)
        ? [sampling, Math.SQRT2 * sampling]
        : [SHAPE_ERRORS.quantile * quantile, SHAPE_ERRORS.mean * mean];
      return {
        ...intervalAround(quantile, z * Math.hypot(sizeError * quantile, ofVar)),
        es: intervalAround(mean, z * Math.hypot(sizeError * mean, ofEs)),
      };
    });
  };
}
