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
import { fatnessOf, localVariances, meanSizeAt, skewnessOver, varianceRatio } from "./sum-moments.js";

/** The variance is the mean of three moving averages with these half-lives, in horizons. */
const HALF_LIVES = [1, 5, 20];
/** Added to the horizon, so that the shortest reacts no faster than the next bar's figure. */
const EXTRA_BARS = 2;
const FAT_LAW = studentT(4);
/** A horizon takes that law in full once a gap has this share of its variance. */
const FAT_GAP_SHARE = 0.25;

/** Stretching one half of a normal by a tilt, and shrinking the other, gives it about this much skewness for each unit. */
const SKEWNESS_PER_TILT = 2.4;
const MAX_TILT = 0.3;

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
  const variances = localVariances(past, level);
  const ratio = varianceRatio(past, variances, bars);
  const ofSum = ratio.value * weightedSquares(past, weights);
  // A basket that is left alone drifts from its index: each of the h·(h − 1) / 2 pairs of bars adds a product of moves.
  const ofProducts = compounded ? ((1 - 1 / bars) / 2) * weightedSquares(compounded, weights) : 0;
  const volatility = Math.sqrt(ofSum + ofProducts);
  // Neither such products nor one night's gap are averaged out, and both have fat tails.
  const fatness = Math.min(
    1,
    fatnessOf(past, level) + gapShare / FAT_GAP_SHARE + (ofProducts / (ofSum + ofProducts) || 0),
  );
  const tilt = clamp(skewnessOver(past, variances, bars) / SKEWNESS_PER_TILT, -MAX_TILT, MAX_TILT);
  const [thin, fat] = [normal, FAT_LAW].map((law) => gridOf(law, count, tailProbabilities));
  // Prices compound: a long book's loss stops at its value, and a short book's grows faster than its volatility.
  const convexity = net / gross ** 2;
  const agreement = dot(past, 0, joint, 0, count) / (count * Math.sqrt(level * meanSquare(joint))) || 0;
  const expected = jointWeightAt(agreement) * book.expected;
  const meanSize = meanSizeAt(fatness);
  for (let k = 0; k < count; k++) {
    const symmetric = thin[k] + fatness * (fat[k] - thin[k]);
    const linear = expected + volatility * (symmetric + tilt * (Math.abs(symmetric) - meanSize));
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
