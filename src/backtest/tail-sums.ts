import { addToMean, emptyMean, type RunningMean } from "../math/running-mean.js";
import { isViolation, type TailOutcome } from "./observation.js";

/** All that the counts, scores and ES tests of one side need. L is the loss, v the VaR and r the ES. */
export interface TailSums {
  observations: number;
  violations: number;
  /** Σ max(L − v, 0), the same squared, and Σ max(v − L, 0). */
  excess: number;
  squaredExcess: number;
  slack: number;
  /** The outcomes with a positive ES, which alone enter the sums below. */
  withEs: number;
  fz0: number;
  /** Over violations: Σ L / r, then L − r as it is and over the forecast volatility. */
  lossOverEs: number;
  readonly residuals: RunningMean;
  readonly scaledResiduals: RunningMean;
}

/** Means per outcome. Lower is better. */
export interface Scores {
  readonly tick?: number;
  readonly lopez?: number;
  readonly opportunityCost?: number;
  readonly fz0?: number;
}

export function emptyTailSums(): TailSums {
  return {
    observations: 0,
    violations: 0,
    excess: 0,
    squaredExcess: 0,
    slack: 0,
    withEs: 0,
    fz0: 0,
    lossOverEs: 0,
    residuals: emptyMean(),
    scaledResiduals: emptyMean(),
  };
}

/** Fissler and Ziegel's joint score of VaR and ES. Undefined unless the ES is positive. */
export function fz0Of({ pnl, var: valueAtRisk, es = 0 }: TailOutcome, a: number): number | undefined {
  const score = (valueAtRisk + Math.max(-pnl - valueAtRisk, 0) / a) / es + Math.log(es) - 1;
  return Number.isFinite(score) ? score : undefined;
}

export function addToTail(sums: TailSums, outcome: TailOutcome, a: number): void {
  const { pnl, es = 0, volatility = 0 } = outcome;
  const excess = -pnl - outcome.var;
  sums.observations++;
  if (isViolation(outcome)) {
    sums.violations++;
    sums.excess += excess;
    sums.squaredExcess += excess ** 2;
  } else sums.slack -= excess;
  const fz0 = fz0Of(outcome, a);
  if (fz0 === undefined) return;
  sums.withEs++;
  sums.fz0 += fz0;
  if (!isViolation(outcome)) return;
  sums.lossOverEs -= pnl / es;
  addToMean(sums.residuals, -pnl - es);
  if (volatility > 0) addToMean(sums.scaledResiduals, (-pnl - es) / volatility);
}

/** @param idleCost Of a unit of VaR that the loss did not use, over one horizon. */
export function scoresOf(sums: TailSums, a: number, idleCost: number): Scores {
  const { observations, violations, excess, squaredExcess, slack, withEs, fz0 } = sums;
  if (observations === 0) return {};
  return {
    tick: ((1 - a) * excess + a * slack) / observations,
    lopez: (violations + squaredExcess) / observations,
    opportunityCost: (excess + idleCost * slack) / observations,
    fz0: withEs > 0 ? fz0 / withEs : undefined,
  };
}
