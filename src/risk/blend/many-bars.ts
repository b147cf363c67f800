// A linear book's profit over several bars. A GARCH that is fitted to single bars reacts far too much for that, and
// paths of shuffled bars lose the lead and lag between markets, so it is read from the book's own past profits.

import { MAX_LOG_MOVE } from "../../market/move-kinds.js";
import type { Distribution } from "../../math/distributions/distribution.js";
import { normal } from "../../math/distributions/normal.js";
import { studentT } from "../../math/distributions/student-t.js";
import { dot } from "../../math/matrix/products.js";
import { clamp, meanSquare } from "../../math/moments.js";
import { remembered } from "../../math/remembered.js";
import type { BlendForecast } from "./blend-forecast.js";
import type { BookScenarios, LinearBook } from "./linear-book.js";
import { jointWeightAt } from "./next-bar.js";

/** The variance is the mean of three moving averages with these half-lives, in horizons. */
const HALF_LIVES = [1, 5, 20];
/** Added to the horizon, so that the shortest reacts no faster than the next bar's figure. */
const EXTRA_BARS = 2;
const FAT_LAW = studentT(4);
/** The mean absolute value over the standard deviation, of the normal and of that law. */
const [NORMAL_RATIO, FAT_RATIO] = [Math.sqrt(2 / Math.PI), Math.SQRT1_2];
/** A horizon takes that law in full once a gap has this share of its variance. */
const FAT_GAP_SHARE = 0.25;
/** An autocorrelation within this many standard errors of zero is taken for chance. */
const CHANCE_ERRORS = 2;

/** The scenarios are in ascending order. */
export function manyBarScenarios(
  book: LinearBook,
  { bars, gapShare }: BlendForecast,
  tailProbabilities: readonly number[],
): BookScenarios {
  const { past, joint, compounded, net, gross } = book;
  const count = past.length;
  const level = meanSquare(past);
  const profits = new Float64Array(count);
  if (level === 0) return { profits, sizeError: 0 };
  const weights = weightsByAge(count, bars);
  const ratio = varianceRatio(past, bars);
  const ofSum = ratio.value * weightedSquares(past, weights);
  // A basket that is left alone drifts from its index: each of the h·(h − 1) / 2 pairs of bars adds a product of moves.
  const ofProducts = compounded ? ((1 - 1 / bars) / 2) * weightedSquares(compounded, weights) : 0;
  const volatility = Math.sqrt(ofSum + ofProducts);
  // Neither such products nor one night's gap are averaged out, and both have fat tails.
  const fatness = Math.min(
    1,
    fatnessOf(past, level) + gapShare / FAT_GAP_SHARE + (ofProducts / (ofSum + ofProducts) || 0),
  );
  const [thin, fat] = [normal, FAT_LAW].map((law) => gridOf(law, count, tailProbabilities));
  // Prices compound: a long book's loss stops at its value, and a short book's grows faster than its volatility.
  const convexity = net / gross ** 2;
  const agreement = dot(past, 0, joint, 0, count) / (count * Math.sqrt(level * meanSquare(joint))) || 0;
  const expected = jointWeightAt(agreement) * book.expected;
  for (let k = 0; k < count; k++) {
    const linear = expected + volatility * (thin[k] + fatness * (fat[k] - thin[k]));
    profits[k] = convexity === 0 ? linear : Math.expm1(Math.min(convexity * linear, MAX_LOG_MOVE)) / convexity;
  }
  // Squares vary 2 times their mean squared under the normal, and in clusters about 8 times under a fat law.
  const varianceError = Math.sqrt((2 + 6 * fatness) * dot(weights, 0, weights, 0, count));
  return { profits, sizeError: Math.hypot(varianceError, ratio.error / ratio.value) / 2 };
}

function weightedSquares(values: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let t = 0; t < values.length; t++) total += weights[t] * values[t] * values[t];
  return total;
}

/** Windows differ between books with gaps, so only the latest weights are kept. */
let latestWeights: { count: number; bars: number; weights: Float64Array } | undefined;

/** Oldest first, with a sum of 1. */
function weightsByAge(count: number, bars: number): Float64Array {
  if (latestWeights?.count === count && latestWeights.bars === bars) return latestWeights.weights;
  const weights = new Float64Array(count);
  for (const halfLife of HALF_LIVES) {
    const decay = 0.5 ** (1 / (halfLife * (bars + EXTRA_BARS)));
    let weight = (1 - decay) / (1 - decay ** count) / HALF_LIVES.length;
    for (let t = count - 1; t >= 0; t--, weight *= decay) weights[t] += weight;
  }
  latestWeights = { count, bars, weights };
  return weights;
}

/**
 * The variance of a sum of h bars over h times that of one: 1 + 2·(1 − 1/h)·ρ. Closes at different hours, stale prices
 * and the bounce between bid and ask all show in the first autocorrelation ρ.
 */
function varianceRatio(profits: Float64Array, bars: number): { value: number; error: number } {
  let [products, squares, spread] = [0, 0, 0];
  // Each pair is weighed by the variance before it, so that a few wild days do not decide.
  const level = meanSquare(profits);
  let variance = level;
  for (let t = 1; t < profits.length; t++) {
    const [first, second] = [profits[t - 1], profits[t]];
    const weight = 1 / (variance + 0.1 * level);
    products += weight * first * second;
    spread += (weight * first * second) ** 2;
    squares += (weight * (first * first + second * second)) / 2;
    variance += 0.06 * (first * first - variance);
  }
  const [measured, error] = [products / squares, Math.sqrt(spread) / squares];
  const doubt = measured === 0 ? 1 : Math.min(1, ((CHANCE_ERRORS * error) / measured) ** 4);
  const reach = 2 * (1 - 1 / bars);
  return { value: 1 + reach * clamp(measured * (1 - doubt), -0.5, 0.5), error: reach * error };
}

/** From 0 for normal profits to 1 for those as fat-tailed as the fat law, by Geary's ratio over the bars that moved. */
function fatnessOf(profits: Float64Array, level: number): number {
  const least = 1e-3 * Math.sqrt(level);
  let [total, moved] = [0, 0];
  for (let t = 0; t < profits.length; t++) {
    total += Math.abs(profits[t]);
    if (Math.abs(profits[t]) > least) moved++;
  }
  const ratio = total / Math.sqrt(moved * profits.length * level);
  return clamp((NORMAL_RATIO - ratio) / (NORMAL_RATIO - FAT_RATIO), 0, 1);
}

const grids = new Map<Distribution, Map<string, Float64Array>>();

/** Equally likely values of a symmetric law, in ascending order, whose empirical VaR and ES are the law's own. */
function gridOf(law: Distribution, count: number, tailProbabilities: readonly number[]): Float64Array {
  const ofLaw = remembered(grids, law, () => new Map());
  return remembered(ofLaw, `${count} ${tailProbabilities}`, () => {
    const grid = new Float64Array(count);
    const set = (rank: number, value: number): void => {
      grid[rank - 1] = value;
      grid[count - rank] = -value;
    };
    let below = 0;
    for (let rank = 1; rank <= count / 2; rank++) {
      const total = rank * law.tailMean(rank / count);
      set(rank, total - below);
      below = total;
    }
    const ranksRead = tailProbabilities.flatMap((p) => [Math.floor(count * p), Math.ceil(count * p)]);
    for (const rank of ranksRead) if (rank >= 1) set(rank, law.quantile(rank / count));
    return grid;
  });
}
