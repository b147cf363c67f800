import type { Resident } from "../../math/kernels/heap.js";
import type { DccWeights } from "../../models/correlation/dcc-target.js";

/** Two tables of moves, by risk factor and past bar, that serve all books. */
export interface BlendForecast {
  readonly kind: "blend";
  readonly window: number;
  readonly correlationWeights: DccWeights;
  /** How many of the horizon's bars have a market open. */
  readonly bars: number;
  /** The share of the horizon's variance that its largest bar has beyond an even one, as a night's gap does. */
  readonly gapShare: number;
  movesOf(asset: number): FactorMoves;
  /** The moves over the first `share` of the horizon. */
  firstPartOf(whole: FactorMoves, share: number): FactorMoves;
}

/** One risk factor's simple move on each bar of the window, oldest first, at the size of the whole horizon. */
export interface FactorMoves {
  /** Its residual on that bar, at today's volatility. */
  readonly joint: Resident;
  /** Its return on that bar as it was. */
  readonly past: Resident;
  /** Over several bars: what compounding would have added to its moves on that bar and an earlier one. */
  readonly compounded: Resident | undefined;
  readonly expected: number;
  /** From −1 to 1: how much more a fall raises its variance than a rise does. */
  readonly leverage: number;
  /** Whether it is a price, which cannot fall below zero. */
  readonly isPrice: boolean;
  /** The variance of its bars ahead, in units of an average bar's. */
  readonly duration: number;
  readonly gaps: Gaps | undefined;
}

export interface Gaps {
  /** The bars on which it had no return. */
  readonly bars: readonly number[];
  /** The root mean square of `past`. */
  readonly size: number;
}
