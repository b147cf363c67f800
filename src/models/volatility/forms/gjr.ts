import type { Block } from "../../dynamics/equation.js";
import type { BasicVolatilityForm } from "../form.js";
import { ofOrders } from "../orders.js";
import { QUADRATIC } from "../quadratic.js";
import { GARCH } from "./garch.js";

/** The fourth coordinate tilts the shocks' impact: at 1 only falls count, at −1 only rises. */
const GJR: Block<"omega" | "alpha" | "gamma" | "beta"> = {
  names: ["omega", "alpha", "gamma", "beta"],
  lower: [...GARCH.lower, -1],
  upper: [...GARCH.upper, 1],
  starts: GARCH.starts.map((start) => [...start, 0.3]),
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

/** Glosten, Jagannathan and Runkle's h′ = ω + (α + γ·[e < 0])·e² + β·h. */
export const gjr: BasicVolatilityForm = {
  keys: ["p", "q"],
  recursion: QUADRATIC,
  basicBlocks: [GJR],
  blocks: ({ p, q }) => [p === 1 && q === 1 ? GJR : ofOrders(p, q, { isTilted: true })],
};
