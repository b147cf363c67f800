// The ten worst of a thousand scenarios give a noisy VaR. The fifty worst, and the other tail, tell of it too.
import { selectLargest } from "../../math/kernels/selection.js";
import { clamp, mean } from "../../math/moments.js";
import { remembered } from "../../math/remembered.js";

const TAIL_SHARE = 0.05;
/** The generalised Pareto shape that is usual in standardised returns. */
const SHAPE = 0.15;
/** How far a scenario moves towards that tail, and how much of the tail comes from the other side. */
const PULL = 0.7;
const OTHER_SIDE = 0.3;
/** In volatilities. A jump beyond it stays in the scenarios, but does not widen the rest of the tail. */
const MAX_FITTED_SIZE = 8;

interface Side {
  /** In descending order, to a little beyond the threshold. */
  readonly largest: Float64Array;
  readonly threshold: number;
  readonly meanExcess: number;
}

/** Moves each extreme profit towards a Pareto tail, but by no more than its sampling error, so that a real shape stays. */
export function smoothTails(profits: Float64Array, volatility: number): void {
  const count = Math.floor(TAIL_SHARE * profits.length);
  if (count < 2) return;
  const losses = new Float64Array(profits.length);
  for (let t = 0; t < profits.length; t++) losses[t] = -profits[t];
  const [upper, lower] = [profits, losses].map((values) => sideOf(values, count, MAX_FITTED_SIZE * volatility));
  const [smoothProfit, smoothLoss] = [smoother(upper, lower, count), smoother(lower, upper, count)];
  const [leastProfit, leastLoss] = [upper.largest[count], lower.largest[count]];
  for (let t = 0; t < profits.length; t++) {
    if (profits[t] > leastProfit) profits[t] = smoothProfit(profits[t]);
    else if (losses[t] > leastLoss) profits[t] = -smoothLoss(losses[t]);
  }
}

function sideOf(values: Float64Array, count: number, cap: number): Side {
  // A threshold at one scenario would pass that scenario's chance make-up on to every position's contribution.
  const reach = Math.ceil(count / 5);
  const largest = selectLargest(values, count + reach).slice();
  const threshold = mean(largest.subarray(count - reach));
  let total = 0;
  for (let rank = 0; rank < count; rank++) total += Math.min(largest[rank], cap);
  return { largest, threshold, meanExcess: Math.max(0, total / count - threshold) };
}

function smoother(own: Side, other: Side, count: number): (value: number) => number {
  const threshold = own.threshold + OTHER_SIDE * (other.threshold - own.threshold);
  const meanExcess = own.meanExcess + OTHER_SIDE * (other.meanExcess - own.meanExcess);
  const excesses = paretoExcesses(count);
  return (value) => {
    const rank = own.largest.indexOf(value);
    const error = meanExcess / Math.sqrt(rank + 1);
    return value + clamp(PULL * (threshold + meanExcess * excesses[rank] - value), -error, error);
  };
}

const excessesByCount = new Map<number, Float64Array>();

/** By rank from the largest, with a mean of 1. */
function paretoExcesses(count: number): Float64Array {
  return remembered(excessesByCount, count, () => {
    const excesses = Float64Array.from({ length: count }, (_, rank) => (count / (rank + 0.5)) ** SHAPE - 1);
    const scale = mean(excesses);
    return excesses.map((excess) => excess / scale);
  });
}
