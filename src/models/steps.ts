/** The bars ahead: each symbol's return on each is its scale times the model's return. */
export interface Steps {
  readonly count: number;
  /** `count` entries for each symbol. */
  readonly scales: readonly Float64Array[];
  /** The scales of a whole horizon, where these are a part of it that must follow the same paths. */
  readonly partOf?: readonly Float64Array[];
}

export function unitSteps(symbols: number, count: number): Steps {
  return { count, scales: new Array<Float64Array>(symbols).fill(new Float64Array(count).fill(1)) };
}

export interface Moments {
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
}

/** A symbol that is shut on a step has no return on it, and keeps its mean and variance. */
export type IsShut = (asset: number, step: number) => boolean;
