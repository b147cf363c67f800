// Bounds and starts are for returns scaled to a mean square of 1.

import { sum } from "../../math/moments.js";
import { boundedParameter, type ParameterBlock } from "../../math/optimise/likelihood.js";
import { MAX_PERSISTENCE, MEANS, VOLATILITIES } from "../volatility/specification.js";
import { lagName, linkName } from "./coefficients.js";
import type { Link } from "./equation.js";
import type { EquationSpecification } from "./specification.js";

export type Block = ParameterBlock<string>;

/** With its Jacobian by central differences, which are exact for a map of at most second degree in each coordinate. */
export function smoothBlock(block: Omit<Block, "jacobian">): Block {
  const step = 1e-5;
  return {
    ...block,
    jacobian: (x) =>
      x.map((value, i) => {
        const below = block.fromBox(x.with(i, value - step));
        return block.fromBox(x.with(i, value + step)).map((above, k) => (above - below[k]) / (2 * step));
      }),
  };
}

export function meanBlocks(mean: EquationSpecification["mean"], links: readonly Link[]): Block[] {
  if (mean === "var1")
    return [...MEANS.ar1, ...links.map((link) => boundedParameter(linkName("lead", link), -10, 10, 0))];
  return mean === "arma" ? [...MEANS.ar1, boundedParameter("theta", -0.99, 0.99, 0)] : MEANS[mean];
}

export function volatilityBlocks({ volatility, p, q }: EquationSpecification, links: readonly Link[]): Block[] {
  if (volatility === "egarch") return [EGARCH];
  if (volatility === "spillover")
    return [...VOLATILITIES.garch, ...links.map((link) => boundedParameter(linkName("spillover", link), 0, 5, 0))];
  return p === 1 && q === 1 ? VOLATILITIES[volatility] : [ofOrders(p, q, volatility === "gjr")];
}

/** gamma is a tilt of alpha, so that no shock lowers the variance by being large: the filter would be unstable. */
const EGARCH = smoothBlock({
  names: ["omega", "alpha", "gamma", "beta"],
  lower: [-5, 0, -1, 0],
  upper: [5, 2, 1, 0.9999],
  starts: [
    [0, 0.08, -0.3, 0.99],
    [0, 0.15, -0.3, 0.95],
    [0, 0.25, 0, 0.7],
    [0, 0, 0, 0.5],
  ],
  fromBox: ([omega, alpha, tilt, beta]) => [omega, alpha, alpha * tilt, beta],
  toBox: ([omega, alpha, gamma, beta]) => [omega, alpha, gamma / alpha || 0, beta],
});

/** The coordinates are omega, the persistence, each weight's share of what the earlier ones left, and GJR's tilts. */
function ofOrders(p: number, q: number, isTilted: boolean): Block {
  const namesOf = (weight: "alpha" | "gamma" | "beta", count: number): string[] =>
    Array.from({ length: count }, (_, k) => lagName(weight, k + 1));
  const [shares, tilts] = [p + q - 1, isTilted ? p : 0];
  const repeated = (count: number, value: number): number[] => new Array<number>(count).fill(value);
  const toBox = ([omega, ...rest]: readonly number[]): number[] => {
    const gammas = rest.slice(p + q);
    const weights = rest.slice(0, p + q).map((weight, k) => weight + (gammas[k] ?? 0) / 2);
    const parts = weights.slice(0, shares).map((weight, k) => weight / sum(weights.slice(k)) || 0);
    return [omega, sum(weights), ...parts, ...gammas.map((gamma, k) => gamma / 2 / weights[k] || 0)];
  };
  const startAt = ([impact, memory]: number[]): number[] =>
    toBox([
      1 - impact - (q > 0 ? memory : 0),
      ...repeated(p, impact / p),
      ...repeated(q, memory / q),
      ...repeated(tilts, 0),
    ]);
  return smoothBlock({
    names: ["omega", ...namesOf("alpha", p), ...namesOf("beta", q), ...namesOf("gamma", tilts)],
    lower: [1e-8, 0, ...repeated(shares, 0), ...repeated(tilts, -1)],
    upper: [10, MAX_PERSISTENCE, ...repeated(shares + tilts, 1)],
    starts: [
      [0.05, 0.94],
      [0.12, 0.83],
      [0.3, 0.4],
    ].map(startAt),
    toBox,
    fromBox([omega, persistence, ...rest]) {
      const weights = [persistence];
      for (const [k, share] of rest.slice(0, shares).entries())
        weights.splice(k, 1, weights[k] * share, weights[k] * (1 - share));
      const gammas = rest.slice(shares).map((tilt, k) => 2 * weights[k] * tilt);
      return [omega, ...weights.map((weight, k) => weight - (gammas[k] ?? 0) / 2), ...gammas];
    },
  });
}
