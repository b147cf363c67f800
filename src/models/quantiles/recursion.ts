export const RECURSIVE_FORMS = ["asymmetric", "symmetric", "indirect-garch"] as const;
export type RecursiveForm = (typeof RECURSIVE_FORMS)[number];

/**
 * A quantile or expectile of the loss: v′ = intercept + persistence·v + slope·|r|, with the slope of a rise or a fall.
 * Where `inSquares`, that holds for v² and r².
 */
export interface Recursion {
  readonly intercept: number;
  readonly persistence: number;
  readonly rise: number;
  readonly fall: number;
  readonly inSquares: boolean;
  /** The level before the window's first return. */
  readonly start: number;
  /** No level is lower, so that a loss can be divided by it. */
  readonly floor: number;
}

/** The level before each return, and last the next one. */
export function levelsOf(
  { intercept, persistence, rise, fall, inSquares, start, floor }: Recursion,
  returns: Float64Array,
  levels: Float64Array = new Float64Array(returns.length + 1),
): Float64Array {
  let state = inSquares ? start * start : start;
  levels[0] = Math.max(floor, start);
  for (let t = 0; t < returns.length; t++) {
    const value = returns[t];
    state = intercept + persistence * state + (value < 0 ? fall : rise) * (inSquares ? value * value : Math.abs(value));
    levels[t + 1] = Math.max(floor, inSquares ? Math.sqrt(state) : state);
  }
  return levels;
}
