import { draws, noise, simulateGarch } from "../../support/simulate.js";

/** Normal returns of which about `share` are zero. */
export function sparse(length, seed, share = 0.9) {
  const { uniform } = draws(seed + 1_000_000);
  return noise(length, seed).map((value, t) => (t === 3 || uniform() > share ? value : 0));
}

/** Makers of returns, from a length and a seed, on which a likelihood is flat or has its peak at an edge. */
export const AWKWARD = Object.entries({
  "independent noise": noise,
  "fat tails": (length, seed) => noise(length, seed, 3),
  "a 50-sigma outlier": (length, seed) => noise(length, seed).with(seed % length, 50),
  "a nearly integrated variance": (length, seed) =>
    simulateGarch({ omega: 1e-3, alpha: 0.15, beta: 0.849 }, length, seed).returns,
  "90% zeros": sparse,
  "whole ticks": (length, seed) => noise(length, seed).map((value) => Math.round(0.8 * value)),
});
