import type { Revaluation } from "../../instruments/sensitivity.js";
import { Resident } from "../../math/kernels/heap.js";
import type { FactorMoves } from "./blend-forecast.js";

/**
 * What a linear contract in another currency gains beyond its deltas, as one more factor. It is the small product of
 * two moves, but all that is left of a flat triangle of currencies without it.
 * @param beyondDeltas One unit's, given the moves of the factors.
 */
export function crossMovesOf(factors: readonly FactorMoves[], beyondDeltas: Revaluation, bars: number): FactorMoves {
  // Over several bars a row is one bar's move times the root of the duration.
  const stretches = factors.map(({ duration }) => (bars > 1 && duration > 0 ? Math.sqrt(duration) : 1));
  const stretch = Math.max(...stretches);
  const moves = new Float64Array(factors.length);
  const gainAt = (moveOf: (k: number) => number): number => {
    for (let k = 0; k < moves.length; k++) moves[k] = moveOf(k);
    return beyondDeltas(moves);
  };
  const barMove = (view: "joint" | "past", k: number, t: number): number => factors[k][view].values[t] / stretches[k];
  const rowOf = (view: "joint" | "past"): Float64Array =>
    factors[0][view].values.map((_, t) => stretch * gainAt((k) => barMove(view, k, t)));
  const past = rowOf("past");
  const overBoth = (k: number, t: number): number => {
    const [first, second] = [barMove("past", k, t - 2), barMove("past", k, t)];
    return first + second + (factors[k].isPrice ? first * second : 0);
  };
  const compounding = (gain: number, t: number): number =>
    t < 2 ? 0 : stretch * (stretch * gainAt((k) => overBoth(k, t)) - gain - past[t - 2]);
  return {
    joint: new Resident(rowOf("joint")),
    past: new Resident(past),
    compounded: bars > 1 ? new Resident(past.map(compounding)) : undefined,
    expected: 0,
    leverage: 0,
    isPrice: false,
    duration: 0,
    gaps: undefined,
  };
}
