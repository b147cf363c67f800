import { combineRows } from "../../math/kernels/combinations.js";
import type { Resident } from "../../math/kernels/heap.js";
import { addScaled } from "../../math/matrix/vectors.js";
import type { FactorMoves } from "./blend-forecast.js";

/** The derivative of a book's profit in each factor's move. */
export type Exposures = ReadonlyMap<FactorMoves, number>;

/** What a book's exposures would have gained on past bars, oldest first. */
export interface LinearBook {
  /** With each factor at today's volatility. */
  readonly joint: Float64Array;
  /** With the returns as they were. */
  readonly past: Float64Array;
  /** Over several bars: what compounding would have added. */
  readonly compounded: Float64Array | undefined;
  readonly expected: number;
  /** The exposures, each times its factor's leverage. */
  readonly leveraged: number;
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
  let [expected, leveraged, net, gross] = [0, 0, 0, 0];
  for (const [k, factor] of factors.entries()) {
    expected += amounts[k] * factor.expected;
    if (factor.duration === 0) continue;
    leveraged += amounts[k] * factor.leverage;
    if (factor.isPrice) net += amounts[k];
    gross += Math.abs(amounts[k]);
  }
  const summed = (rows: Resident[]): Float64Array => combineRows(rows, amounts, new Float64Array(window));
  const compounded = factors.flatMap((factor) => factor.compounded ?? []);
  return {
    joint: summed(factors.map(({ joint }) => joint)),
    past: summed(factors.map(({ past }) => past)),
    compounded: compounded.length > 0 ? summed(compounded) : undefined,
    expected,
    leveraged,
    net,
    gross,
  };
}

/** The book with each of its series converted. */
export function withSeries(book: LinearBook, convert: (series: Float64Array) => Float64Array): LinearBook {
  const { joint, past, compounded } = book;
  return { ...book, joint: convert(joint), past: convert(past), compounded: compounded && convert(compounded) };
}

/** The book after a small change in its exposures, without adding them all up again. */
export function changedBy(book: LinearBook, exposures: Exposures, changes: Exposures): LinearBook {
  const { joint, past, compounded, expected, leveraged, net } = linearBookOf(changes, book.past.length);
  let { gross } = book;
  for (const [factor, change] of changes) {
    const before = exposures.get(factor) ?? 0;
    if (factor.duration > 0) gross += Math.abs(before + change) - Math.abs(before);
  }
  addScaled(joint, 1, book.joint);
  addScaled(past, 1, book.past);
  if (compounded && book.compounded) addScaled(compounded, 1, book.compounded);
  return {
    joint,
    past,
    compounded,
    expected: book.expected + expected,
    leveraged: book.leveraged + leveraged,
    net: book.net + net,
    gross,
  };
}
