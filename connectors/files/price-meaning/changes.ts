import type { Resemblance } from "../../../src/market/jumps.js";
import type { PricePoint } from "../price-file/summary.js";

/** From one price of a symbol to its next. */
export interface Step {
  readonly symbol: string;
  readonly from: PricePoint;
  readonly to: PricePoint;
}

/** A step, or a part of one, that is no return. */
export interface PriceChange extends Step {
  /** A `pastSplit` is listed by a file whose prices are already adjusted for it. A ratio of 1 vouches for the move. */
  readonly kind: "split" | "pastSplit" | "unit" | "roll" | "payout";
  /** The old price for each new one. */
  readonly ratio: number;
  /** What a roll or a payout adds to the price. */
  readonly gap: number;
  /** The heading or the option that states it. Absent where the prices alone show it. */
  readonly source?: string;
}

/** A step that may be no return, and that nothing explains. */
export interface Suspect extends Step {
  readonly resembles: Resemblance | { readonly kind: "roll" };
}

export interface Findings {
  readonly changes: PriceChange[];
  readonly suspects: Suspect[];
}

export function logMoveOf({ from, to }: Step): number {
  return Math.log(to.price / from.price);
}
