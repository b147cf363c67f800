import { generalisedPareto } from "../../math/distributions/pareto.js";
import { mean, sum } from "../../math/moments.js";
import { goldenSection } from "../../math/optimise/golden-section.js";
import { type Tail, upperTails } from "../../math/tails/empirical-tail.js";
import { FitError } from "../fit-error.js";

export const TAIL_ESTIMATORS = ["ml", "hill"] as const;
export type TailEstimator = (typeof TAIL_ESTIMATORS)[number];

/** The upper tail of a sample: `share` of it lies above `threshold`, by generalised Pareto excesses. */
export interface ParetoTail {
  readonly threshold: number;
  readonly share: number;
  readonly xi: number;
  readonly beta: number;
  /** These two are of a fitted tail, and show in its model's report. */
  readonly exceedances?: number;
  readonly logLikelihood?: number;
}

export type ParetoFit = Required<ParetoTail>;

export const DEFAULT_THRESHOLD = 0.9;
/** A short sample's threshold is lowered to leave this many, and ties may take away half of them. */
const MIN_EXCEEDANCES = 10;
/** Below this the likelihood is not regular, and puts the law's end on the largest loss. */
const MIN_XI = -0.5;
const GRID_STEP = 0.1;

/**
 * @param level The threshold, as a quantile of the sample.
 * @throws FitError where the tail is too short, or so heavy that it has no mean.
 */
export function fitParetoTail(
  losses: Float64Array,
  estimator: TailEstimator = "ml",
  level: number = DEFAULT_THRESHOLD,
): ParetoFit {
  const sorted = losses.toSorted();
  const place = Math.max(0, Math.min((sorted.length - 1) * level, sorted.length - 1 - MIN_EXCEEDANCES));
  const below = Math.floor(place);
  const threshold = sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
  const excesses = sorted.filter((loss) => loss > threshold).map((loss) => loss - threshold);
  if (excesses.length < MIN_EXCEEDANCES / 2)
    throw new FitError("too few returns", `only ${excesses.length} losses lie beyond the tail's threshold`);
  const { xi, beta } = estimator === "hill" ? byHill(excesses, threshold) : byLikelihood(excesses);
  if (!(xi < 1)) throw new FitError("implausible", "the tail's shape is 1 or more, so its ES is infinite");
  const logLikelihood = logLikelihoodOf(excesses, xi, beta);
  return { threshold, share: excesses.length / sorted.length, xi, beta, exceedances: excesses.length, logLikelihood };
}

/** For a probability of at most the tail's share. */
export function paretoTailAt({ threshold, share, xi, beta }: ParetoTail, probability: number): Tail {
  const excess = generalisedPareto(xi, beta).upperTail(probability / share);
  return { quantile: threshold + excess.quantile, mean: threshold + excess.mean };
}

/** The Pareto law says nothing below its threshold, so the sample itself answers there. */
export function splicedTails(tail: ParetoTail, losses: Float64Array, probabilities: readonly number[]): Tail[] {
  return probabilities.map((probability) =>
    probability <= tail.share ? paretoTailAt(tail, probability) : upperTails(losses, [probability])[0],
  );
}

/** An exact power law above u is a generalised Pareto with beta = xi·u. */
function byHill(excesses: Float64Array, threshold: number): { xi: number; beta: number } {
  if (!(threshold > 0)) throw new FitError("implausible", "Hill's estimator needs a threshold above zero");
  const xi = mean(excesses.map((excess) => Math.log1p(excess / threshold)));
  return { xi, beta: xi * threshold };
}

/** The likelihood has one peak in beta for each xi, but may have two in xi, so a grid comes first. */
function byLikelihood(excesses: Float64Array): { xi: number; beta: number } {
  const cost = (xi: number): number => -logLikelihoodOf(excesses, xi, bestScale(excesses, xi));
  const grid = Array.from({ length: 17 }, (_, k) => MIN_XI + k * GRID_STEP);
  const costs = grid.map(cost);
  const near = grid[costs.indexOf(Math.min(...costs))];
  const xi = goldenSection(cost, Math.max(MIN_XI, near - GRID_STEP), near + GRID_STEP, 1e-7);
  return { xi, beta: bestScale(excesses, xi) };
}

/** Bisects the score, (1 + xi)·mean(x / (beta + xi·x)) = 1, whose left side falls with beta. Excesses are sorted. */
function bestScale(excesses: Float64Array, xi: number): number {
  let high = excesses[excesses.length - 1];
  let low = Math.max(0, -xi * high);
  for (let i = 0; i < 45; i++) {
    const beta = (low + high) / 2;
    let total = 0;
    for (let k = 0; k < excesses.length; k++) total += excesses[k] / (beta + xi * excesses[k]);
    if ((1 + xi) * total > excesses.length) low = beta;
    else high = beta;
  }
  return high;
}

function logLikelihoodOf(excesses: Float64Array, xi: number, beta: number): number {
  const law = generalisedPareto(xi, beta);
  return sum(excesses.map((excess) => Math.log(law.pdf(excess))));
}
