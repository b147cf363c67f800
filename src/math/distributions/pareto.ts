import type { Tail } from "../tails/empirical-tail.js";

export interface GeneralisedPareto {
  pdf(excess: number): number;
  survival(excess: number): number;
  /** The mean is infinite for xi ≥ 1. */
  upperTail(probability: number): Tail;
}

/** The law of excesses over a threshold, with survival (1 + xi·x / beta)^(−1 / xi). */
export function generalisedPareto(xi: number, beta: number): GeneralisedPareto {
  const survival = (excess: number): number => {
    if (excess <= 0) return 1;
    return Math.exp(xi === 0 ? -excess / beta : -Math.log1p(Math.max(-1, (xi * excess) / beta)) / xi);
  };
  return {
    pdf: (excess) => (excess < 0 || beta + xi * excess <= 0 ? 0 : survival(excess) / (beta + xi * excess)),
    survival,
    upperTail(probability) {
      const depth = -Math.log(probability);
      const quantile = beta * (xi === 0 ? depth : Math.expm1(xi * depth) / xi);
      return { quantile, mean: xi < 1 ? (quantile + beta) / (1 - xi) : Number.POSITIVE_INFINITY };
    },
  };
}
