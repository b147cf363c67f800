import { sum } from "../../math/moments.js";
import { smoothBlock } from "../../math/optimise/likelihood.js";
import type { Block } from "../dynamics/equation.js";
import { lagName } from "./quadratic.js";

export const MIN_OMEGA = 1e-8;
export const MAX_OMEGA = 10;
export const MAX_PERSISTENCE = 1 - 1e-6;

/** The coordinates are omega, the persistence, each weight's share of what the earlier ones left, and GJR's tilts. */
export function ofOrders(p: number, q: number, { isTilted }: { isTilted: boolean }): Block {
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
    lower: [MIN_OMEGA, 0, ...repeated(shares, 0), ...repeated(tilts, -1)],
    upper: [MAX_OMEGA, MAX_PERSISTENCE, ...repeated(shares + tilts, 1)],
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
