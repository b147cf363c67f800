import { checkLoss, quantileRegression } from "../../math/optimise/quantile-regression.js";
import { RECURSIVE_FORMS, type Recursion } from "./recursion.js";
import { type Cost, constantLevel, RecursionSearch } from "./search.js";

export const CAVIAR_FORMS = [...RECURSIVE_FORMS, "linear"] as const;
export type CaviarForm = (typeof CAVIAR_FORMS)[number];

/** Engle and Manganelli's autoregressive quantile of the loss, by least check loss. @throws FitError */
export function fitCaviar(
  returns: Float64Array,
  form: CaviarForm,
  probability: number,
  previous?: Recursion,
): Recursion {
  if (form === "linear") return fitLinear(returns, probability);
  const cost: Cost = (values, levels) => {
    let total = 0;
    for (let t = 0; t < values.length; t++) total += checkLoss(values[t] + levels[t], probability);
    return total;
  };
  return new RecursionSearch(returns, form, probability).fromManyStarts(cost, previous);
}

/** With no persistence, it is a regression of the loss on the last rise and the last fall. */
function fitLinear(returns: Float64Array, probability: number): Recursion {
  const level = constantLevel(returns, probability);
  const scaled = returns.map((value) => value / level.start);
  const rows = Array.from(scaled.subarray(0, -1), (value) => [1, Math.max(value, 0), Math.max(-value, 0)]);
  const losses = scaled.subarray(1).map((value) => -value);
  const [intercept, rise, fall] = quantileRegression(rows, losses, 1 - probability).coefficients;
  return { ...level, intercept: intercept * level.start, persistence: 0, rise, fall, inSquares: false };
}
