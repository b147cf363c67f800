import type { Block } from "../../dynamics/equation.js";
import type { BasicVolatilityForm } from "../form.js";
import { MAX_OMEGA, MAX_PERSISTENCE, MIN_OMEGA, ofOrders } from "../orders.js";
import { QUADRATIC } from "../quadratic.js";

/** (omega, persistence, the shocks' share of the persistence), each with a long-run variance of 1. */
const STARTS = [
  [0.01, 0.99, 0.04],
  [0.03, 0.97, 0.08],
  [0.1, 0.9, 0.12],
  [0.4, 0.6, 0.3],
];

/** Searching over persistence and shares turns alpha + beta < 1 into a box. */
export const GARCH: Block<"omega" | "alpha" | "beta"> = {
  names: ["omega", "alpha", "beta"],
  lower: [MIN_OMEGA, 0, 0],
  upper: [MAX_OMEGA, MAX_PERSISTENCE, 1],
  starts: STARTS,
  fromBox: ([omega, persistence, share]) => [omega, persistence * share, persistence * (1 - share)],
  toBox: ([omega, alpha, beta]) => [omega, alpha + beta, alpha / (alpha + beta) || 0],
  jacobian: ([, persistence, share]) => [
    [1, 0, 0],
    [0, share, 1 - share],
    [0, persistence, -persistence],
  ],
};

/** Bollerslev's h′ = ω + α·e² + β·h. */
export const garch: BasicVolatilityForm = {
  keys: ["p", "q"],
  recursion: QUADRATIC,
  basicBlocks: [GARCH],
  blocks: ({ p, q }) => [p === 1 && q === 1 ? GARCH : ofOrders(p, q, { isTilted: false })],
};
