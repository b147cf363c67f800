import { normal } from "../../math/distributions/normal.js";
import { meanSquare } from "../../math/moments.js";
import { type Tail, upperTails } from "../../math/tails/empirical-tail.js";
import { MAX_RESIDUAL } from "../../models/joint/joint-filter.js";
import { levelsOf, type Recursion } from "../../models/quantiles/recursion.js";
import type { SeriesRisk } from "./series-model.js";

export interface LevelFit {
  readonly probability: number;
  readonly recursion: Recursion;
  /** ES over VaR, where the model gives it. Otherwise it comes from the window's worst losses. */
  readonly shortfallRatio?: number;
}

/** A past loss of more than this many VaRs is replayed as at most ln 2 of gross exposure, where that is a yardstick. */
const ORDINARY_RATIO = 2;
/** Nearer the centre than this, a quantile says little of the tail. */
const TAIL_START = 0.1;

export function nearestLevel(fits: readonly LevelFit[], probability: number): LevelFit {
  const distance = (fit: LevelFit): number => Math.abs(Math.log(fit.probability / probability));
  return fits.reduce((best, fit) => (distance(fit) < distance(best) ? fit : best));
}

/** VaR and ES from a recursion for each level. One added since the fit borrows the nearest one's, rescaled. */
export function quantileRisk(
  fits: readonly LevelFit[],
  returns: Float64Array,
  probabilities: readonly number[],
  hasDifferences: boolean,
): SeriesRisk {
  const found = probabilities.map((probability) => {
    const fit = nearestLevel(fits, probability);
    const levels = levelsOf(fit.recursion, returns);
    const next = levels[returns.length];
    const cap = hasDifferences ? MAX_RESIDUAL * next : Math.max(ORDINARY_RATIO * next, Math.LN2);
    const losses = returns.map((value, t) => Math.min(cap, (-value * next) / levels[t]));
    const volatility = Math.sqrt(meanSquare(losses));
    const [replayed] = upperTails(losses, [probability]);
    if (fit.probability !== probability) return { ...replayed, volatility };
    if (fit.shortfallRatio) return { quantile: next, mean: next * fit.shortfallRatio, volatility };
    // A fit bends to its few violations and so shrinks them. ES is kept as far beyond VaR as a normal law's.
    const leastExcess = volatility * (normal.quantile(probability) - normal.tailMean(probability));
    return { quantile: next, mean: Math.max(replayed.mean, next + leastExcess), volatility };
  });
  return { volatility: found[0].volatility, tails: inOrder(found, probabilities) };
}

/**
 * Levels are fitted apart and may cross, and the one further out rests on fewer losses. So each is kept as far beyond
 * those of lower confidence as a normal law's would be. Merely level with them, it would be violated as often as they are.
 */
function inOrder(tails: readonly Tail[], probabilities: readonly number[]): Tail[] {
  const depths = probabilities.map((probability) => -normal.quantile(Math.min(probability, TAIL_START)));
  const milderThan = (level: number): number[] =>
    [...tails.keys()].filter((other) => probabilities[other] >= probabilities[level]);
  const raised = tails.map(({ quantile, mean }, level) => {
    const least = Math.max(
      ...milderThan(level).map((other) => tails[other].quantile * (depths[level] / depths[other])),
    );
    return { quantile: least, mean: mean + (least - quantile) };
  });
  return raised.map(({ quantile }, level) => ({
    quantile,
    mean: Math.max(...milderThan(level).map((other) => raised[other].mean)),
  }));
}
