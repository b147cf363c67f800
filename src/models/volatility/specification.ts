import { boundedParameter, type ParameterBlock } from "../../math/optimise/likelihood.js";
import type { GarchParameters } from "./garch.js";
import type { InnovationName } from "./innovations.js";

/** A model of one series: mean × volatility × distribution. */
export interface GarchSpecification {
  readonly mean: MeanName;
  readonly volatility: VolatilityName;
  readonly distribution: InnovationName;
  /** Of `ewma`, which is not estimated. */
  readonly decay: number;
}

export const DEFAULT_GARCH: GarchSpecification = {
  mean: "zero",
  volatility: "gjr",
  distribution: "normal",
  decay: 0.94,
};

// Bounds and starts are for returns scaled to a mean square of 1.

type Block = ParameterBlock<keyof GarchParameters>;

const MU = boundedParameter("mu", -2, 2, 0);

export const MEANS = {
  zero: [],
  constant: [MU],
  ar1: [MU, boundedParameter("phi", -0.99, 0.99, 0)],
} satisfies Record<string, Block[]>;

export type MeanName = keyof typeof MEANS;

const MIN_OMEGA = 1e-8;
const MAX_OMEGA = 10;
export const MAX_PERSISTENCE = 1 - 1e-6;

/** (omega, persistence, the shocks' share of the persistence), each with a long-run variance of 1. */
const STARTS = [
  [0.01, 0.99, 0.04],
  [0.03, 0.97, 0.08],
  [0.1, 0.9, 0.12],
  [0.4, 0.6, 0.3],
];

/** Searching over persistence and shares turns alpha + beta < 1 into a box. */
const GARCH: Block = {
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

/** The fourth coordinate tilts the shocks' impact: at 1 only falls count, at −1 only rises. */
const GJR: Block = {
  names: ["omega", "alpha", "gamma", "beta"],
  lower: [...GARCH.lower, -1],
  upper: [...GARCH.upper, 1],
  starts: STARTS.map((start) => [...start, 0.3]),
  fromBox(x) {
    const [omega, impact, beta] = GARCH.fromBox(x);
    return [omega, impact * (1 - x[3]), 2 * impact * x[3], beta];
  },
  toBox([omega, alpha, gamma, beta]) {
    const impact = alpha + gamma / 2;
    return [...GARCH.toBox([omega, impact, beta]), gamma / 2 / impact || 0];
  },
  jacobian(x) {
    const [, persistence, share, tilt] = x;
    const untilted = GARCH.jacobian(x).map(([omega, impact, beta]) => [
      omega,
      impact * (1 - tilt),
      2 * impact * tilt,
      beta,
    ]);
    return [...untilted, [0, -persistence * share, 2 * persistence * share, 0]];
  },
};

export const VOLATILITIES = { gjr: [GJR], garch: [GARCH], ewma: [] } satisfies Record<string, Block[]>;

export type VolatilityName = keyof typeof VOLATILITIES;

export function ewmaParameters(decay: number): GarchParameters {
  return { mu: 0, phi: 0, omega: 0, alpha: 1 - decay, gamma: 0, beta: decay };
}
