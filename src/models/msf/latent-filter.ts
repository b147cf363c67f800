import type { MsfParameters } from "./parameters.js";

/** A normal belief about ln g on the next bar. */
export interface Belief {
  mean: number;
  variance: number;
}

/** Gauss-Hermite, for a standard normal. */
const NODES = [-2.8569700138728056, -1.355626179974266, 0, 1.355626179974266, 2.8569700138728056];
const WEIGHTS = [0.011257411327720691, 0.2220759220056126, 8 / 15, 0.2220759220056126, 0.011257411327720691];
const MAX_NEWTON_STEPS = 30;
/** H takes a jump in full. If g did so too, the next variance would hold it twice over. */
const MAX_SURPRISE = 5 ** 2;

export function advanceBelief({ phi, sigma }: MsfParameters, belief: Belief): void {
  belief.mean *= phi;
  belief.variance = phi * phi * belief.variance + sigma * sigma;
}

/** Takes the mean and variance given a shock with eᵀH⁻¹e = `square`, by quadrature about the posterior's mode. */
export function observeShock(belief: Belief, square: number, dimension: number): void {
  const { mean, variance } = belief;
  const capped = Math.min(square, MAX_SURPRISE * dimension * Math.exp(mean + variance / 2));
  let mode = mean;
  let curvature = 1 / variance;
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const pull = (capped * Math.exp(-mode)) / 2;
    curvature = 1 / variance + pull;
    const move = Math.max(-1, (pull - dimension / 2 - (mode - mean) / variance) / curvature);
    mode += move;
    if (move * move * curvature < 1e-3) break;
  }
  const spread = 1 / Math.sqrt(curvature);
  const pull = (capped * Math.exp(-mode)) / 2;
  let total = 0;
  let first = 0;
  let second = 0;
  for (let k = 0; k < NODES.length; k++) {
    const offset = spread * NODES[k];
    const logRatio = -offset * (dimension / 2 + (mode - mean + offset / 2) / variance) - pull * (Math.exp(-offset) - 1);
    const weight = WEIGHTS[k] * Math.exp(logRatio + NODES[k] ** 2 / 2);
    total += weight;
    first += weight * offset;
    second += weight * offset * offset;
  }
  belief.mean = mode + first / total;
  belief.variance = second / total - (first / total) ** 2;
}
