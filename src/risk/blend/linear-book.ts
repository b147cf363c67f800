import { combineRows } from "../../math/kernels/combinations.js";
import type { FactorMoves } from "./blend-forecast.js";

/** The derivative of a book's profit in each factor's move. */
export type Exposures = ReadonlyMap<FactorMoves, number>;

/** What a book's exposures would have gained on past bars, oldest first. */
export interface LinearBook {
  /** With each factor at today's volatility. */
  readonly joint: Float64Array;
  /** With the returns as they were. */
  readonly past: Float64Array;
  readonly expected: number;
  /** Of the exposures to prices, and of all exposures. */
  readonly net: number;
  readonly gross: number;
}

/** A book's profit in each of some equally likely scenarios. */
export interface BookScenarios {
  readonly profits: Float64Array;
  /** The standard error of the logarithm of their size. */
  readonly sizeError: number;
}

export function linearBookOf(exposures: Exposures, window: number): LinearBook {
  const [factors, amounts] = [[...exposures.keys()], [...exposures.values()]];
  let [expected, net, gross] = [0, 0, 0];
  for (const [k, factor] of factors.entries()) {
    expected += amounts[k] * factor.expected;
    if (factor.isPrice) net += amounts[k];
    if (factor.duration > 0) gross += Math.abs(amounts[k]);
  }
  const summed = (view: "joint" | "past"): Float64Array =>
    combineRows(
      factors.map((factor) => factor[view]),
      amounts,
      new Float64Array(window),
    );
  return { joint: summed("joint"), past: summed("past"), expected, net, gross };
}

/** The book after a small change in its exposures, without adding them all up again. */
export function changedBy(book: LinearBook, exposures: Exposures, changes: Exposures): LinearBook {
  const { joint, past, expected, net } = linearBookOf(changes, book.past.length);
  let { gross } = book;
  for (const [factor, change] of changes) {
    const before = exposures.get(factor) ?? 0;
    if (factor.duration > 0) gross += Math.abs(before + change) - Math.abs(before);
  }
  for (let t = 0; t < past.length; t++) {
    joint[t] += book.joint[t];
    past[t] += book.past[t];
  }
  return { joint, past, expected: book.expected + expected, net: book.net + net, gross };
}
