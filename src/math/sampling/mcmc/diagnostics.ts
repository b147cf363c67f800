import { dot } from "../../matrix/products.js";
import { mean, meanSquare } from "../../moments.js";

export interface Mixing {
  /** Near 1 where the halves of all chains agree. */
  readonly rHat: number;
  readonly effectiveSize: number;
}

/** Split R-hat and the effective sample size of equally long chains, by Geyer's initial monotone sequence. */
export function mixingOf(chains: readonly Float64Array[]): Mixing {
  const length = Math.floor(chains[0].length / 2);
  const halves = chains.flatMap((chain) => [chain.subarray(0, length), chain.subarray(-length)]);
  const means = halves.map((half) => mean(half));
  const centred = halves.map((half, k) => half.map((value) => value - means[k]));
  const autocovariance = (lag: number): number =>
    mean(centred.map((half) => dot(half, 0, half, lag, length - lag) / length));
  const within = (autocovariance(0) * length) / (length - 1);
  const between = (meanSquare(means, mean(means)) * halves.length) / (halves.length - 1);
  const pooled = autocovariance(0) + between;
  if (halves.every((half) => half.every((value) => value === half[0])))
    return { rHat: Number.POSITIVE_INFINITY, effectiveSize: 1 };

  const correlation = (lag: number): number => (lag === 0 ? 1 : 1 - (within - autocovariance(lag)) / pooled);
  let time = -1;
  for (let lag = 0, pair = 2; lag + 1 < length; lag += 2) {
    pair = Math.min(pair, correlation(lag) + correlation(lag + 1));
    if (pair <= 0) break;
    time += 2 * pair;
  }
  return { rHat: Math.sqrt(pooled / within), effectiveSize: (halves.length * length) / Math.max(time, 1) };
}
